import type { Measured } from '../catalogue/units';
import type { Buyer } from '../customers/customer';
import { type Minor, dec, toMinor } from '../money/money';
import type { Delivery } from '../orders/order';
import type { PaymentMethod } from '../payments/tender';
import type { BankAccount } from '../payments/vietqr';
import type { LineAmounts, Totals } from '../pricing/price';
import type { Channel } from '../selling/basket';
import type { Goods } from '../selling/goods';
import type { Fact } from '../shop/moment';
import type { Language, Mode, Shop } from '../shop/shop';
import type { TaxRate } from '../tax/taxClass';
import type { Day } from '../time/days';

export type DocumentKind = 'invoice' | 'creditNote';

export type Seller = Pick<
  Shop,
  'name' | 'address' | 'phone' | 'email' | 'taxCode' | 'logoId' | 'country' | 'invoiceFooter'
>;

export function sellerOf({
  name,
  address,
  phone,
  email,
  taxCode,
  logoId,
  country,
  invoiceFooter,
}: Shop): Seller {
  return { name, address, phone, email, taxCode, logoId, country, invoiceFooter };
}

export interface DocumentLine
  extends
    Measured,
    Pick<Goods, 'plan' | 'period' | 'periods' | 'priceList'>,
    Partial<Pick<Goods, 'cost' | 'productType' | 'category'>> {
  name: string;
  sku: string;
  /** Null where a credit note gives money back without goods. */
  quantity: string | null;
  unitPrice: string;
  surcharge: Minor;
  taxRate: TaxRate;
  amounts: LineAmounts;
}

/** The part of a document that follows from the order alone. */
export interface DocumentContent {
  buyer: Buyer | null;
  delivery: Delivery | null;
  lines: DocumentLine[];
  totals: Totals;
  couponCode: string;
  note: string;
}

interface Issued extends Fact, DocumentContent {
  orderId: string;
  orderNumber: string;
  /** Empty on documents from before the channel was recorded. */
  channel: Channel | '';
  number: string;
  sequence: number;
  mode: Mode;
  day: Day;
  language: Language;
  timeZone: string;
  currency: string;
  pricesIncludeTax: boolean;
  seller: Seller;
}

export interface Invoice extends Issued {
  kind: 'invoice';
  payments: { method: PaymentMethod; amount: Minor; change: Minor; cardLast4: string }[];
  paidBack: Minor;
  /** Negative when the customer had paid too much. */
  amountDue: Minor;
  /** On an invoice sold on account: the customer's debt, excluding this invoice. */
  earlierDebt?: Minor;
  isCod: boolean;
  transfer: { account: BankAccount; memo: string } | null;
  replaces: string | null;
}

export interface CreditNote extends Issued {
  kind: 'creditNote';
  invoiceNumber: string;
  cause: 'refund' | 'cancelled' | 'failed' | 'replaced';
  /** Whether the margin report reverses its lines' cost. If not, the cost is reversed by the order's `restocks`. */
  takesBackCost: boolean;
}

/** Everything that a document shows, frozen when it was issued. */
export type IssuedDocument = Invoice | CreditNote;

/** The cost that a line adds to the cost of goods sold, or on a credit note takes from it. */
export function costOfLine({ cost, quantity }: DocumentLine, document: IssuedDocument): Minor {
  const counts = cost && (document.kind === 'invoice' || document.takesBackCost);
  return counts ? toMinor(dec(cost).times(quantity ?? 0), document.currency) : 0;
}
