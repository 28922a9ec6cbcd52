import type { Buyer } from '../customers/customer';
import { balanceOf } from '../orders/balance';
import { record } from '../orders/history';
import { type Order, type OrderFile, type Sold, withOrder } from '../orders/order';
import { isClosed } from '../orders/status';
import { standingCharges } from '../payments/transaction';
import { transferMemo, vietQrAccount } from '../payments/vietqr';
import { type Taxed, gross, quoted, totalUp } from '../pricing/price';
import type { Credit } from '../refunds/credit';
import { Refusal } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Quote, QuotedLine } from '../selling/quote';
import { type Moment, newFact } from '../shop/moment';
import { shopDay } from '../time/days';
import {
  type CreditNote,
  type DocumentContent,
  type DocumentKind,
  type DocumentLine,
  type Invoice,
  type IssuedDocument,
  sellerOf,
} from './document';

type Heading = Omit<Invoice | CreditNote, keyof DocumentContent | 'kind'>;

function heading({ order }: OrderFile, kind: DocumentKind, moment: Moment): Heading {
  const { language, timeZone } = moment.shop;
  return {
    ...newFact(moment),
    ...moment.takeNumber(kind, order.mode),
    orderId: order.id,
    orderNumber: order.number,
    channel: order.channel,
    mode: order.mode,
    day: shopDay(moment.at, timeZone),
    language,
    timeZone,
    currency: order.currency,
    pricesIncludeTax: order.pricesIncludeTax,
    seller: sellerOf(moment.shop),
  };
}

function addDocument(file: OrderFile, document: IssuedDocument, moment: Moment): OrderFile {
  const { kind, number, totals } = document;
  const filed = withOrder(
    { ...file, documents: [...file.documents, document] },
    { documentNumbers: [...file.order.documentNumbers, number] },
  );
  return record(filed, { action: 'document_issued', kind, number, amount: totals.total }, moment);
}

export function documentLine(item: QuotedLine): DocumentLine {
  const { sku, unit, quantity, unitPrice, surcharge, taxRate, amounts, cost, productType } = item;
  const { unitName, plan, period, periods, priceList, category } = item;
  return {
    name: goodsName(item),
    sku,
    unit,
    quantity,
    unitPrice,
    surcharge,
    taxRate,
    amounts,
    cost,
    productType,
    ...(category && { category }),
    ...(unitName && { unitName }),
    ...(plan && { plan }),
    ...(period && { period }),
    ...(periods && { periods }),
    ...(priceList && { priceList }),
  };
}

type Described = {
  order: Pick<Order, 'customer' | 'billingAddress' | 'delivery' | 'totals' | 'coupon' | 'customerNote'>;
  items: readonly QuotedLine[];
};

export function billedTo({ customer, billingAddress }: Described['order']): Buyer | null {
  return customer && billingAddress ? { ...customer, address: billingAddress } : customer;
}

function invoiceContent({ order, items }: Described): DocumentContent {
  return {
    buyer: billedTo(order),
    delivery: order.delivery,
    lines: items.map(documentLine),
    totals: order.totals,
    couponCode: order.coupon?.code ?? '',
    note: order.customerNote,
  };
}

function differ({ order, items }: Sold, quote: Quote, part: (content: DocumentContent) => unknown): boolean {
  const { rounding, total } = order.totals;
  const unrounded = { ...order, totals: { ...order.totals, rounding: 0, total: total - rounding } };
  const { customerNote, billingAddress = order.billingAddress } = quote.basket;
  const edited = { order: { ...quote, customerNote, billingAddress }, items: quote.lines };
  return (
    JSON.stringify(part(invoiceContent({ order: unrounded, items }))) !==
    JSON.stringify(part(invoiceContent(edited)))
  );
}

/** Whether an edit shows on the order's invoice, which must then be replaced. */
export function changesInvoice(sold: Sold, quote: Quote): boolean {
  return sold.order.invoice !== null && differ(sold, quote, (content) => content);
}

/** Whether an edit changes what was sold or its price, and does not only correct a name or an address. */
export function changesSums(sold: Sold, quote: Quote): boolean {
  return differ(sold, quote, ({ lines, totals }) => [lines, totals]);
}

/** Takes the next receipt number and freezes the order into an invoice. */
export function issueInvoice(file: OrderFile, moment: Moment): OrderFile {
  const { order } = file;
  if (order.invoice) throw new Refusal('alreadyInvoiced', { number: order.invoice.number });
  if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
  const amountDue = balanceOf(order);
  const account = amountDue > 0 ? vietQrAccount(moment.shop) : null;
  const invoice: Invoice = {
    kind: 'invoice',
    ...heading(file, 'invoice', moment),
    ...invoiceContent(file),
    payments: standingCharges(file.transactions).map(({ method, total, cardLast4, meta }) => ({
      method,
      amount: total,
      change: meta.change ?? 0,
      cardLast4,
    })),
    paidBack: order.refunded,
    amountDue,
    isCod: order.expectedMethod === 'cod',
    transfer: account && { account, memo: transferMemo(order.id) },
    replaces: file.documents.findLast(({ kind }) => kind === 'invoice')?.number ?? null,
  };
  const { id, number, sequence } = invoice;
  return addDocument(withOrder(file, { invoice: { id, number, sequence } }), invoice, moment);
}

/** Invoices the delivery fee that a buyer paid at the door on refusing a parcel. The parcel's own invoice is credited. */
export function issueFeeInvoice(file: OrderFile, fee: Taxed, moment: Moment): OrderFile {
  const { customer, delivery } = file.order;
  const invoice: Invoice = {
    kind: 'invoice',
    ...heading(file, 'invoice', moment),
    buyer: customer,
    delivery,
    lines: [],
    totals: totalUp([], { ...fee, rate: delivery?.taxRate ?? null }, 0),
    couponCode: '',
    note: '',
    payments: [{ method: 'cod', amount: gross(fee), change: 0, cardLast4: '' }],
    paidBack: 0,
    amountDue: 0,
    isCod: true,
    transfer: null,
    replaces: null,
  };
  return addDocument(file, invoice, moment);
}

/** States a credit against the order's invoice. Each line shows its whole share of the discounts. */
export function issueCreditNote(
  file: OrderFile,
  credit: Credit,
  { cause, reason }: { cause: CreditNote['cause']; reason: string },
  moment: Moment,
): OrderFile {
  const { order } = file;
  if (!order.invoice) throw new Refusal('refundNeedsInvoice');
  const lines = credit.lines.map(({ item, quantity, net, tax, discount }) => ({
    ...documentLine({ ...item, plan: undefined }),
    quantity,
    surcharge: 0,
    amounts: {
      subtotal: quoted({ net, tax }, order.pricesIncludeTax) + discount,
      lineDiscount: discount,
      couponDiscount: 0,
      manualDiscount: 0,
      net,
      tax,
      total: gross({ net, tax }),
    },
  }));
  const totals = totalUp(
    lines.map(({ amounts, taxRate }) => ({ ...amounts, rate: taxRate })),
    { ...credit.shipping, rate: order.delivery?.taxRate ?? null },
    credit.rounding,
  );
  const content = { buyer: billedTo(order), delivery: null, lines, totals, couponCode: '', note: reason };
  const note: CreditNote = {
    kind: 'creditNote',
    ...heading(file, 'creditNote', moment),
    ...content,
    invoiceNumber: order.invoice.number,
    cause,
    takesBackCost: cause === 'replaced',
  };
  return addDocument(file, note, moment);
}
