import type { Product } from '../catalogue/product';
import { isTracked } from '../catalogue/units';
import { dec, round, toMinor } from '../money/money';
import { discountOn } from '../pricing/discount';
import { found } from '../refusal';
import { basketSchema } from '../selling/basket';
import type { Goods } from '../selling/goods';
import type { Quote } from '../selling/quote';
import type { Moment } from '../shop/moment';
import { costOf } from '../stock/cost';
import type { StockLevel } from '../stock/stock';
import type { TaxClass } from '../tax/taxClass';
import { type Instant, addHours, shopDay } from '../time/days';
import { type Bill, priceBill, priceLine } from './bills';
import { periodOf, unusedPart } from './calendar';
import { type CreditPart, creditsOn } from './credit';
import { type DueInvoice, isPastGrace, newDueInvoice } from './dueInvoice';
import { EXPIRY_DAYS, type Period, openFields, periodsInBill } from './plan';
import { type Subscription, isRunning, moveSubscription, withCreditLeft, withService } from './subscription';

/** The quote for one of a subscription's bills. `changes` go on the plan's line. */
export function quoteFor(
  { customer, channel }: Subscription,
  { lines, totals, delivery }: Bill,
  changes: Partial<Goods>,
  newId: () => string,
): Quote {
  return {
    basket: basketSchema.parse({ lines: [], channel, customerId: customer?.id }),
    lines: lines.map((line, index) => ({ ...line, ...(index === 0 && changes), id: newId() })),
    totals,
    customer,
    coupon: null,
    delivery,
    problems: [],
  };
}

/** Refreshes a subscription's tax, cost and stock details from its product. The price and terms stay as sold. */
export function withProduct(
  subscription: Subscription,
  product: Product | undefined,
  level?: StockLevel,
): Subscription {
  const { goods } = subscription;
  const variant = product?.variants.find(({ id }) => id === goods.variantId);
  if (!product || !variant) return subscription;
  const [{ taxClassId }, tracksStock] = [product, isTracked(product, variant)];
  const taxRate = taxClassId === null ? null : goods.taxRate;
  return {
    ...subscription,
    goods: { ...goods, taxClassId, taxRate, tracksStock, cost: costOf(product, variant, level) },
  };
}

export function isRenewalDue({ renewsAt, status }: Subscription, now: Instant): boolean {
  return isRunning({ status }) && renewsAt !== null && renewsAt <= now;
}

export interface Billed {
  subscription: Subscription;
  due: DueInvoice;
}

function raise(subscription: Subscription, bill: Bill, period: Period, moment: Moment): Billed {
  const { id, terms, mode, pricesIncludeTax, fields, firstOrder, goods } = subscription;
  // A download's link or key was given with the first order.
  const kind = goods.kind === 'digital' ? 'service' : goods.kind;
  const quote = quoteFor(subscription, bill, { kind, period }, moment.newId);
  const renewal = { subscriptionId: id, parentOrderId: firstOrder.id, period, graceDays: terms.graceDays };
  return {
    subscription: withCreditLeft(subscription, bill.creditLeft),
    due: newDueInvoice({ quote, mode, pricesIncludeTax, renewal, fields: openFields(fields) }, moment),
  };
}

/** Handles a subscription's next renewal: it either ends there, or gets that period's due invoice. */
export function renewOnce(
  subscription: Subscription,
  taxClasses: readonly TaxClass[],
  moment: Moment,
): Billed | { subscription: Subscription; due: null } {
  const { terms, nextPeriod, billsRaised, credits, status } = subscription;
  const anchor = found(subscription.anchor);
  const periods = periodsInBill(terms, billsRaised);
  const period = periodOf(anchor, terms, nextPeriod, periods);
  if (subscription.endsAtRenewal)
    return { subscription: moveSubscription(subscription, 'cancelled', period.from), due: null };
  if (periods <= 0)
    return { subscription: moveSubscription(subscription, 'expired', period.from), due: null };

  const rates = { ...moment.shop, taxClasses, day: shopDay(period.from, anchor.timeZone) };
  const renewed = {
    ...(status === 'awaiting_renewal'
      ? subscription
      : moveSubscription(subscription, 'awaiting_renewal', moment.at)),
    nextPeriod: nextPeriod + periods,
    billsRaised: billsRaised + periods,
    renewsAt: period.to,
    usage: {},
  };
  return raise(renewed, priceBill(subscription, billsRaised, credits, rates), period, moment);
}

/** The credit that one of a subscription's due invoices uses. */
export function creditsOnDue({ quote, pricesIncludeTax }: DueInvoice): CreditPart[] {
  return creditsOn(found(quote.lines[0]), pricesIncludeTax);
}

/**
 * Bills a cancelled due invoice's period again, at its price, for the subscription's present quantity and credit.
 * With `until`, only the part of the period before then is billed.
 */
export function billAgain(
  subscription: Subscription,
  due: DueInvoice,
  moment: Moment,
  until?: Instant,
): Billed {
  const { period } = found(due.renewal);
  const { amounts: _amounts, id: _id, ...earlier } = found(due.quote.lines[0]);
  const quantity = dec(subscription.goods.quantity).times(earlier.periods ?? 1);
  const subtotal = toMinor(quantity.times(earlier.unitPrice), due.currency);
  const offer = Math.min(
    subtotal,
    round(quantity.times(discountOn(Infinity, earlier.discount)).div(earlier.quantity)),
  );
  const amount = offer + (until ? unusedPart(subtotal - offer, period, until) : 0);
  const line: Goods = {
    ...earlier,
    quantity: quantity.toFixed(),
    discount: amount > 0 ? { type: 'amount', amount } : null,
  };
  const bill = priceLine(
    { ...due, delivery: due.quote.delivery },
    line,
    subscription.credits,
    moment.shop.language,
  );
  return raise(subscription, bill, { ...period, to: until ?? period.to }, moment);
}

/** After a till has long been closed, this many unpaid bills are raised before the oldest can expire the subscription. */
const MAX_LATE_BILLS = 3;

function expiryAfter({ terms }: Subscription, at: Instant): Instant {
  return addHours(at, 24 * Math.max(terms.expiryDays ?? EXPIRY_DAYS, terms.graceDays));
}

/** When a subscription expires if nothing more is paid. Paying a later period keeps it active despite older debt. */
export function lapsesAt(subscription: Subscription, unpaid: readonly DueInvoice[]): Instant | null {
  const { renewsAt, billedTo, status } = subscription;
  const late = unpaid.filter(
    ({ renewal, quote }) => quote.totals.total > 0 && found(renewal).period.to > (billedTo ?? ''),
  );
  const [oldest] = late;
  if (status !== 'awaiting_renewal' || !oldest || !renewsAt) return null;
  const [sinceRaised] = late.map(({ at }) => expiryAfter(subscription, at)).toSorted();
  const isFarBehind =
    late.length >= MAX_LATE_BILLS && expiryAfter(subscription, found(oldest.renewal).period.from) <= renewsAt;
  return isFarBehind && renewsAt < found(sinceRaised) ? renewsAt : found(sinceRaised);
}

/** Updates a subscription after one of its due invoices is paid or cancelled. `unpaid` lists the remaining ones. */
export function afterSettling(
  subscription: Subscription,
  due: DueInvoice,
  paidItemId: string | null,
  unpaid: readonly DueInvoice[],
  now: Instant,
): Subscription {
  const { period } = found(due.renewal);
  const { status, billedTo, billCount, credits } = subscription;
  const isLatest = paidItemId !== null && period.to > (billedTo ?? '');
  // Credit used by a cancelled invoice goes back to the customer, unless a later period has since been paid.
  const returned = period.to > (billedTo ?? '') ? creditsOnDue(due) : [];
  const settled =
    paidItemId === null
      ? withCreditLeft(subscription, [...returned, ...credits])
      : {
          ...subscription,
          ...(isLatest && { billedTo: period.to, lastPaid: { orderId: due.id, itemId: paidItemId, period } }),
          billCount: billCount + (due.quote.lines[0]?.periods ?? 1),
        };
  const isOverdue = unpaid.some((other) => isPastGrace(other, now));
  const next = isOverdue ? settled : withService(settled, 'suspended', 'installed');
  return status === 'awaiting_renewal' && unpaid.length === 0 ? moveSubscription(next, 'active', now) : next;
}
