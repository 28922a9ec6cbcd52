import { type Minor, dec, round, sumBy } from '../money/money';
import type { Item, OrderFile } from '../orders/order';
import { returnableOf, withAdjustments } from '../refunds/credit';
import { found } from '../refusal';
import type { Instant } from '../time/days';
import { periodStart } from './calendar';
import { type CreditPart, creditTotal, scaleCredits, takeCredit } from './credit';
import { type Subscription, cancelNow, isOver, withCreditLeft } from './subscription';
import { creditsFor, moneyOn } from './unused';

// Service follows money: a refund takes back what its line bought, and nothing else.

type Sold = Pick<OrderFile, 'order' | 'items'>;

/** What one change to an order did to a line that starts or renews a subscription. */
export interface LineRefund {
  item: Item;
  /** The subscription that the line was sold for. It may since have changed to another plan. */
  subscriptionId: string;
  amount: Minor;
  /** How many came back, and how many the customer still has. */
  returned: string;
  kept: string;
  /** Nothing is left of the line now, and something was before. */
  isWhole: boolean;
  /** The line bought one parcel, which never arrived. */
  isLostParcel: boolean;
}

/** Whether nothing is left of a line. A free one, such as a trial, is not undone by refunding the rest of its order. */
export function isUndone(sold: Sold, item: Item): boolean {
  const { status } = sold.order;
  const wasPaidFor = sumBy(withAdjustments(sold, item), ({ amounts }) => amounts.total) > 0;
  return (
    status === 'cancelled' ||
    status === 'failed' ||
    returnableOf(item) === '0' ||
    (wasPaidFor && moneyOn(sold, item) === 0)
  );
}

export function lineRefunds(before: Sold, after: Sold): LineRefund[] {
  const { status, subscriptionId } = after.order;
  return after.items.flatMap((item) => {
    const earlier = before.items.find(({ id }) => id === item.id);
    if (!earlier || !(item.plan ?? item.period) || isUndone(before, earlier)) return [];
    const refund = {
      item,
      subscriptionId: item.plan ? item.id : found(subscriptionId),
      amount:
        sumBy(withAdjustments(after, item), creditedOn) - sumBy(withAdjustments(before, earlier), creditedOn),
      returned: dec(item.returned).minus(earlier.returned).toFixed(),
      kept: returnableOf(item),
      isWhole: isUndone(after, item),
      isLostParcel: status === 'failed' && item.period !== undefined,
    };
    return refund.amount > 0 || refund.returned !== '0' || refund.isWhole ? [refund] : [];
  });
}

function creditedOn({ credited }: Item): Minor {
  return credited.net + credited.tax;
}

/** A subscription as it stands, on its latest plan, with what has paid for it. */
export interface Standing {
  subscription: Subscription;
  /** The order that paid for its latest period, with the refund in it if that is the one refunded. */
  paidBy: Sold | null;
  /** The credit that its unpaid due invoices use. */
  promised: CreditPart[];
  /** A later period's order has been handed over unpaid. That debt cannot be called off, so the period has to be served. */
  isLaterOwed: boolean;
}

/** What staff may choose: to stop the subscription, to take fewer seats or periods on, or to end its paid period sooner. */
export interface RefundChoice {
  effect: 'stop' | 'stopAtRenewal' | 'shrink' | 'shorten';
  isDefault: boolean;
}

function paidForLatest({ id, lastPaid }: Subscription, { item }: LineRefund): boolean {
  return item.id === (lastPaid?.itemId ?? id);
}

/** Takes a refund out of the credit that its line became: first what is unspent, then what the latest bills used. */
function takeBackCredit(
  { subscription, paidBy, promised }: Standing,
  refund: LineRefund,
): { unspent: CreditPart[]; promised: CreditPart[]; spent: CreditPart[]; spentTaken: Minor } {
  const { lastPaid, credits, id } = subscription;
  const isFrom = ({ itemId }: CreditPart): boolean =>
    itemId === null ? refund.subscriptionId !== id : itemId === refund.item.id;
  const unspent = takeCredit(credits, isFrom, refund.amount);
  const billed = takeCredit(promised, isFrom, unspent.short);
  const spent = takeCredit(lastPaid && paidBy ? creditsFor(lastPaid, paidBy) : [], isFrom, billed.short);
  return {
    unspent: unspent.left,
    promised: billed.left,
    spent: spent.left,
    spentTaken: billed.short - spent.short,
  };
}

/** The customer's own money that still pays for the latest period. */
function moneyForLatest({ subscription, paidBy }: Standing): Minor {
  const latest = paidBy?.items.find(({ id }) => id === subscription.lastPaid?.itemId);
  return latest && paidBy && !isUndone(paidBy, latest) ? moneyOn(paidBy, latest) : 0;
}

/** Null where the refund leaves the subscription's time as it is. */
export function choiceFor(standing: Standing, refund: LineRefund): RefundChoice | null {
  const { subscription } = standing;
  if (isOver(subscription) || subscription.status === 'cart') return null;
  const isLatest = paidForLatest(subscription, refund);
  const { spent, spentTaken } = takeBackCredit(standing, refund);
  if (
    (spentTaken > 0 || (isLatest && refund.isWhole)) &&
    spent.length === 0 &&
    moneyForLatest(standing) === 0 &&
    !standing.isLaterOwed
  )
    return { effect: 'stop', isDefault: !refund.isLostParcel };
  // A period that is over has been served, and cannot be made shorter.
  if (spentTaken > 0 && subscription.renewsAt === subscription.billedTo)
    return { effect: 'shorten', isDefault: true };
  // Other money still pays for the latest period.
  if (refund.isWhole)
    return subscription.endsAtRenewal ? null : { effect: 'stopAtRenewal', isDefault: false };
  return isLatest && refund.returned !== '0' ? { effect: 'shrink', isDefault: true } : null;
}

/** Of several periods billed together, what comes back is seats if it can be the same in each, and else the last periods. */
export function shrink(
  subscription: Subscription,
  { item, returned, kept }: Pick<LineRefund, 'item' | 'returned' | 'kept'>,
): Subscription {
  const { goods, lastPaid, renewsAt, billedTo, nextPeriod, billsRaised, billCount, terms } = subscription;
  const periodsIn = (quantity: string): number =>
    Math.min(item.periods ?? 1, dec(quantity).div(goods.quantity).ceil().toNumber());
  const periods = periodsIn(dec(kept).plus(returned).toFixed());
  const each = dec(kept).div(periods);
  if (periods === 1 || each.isInteger())
    return each.lt(goods.quantity)
      ? { ...subscription, goods: { ...goods, quantity: each.toFixed() } }
      : subscription;

  const lost = periods - periodsIn(kept);
  if (lost === 0 || !lastPaid || renewsAt !== billedTo) return subscription;
  const to = periodStart(found(subscription.anchor), terms, nextPeriod - lost);
  return {
    ...subscription,
    nextPeriod: nextPeriod - lost,
    billsRaised: billsRaised - lost,
    billCount: billCount - lost,
    renewsAt: to,
    billedTo: to,
    lastPaid: { ...lastPaid, period: { ...lastPaid.period, to } },
  };
}

/** Ends the latest period after the share of it that is still paid for. Later periods count from there. */
function shorten(subscription: Subscription, stillPaid: Minor, refunded: Minor): Subscription {
  const paid = found(subscription.lastPaid);
  const [start, end] = [Date.parse(paid.period.from), Date.parse(paid.period.to)];
  const to = new Date(
    start +
      round(
        dec(end - start)
          .times(stillPaid)
          .div(stillPaid + refunded),
      ),
  ).toISOString();
  return {
    ...subscription,
    anchor: { ...found(subscription.anchor), at: to, trial: null },
    nextPeriod: 0,
    renewsAt: to,
    billedTo: to,
    lastPaid: { ...paid, period: { ...paid.period, to } },
  };
}

/** The subscription after a refund, and what is left of the credit that its unpaid due invoices used. */
export function afterRefund(
  standing: Standing,
  refund: LineRefund,
  { stops, reason, at }: { stops: boolean | null; reason: string; at: Instant },
): Pick<Standing, 'subscription' | 'promised'> {
  const choice = choiceFor(standing, refund);
  const effect = choice && (stops ?? choice.isDefault) ? choice.effect : null;
  const { unspent, promised, spent, spentTaken } = takeBackCredit(standing, refund);
  const { lastPaid } = standing.subscription;
  // The credit that paid for returned seats is the customer's again.
  const shareOf = (amount: Minor): Minor =>
    effect === 'shrink'
      ? round(dec(amount).times(refund.returned).div(dec(refund.kept).plus(refund.returned)))
      : 0;
  const isKept =
    effect === null &&
    choice !== null &&
    (choice.effect === 'stop' || paidForLatest(standing.subscription, refund));
  const isGiven = isKept || standing.isLaterOwed;
  const next: Subscription = {
    ...withCreditLeft(standing.subscription, [...scaleCredits(spent, shareOf), ...unspent]),
    lastPaid: lastPaid && {
      ...lastPaid,
      credits: scaleCredits(spent, (amount) => amount - shareOf(amount)),
      ...(isGiven && { isGiven }),
    },
  };
  const outcomes = {
    stop: () => cancelNow(next, reason, at),
    stopAtRenewal: () => ({ ...next, endsAtRenewal: true, cancelReason: reason }),
    shrink: () => shrink(next, refund),
    shorten: () => shorten(next, moneyForLatest(standing) + creditTotal(spent), spentTaken),
  };
  return { subscription: effect ? outcomes[effect]() : next, promised };
}
