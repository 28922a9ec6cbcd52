import { sumBy } from '../money/money';
import { found } from '../refusal';
import { basketSchema } from '../selling/basket';
import type { Quote, QuotedLine } from '../selling/quote';
import type { Moment } from '../shop/moment';
import type { TaxClass } from '../tax/taxClass';
import { type Instant, shopDay } from '../time/days';
import { priceBill } from './bills';
import { periodOf } from './calendar';
import { type DueInvoice, isPastGrace, newDueInvoice } from './dueInvoice';
import { openFields } from './plan';
import { type Subscription, isRunning, moveSubscription } from './subscription';

/** A one-line quote for a subscription's customer. */
export function quoteFor(
  { customer, channel }: Subscription,
  line: QuotedLine,
  { totals, delivery }: Pick<Quote, 'totals' | 'delivery'>,
): Quote {
  const basket = basketSchema.parse({ lines: [], channel, customerId: customer?.id });
  return { basket, lines: [line], totals, customer, coupon: null, delivery, problems: [] };
}

export function isRenewalDue({ renewsAt, changedTo, status }: Subscription, now: Instant): boolean {
  return isRunning({ status }) && changedTo === null && renewsAt !== null && renewsAt <= now;
}

/** Takes a subscription over one renewal: it ends there, or gets that period's due invoice. */
export function renewOnce(
  subscription: Subscription,
  taxClasses: readonly TaxClass[],
  moment: Moment,
): { subscription: Subscription; due: DueInvoice | null } {
  const { id, terms, nextPeriod, billsRaised, credit, mode, pricesIncludeTax, fields, status } = subscription;
  const anchor = found(subscription.anchor);
  const period = periodOf(anchor, terms, nextPeriod);
  if (subscription.endsAtRenewal)
    return { subscription: moveSubscription(subscription, 'cancelled', period.from), due: null };
  if (billsRaised === terms.bills)
    return { subscription: moveSubscription(subscription, 'expired', period.from), due: null };

  const bill = priceBill(subscription, billsRaised, credit, {
    ...moment.shop,
    taxClasses,
    day: shopDay(period.from, anchor.timeZone),
  });
  // A download's link or key was given with the first order.
  const kind = bill.line.kind === 'digital' ? 'service' : bill.line.kind;
  const quote = quoteFor(subscription, { ...bill.line, kind, period, id: moment.newId() }, bill);
  const renewal = {
    subscriptionId: id,
    parentOrderId: subscription.firstOrder.id,
    period,
    graceDays: terms.graceDays,
  };
  return {
    subscription: {
      ...(status === 'awaiting_renewal'
        ? subscription
        : moveSubscription(subscription, 'awaiting_renewal', moment.at)),
      nextPeriod: nextPeriod + 1,
      billsRaised: billsRaised + 1,
      renewsAt: period.to,
      credit: credit + bill.line.surcharge,
      usage: {},
    },
    due: newDueInvoice({ quote, mode, pricesIncludeTax, renewal, fields: openFields(fields) }, moment),
  };
}

/** Follows one of its due invoices being paid or cancelled. `unpaid` are those that remain. */
export function afterSettling(
  subscription: Subscription,
  due: DueInvoice,
  paidItemId: string | null,
  unpaid: readonly DueInvoice[],
  now: Instant,
): Subscription {
  const { period } = found(due.renewal);
  const { status, service, billedTo, billCount, credit } = subscription;
  const isLatest = paidItemId !== null && period.to > (billedTo ?? '');
  const next: Subscription = {
    ...subscription,
    ...(isLatest && { billedTo: period.to, lastPaid: { orderId: due.id, itemId: paidItemId, period } }),
    billCount: billCount + Number(paidItemId !== null),
    // Credit that a cancelled invoice had used is the customer's again.
    credit: credit - (paidItemId === null ? sumBy(due.quote.lines, ({ surcharge }) => surcharge) : 0),
    service:
      service?.status === 'suspended' && !unpaid.some((other) => isPastGrace(other, now))
        ? { ...service, status: 'installed' }
        : service,
  };
  return status === 'awaiting_renewal' && unpaid.length === 0 ? moveSubscription(next, 'active', now) : next;
}
