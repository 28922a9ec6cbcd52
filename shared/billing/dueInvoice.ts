import { type Seller, sellerOf } from '../documents/document';
import type { TakenNumber } from '../documents/series';
import type { Subject } from '../online/job';
import type { Order, OrderFile } from '../orders/order';
import { type Lineage, placeOrder } from '../orders/place';
import { isUnconfirmed } from '../orders/status';
import type { Quote } from '../selling/quote';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { Language, Mode } from '../shop/shop';
import { type Instant, addHours } from '../time/days';
import type { CustomField, Period } from './plan';
import type { OrderLink } from './subscription';

export const DAYS_TO_PAY = 3;

/** The days of a period, from 0, on which a saved card is tried. After the seventh day, staff decide what to do. */
const CHARGE_DAYS = [0, 1, 3, 6];
const CHARGE_WINDOW_DAYS = 7;

/** A request for payment, priced and frozen. The order that its payment creates takes its id. */
export interface DueInvoice extends Fact, TakenNumber {
  mode: Mode;
  status: 'due' | 'paid' | 'cancelled';
  dueAt: Instant;
  paidAt: Instant | null;
  quote: Omit<Quote, 'problems'>;
  /** The current customer. `quote` keeps the buyer as printed. */
  customerId: string | null;
  fields: CustomField[];
  seller: Seller;
  language: Language;
  timeZone: string;
  currency: string;
  pricesIncludeTax: boolean;
  renewal: { subscriptionId: string; parentOrderId: string; period: Period; graceDays: number } | null;
  /** The unpaid order that it was made from. */
  replaces: OrderLink | null;
  /** Set once any payment has been received. */
  orderNumber: string | null;
  /** When the scheduler next looks at it. */
  chaseAt: Instant | null;
  chargedAt: Instant | null;
  isReminded: boolean;
}

type Details = Pick<DueInvoice, 'quote' | 'mode' | 'pricesIncludeTax'> &
  Partial<Pick<DueInvoice, 'id' | 'dueAt' | 'fields' | 'renewal' | 'replaces'>>;

export function newDueInvoice({ quote, ...details }: Details, moment: Moment): DueInvoice {
  const { shop, at } = moment;
  const { basket, lines, totals, customer, coupon, delivery } = quote;
  return {
    ...newFact(moment),
    ...moment.takeNumber('dueInvoice', details.mode),
    status: 'due',
    dueAt: addHours(at, DAYS_TO_PAY * 24),
    paidAt: null,
    quote: { basket, lines, totals, customer, coupon, delivery },
    customerId: customer?.id ?? null,
    fields: [],
    seller: sellerOf(shop),
    language: shop.language,
    timeZone: shop.timeZone,
    currency: shop.currency,
    renewal: null,
    replaces: null,
    orderNumber: null,
    chaseAt: at,
    chargedAt: null,
    isReminded: false,
    ...details,
  };
}

/** An order that has no money on it and no invoice, and that came from neither a due invoice nor a change of plan. */
export function canBecomeDue(order: Order): boolean {
  return (
    isUnconfirmed(order.status) &&
    order.paid + order.paymentPending === 0 &&
    !order.invoice &&
    !order.dueNumber &&
    !order.upgradedFrom
  );
}

/** Whether a due invoice is unpaid and has no order yet. Once it has an order, the order is counted instead. */
export function awaitsOrder({ status, orderNumber }: DueInvoice): boolean {
  return status === 'due' && orderNumber === null;
}

export function dueSubject({ id, number, mode }: DueInvoice): Subject {
  return { type: 'dueInvoice', id, label: number, mode };
}

function dayOfPeriod({ from }: Period, days: number): Instant {
  return addHours(from, days * 24);
}

export function chargeDeadline({ period }: NonNullable<DueInvoice['renewal']>): Instant {
  return dayOfPeriod(period, CHARGE_WINDOW_DAYS);
}

/** True within the charge window, if the card has not been tried since the latest of `CHARGE_DAYS` began. */
export function isTimeToCharge({ renewal, chargedAt }: DueInvoice, now: Instant): boolean {
  const since =
    renewal && CHARGE_DAYS.map((days) => dayOfPeriod(renewal.period, days)).findLast((at) => at <= now);
  return Boolean(
    renewal && since && now <= chargeDeadline(renewal) && (chargedAt === null || chargedAt < since),
  );
}

export function isPastGrace({ renewal, status }: DueInvoice, now: Instant): boolean {
  return status === 'due' && renewal !== null && dayOfPeriod(renewal.period, renewal.graceDays) <= now;
}

/** `lapsesAt` is when its subscription would expire. */
export function nextChase(
  { renewal, dueAt }: DueInvoice,
  lapsesAt: Instant | null,
  now: Instant,
): Instant | null {
  const days = renewal
    ? [...CHARGE_DAYS, renewal.graceDays].map((count) => dayOfPeriod(renewal.period, count))
    : [];
  return [dueAt, lapsesAt ?? dueAt, ...days].filter((at) => at > now).toSorted()[0] ?? null;
}

/** The order for a due invoice, on the terms that it states, and not yet paid unless it is free. */
export function orderFor(due: DueInvoice, moment: Moment): OrderFile {
  const { id, number, mode, pricesIncludeTax, renewal, quote } = due;
  const lineage: Lineage = {
    dueNumber: number,
    ...(renewal && {
      type: 'renewal',
      parentId: renewal.parentOrderId,
      subscriptionId: renewal.subscriptionId,
    }),
  };
  return placeOrder(
    { orderId: id, quote: { ...quote, problems: [] }, tenders: [], rest: 'later', lineage },
    { ...moment, shop: { ...moment.shop, mode, pricesIncludeTax } },
  ).file;
}
