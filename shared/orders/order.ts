import type { Decimal } from 'decimal.js';
import type { Address } from '../addresses/address';
import type { ProductKind, ProductType } from '../catalogue/product';
import type { Buyer } from '../customers/customer';
import type { IssuedDocument } from '../documents/document';
import type { InvoiceBuyer } from '../eInvoices/buyer';
import { type Minor, dec } from '../money/money';
import type { PaymentMethod } from '../payments/tender';
import type { Transaction } from '../payments/transaction';
import type { Coupon } from '../pricing/coupon';
import type { Discount } from '../pricing/discount';
import type { Taxed, Totals } from '../pricing/price';
import type { Refund } from '../refunds/refund';
import type { Channel, DeliveryRequest } from '../selling/basket';
import type { QuotedLine } from '../selling/quote';
import type { ShippingMethod } from '../shipping/zones';
import type { Shipment } from '../shipping/shipment';
import type { Mode } from '../shop/shop';
import type { TaxRate } from '../tax/taxClass';
import type { Day, Instant } from '../time/days';
import type { HistoryEntry } from './history';
import type { OrderStatus, PaymentStatus, ShippingStatus } from './status';

export interface Delivery extends Omit<DeliveryRequest, 'methodId'> {
  method: ShippingMethod | null;
  taxRate: TaxRate;
}

/** A download link or licence key that the customer was given. */
export interface DigitalAccess {
  secret: string;
  expiresOn: Day | null;
}

export interface Item extends QuotedLine {
  orderId: string;
  till: string;
  position: number;
  /** The quantity returned, and how much of it was restocked. */
  returned: string;
  restocked: string;
  credited: Taxed & { discount: Minor };
  access: DigitalAccess | null;
}

export interface Restock {
  day: Day;
  till: string;
  sku: string;
  name: string;
  cost: Minor;
}

/** A quantity of one of an order's items. */
export interface Pieces {
  id: string;
  quantity: string;
}

/** In an exchange by post, the goods that the courier collects from the buyer, and the order that they came from. */
export interface BringBack {
  orderId: string;
  orderNumber: string;
  goods: Pick<Item, 'name' | 'quantity' | 'unit' | 'unitName'>[];
}

export interface Order {
  id: string;
  till: string;
  number: string;
  sequence: number;
  /** Goes up with every change, so that an edit begun on an older state is refused. */
  revision: number;
  mode: Mode;
  type: 'payment' | 'subscription' | 'renewal';
  /** For a renewal or a change of plan, the first order. */
  parentId: string | null;
  subscriptionId?: string;
  /** The due invoice that it came from, which has the same id. */
  dueNumber?: string;
  upgradedFrom?: { id: string; number: string };
  upgradedTo?: { id: string; number: string };
  channel: Channel;
  status: OrderStatus;
  paymentStatus: PaymentStatus;
  shippingStatus: ShippingStatus;
  /** How the balance is expected to be paid. */
  expectedMethod: PaymentMethod | null;
  paymentMethods: PaymentMethod[];
  /** The API caller named the bank transfer `vietqr`, so replies use that name too. */
  isVietQr?: boolean;
  /** The id of a failed payment after which the order was set to wait for payment again. */
  clearedFailure?: string;

  customer: Buyer | null;
  delivery: Delivery | null;
  billingAddress?: Address | null;
  invoiceBuyer?: InvoiceBuyer | null;
  kinds: ProductKind[];
  productTypes: ProductType[];
  itemCount: number;
  customerNote: string;
  staffNote: string;

  currency: string;
  /** The exchange rate to the shop's currency. */
  rate: string;
  pricesIncludeTax: boolean;
  coupon: Coupon | null;
  discount: Discount | null;
  totals: Totals;
  /** How much of the total is no longer owed: returns, goodwill and cancellation. */
  credited: Minor;
  creditedShipping: Taxed;
  creditedRounding: Minor;
  paid: Minor;
  paymentPending: Minor;
  refunded: Minor;
  refundPending: Minor;
  /** Debt that the shop has written off. The invoice stays valid. */
  writtenOff: Minor;
  /** The loyalty points earned, at the rate in force on the order's day. Null if the shop gave no points then. */
  points: { spendPerPoint: Minor; earned: number } | null;

  /** Goods that are `toPack` are deducted too, but are still on the shelf. */
  stock: 'reserved' | 'toPack' | 'deducted' | 'none';
  /** The cost of invoiced goods that were restocked, which the margin report reverses. */
  restocks: Restock[];
  /** Some of its goods were exchanged, and their discount moved to the new order. */
  isExchanged: boolean;
  /** Returned goods that are still in transit. Goods from a failed delivery are also awaited, but are not listed here. */
  comingBack: Pieces[];
  bringBack: BringBack | null;
  invoice: { id: string; number: string; sequence: number } | null;
  documentNumbers: string[];
  trackingNumber: string;
  cancelReason: string;

  day: Day;
  createdAt: Instant;
  updatedAt: Instant;
  paidAt: Instant | null;
  shippedAt: Instant | null;
  completedAt: Instant | null;
  /** When a parcel that was never delivered came back. */
  checkedInAt: Instant | null;
  /** When the carrier was found to have lost the parcel, or the part of it that was coming back. */
  lostAt: Instant | null;
}

/** An order with everything recorded about it. Rules take one file and return the next. */
export interface OrderFile {
  order: Order;
  items: Item[];
  transactions: Transaction[];
  refunds: Refund[];
  documents: IssuedDocument[];
  shipments: Shipment[];
  history: HistoryEntry[];
}

export function withOrder(file: OrderFile, changes: Partial<Order>): OrderFile {
  return { ...file, order: { ...file.order, ...changes } };
}

function isUndelivered({ shippedAt, completedAt, status }: Order): boolean {
  return shippedAt !== null && completedAt === null && status !== 'shipping';
}

export function quantityIn(lines: readonly Pieces[], itemId: string): Decimal {
  return dec(lines.find(({ id }) => id === itemId)?.quantity ?? 0);
}

/** Whether a parcel was sent and never delivered, even if it is back. A lost one is excluded as not the buyer's fault. */
export function isFailedDelivery(order: Order): boolean {
  return order.delivery !== null && isUndelivered(order) && order.lostAt === null;
}

/** Whether goods were sent, with or without an address, and have been neither delivered nor checked back in. */
export function isWholeParcelOut(order: Order): boolean {
  const hasGoods = order.delivery !== null || order.kinds.includes('physical');
  return hasGoods && isUndelivered(order) && order.checkedInAt === null;
}

/** Whether any goods are on their way back. A lost parcel is not awaited, though it can be checked in if it turns up. */
export function awaitsCheckIn(order: Order): boolean {
  return isWholeParcelOut(order) ? order.lostAt === null : order.comingBack.length > 0;
}

/** An order with its lines, for rules that need none of its other records. */
export type Sold = Pick<OrderFile, 'order' | 'items'>;
