import { type Minor, dec, round, sumBy } from '../money/money';
import type { Item } from '../orders/order';
import { returnableOf, withAdjustments } from '../refunds/credit';
import { found } from '../refusal';
import type { Instant } from '../time/days';
import { periodStart } from './calendar';
import { type CreditPart, creditTotal, scaleCredits, takeCredit } from './credit';
import type { DueInvoice } from './dueInvoice';
import { creditsOnDue } from './renew';
import { type Subscription, cancelNow, isOver, withCreditLeft } from './subscription';
import { type OrderWithItems, creditsFor, moneyOn } from './unused';

// What a refund does to a subscription. It takes back the time or credit that the refunded line paid for, and nothing else.

/** What one change to an order did to a line that starts or renews a subscription. */
export interface LineRefund {
  item: Item;
  /** The subscription that the line was sold for. It may since have changed to another plan. */
  subscriptionId: string;
  amount: Minor;
  /** How many came back, and how many the customer still has. */
  returned: string;
  kept: string;
  /** True if this change removed all that was left of the line. */
  isWhole: boolean;
  /** The line bought one parcel, which never arrived. */
  isLostParcel: boolean;
}

/** Whether a line is fully cancelled or refunded. Refunding the rest of an order does not undo a free line (a trial). */
export function isUndone(sold: OrderWithItems, item: Item): boolean {
  const { status } = sold.order;
  const wasPaidFor = sumBy(withAdjustments(sold, item), ({ amounts }) => amounts.total) > 0;
  return (
    status === 'cancelled' ||
    status === 'failed' ||
    returnableOf(item) === '0' ||
    (wasPaidFor && moneyOn(sold, item) === 0)
  );
}

export function lineRefunds(before: OrderWithItems, after: OrderWithItems): LineRefund[] {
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

/** Everything that a refund can affect: a subscription on its latest plan, its last payment and its unpaid bills. */
export interface BillingState {
  subscription: Subscription;
  /** The order that paid for the latest period. If it is the refunded order, it already includes the refund. */
  paidBy: OrderWithItems | null;
  /** The unpaid bills for later periods that can still be cancelled, because nothing has been handed over. */
  openBills: DueInvoice[];
  /** A later period's order has been handed over unpaid. That debt cannot be cancelled, so the period has to be served. */
  isLaterOwed: boolean;
}

/** What staff may choose: stop the subscription, reduce its seats or periods, or end its paid period early. */
export interface RefundChoice {
  effect: 'stop' | 'stopAtRenewal' | 'shrink' | 'shorten';
  isDefault: boolean;
}

function paidForLatest({ id, lastPaid }: Subscription, { item }: LineRefund): boolean {
  return item.id === (lastPaid?.itemId ?? id);
}

/** A subscription's credit after a refund has been taken out of it. */
interface CreditLeft {
  unspent: CreditPart[];
  /** Credit applied to the open bills. */
  reserved: CreditPart[];
  /** Credit that paid for the latest period. */
  spent: CreditPart[];
  /** How much of the refund came out of `spent`. */
  spentTaken: Minor;
}

/**
 * A change of plan turns a line's unused money into credit, so a refund on that line reduces the credit: first
 * what is unspent, then what the open bills use, then what paid for the latest period.
 */
function takeBackCredit({ subscription, paidBy, openBills }: BillingState, refund: LineRefund): CreditLeft {
  const { lastPaid, credits, id } = subscription;
  const isFrom = ({ itemId }: CreditPart): boolean =>
    itemId === null ? refund.subscriptionId !== id : itemId === refund.item.id;
  const unspent = takeCredit(credits, isFrom, refund.amount);
  const billed = takeCredit(openBills.flatMap(creditsOnDue), isFrom, unspent.short);
  const spent = takeCredit(lastPaid && paidBy ? creditsFor(lastPaid, paidBy) : [], isFrom, billed.short);
  return {
    unspent: unspent.left,
    reserved: billed.left,
    spent: spent.left,
    spentTaken: billed.short - spent.short,
  };
}

/** The customer's own money that still pays for the latest period. */
function moneyForLatest({ subscription, paidBy }: BillingState): Minor {
  const latest = paidBy?.items.find(({ id }) => id === subscription.lastPaid?.itemId);
  return latest && paidBy && !isUndone(paidBy, latest) ? moneyOn(paidBy, latest) : 0;
}

/** Whether this refund leaves the latest period with neither money nor credit paying for it. */
function undoesPeriod(state: BillingState, refund: LineRefund, { spent, spentTaken }: CreditLeft): boolean {
  const isAffected = spentTaken > 0 || (paidForLatest(state.subscription, refund) && refund.isWhole);
  return isAffected && spent.length === 0 && moneyForLatest(state) === 0;
}

/** Null where the refund leaves the subscription's time as it is. */
function choiceFor(state: BillingState, refund: LineRefund, credit: CreditLeft): RefundChoice | null {
  const { subscription, isLaterOwed } = state;
  if (isOver(subscription) || subscription.status === 'cart') return null;
  if (undoesPeriod(state, refund, credit) && !isLaterOwed)
    return { effect: 'stop', isDefault: !refund.isLostParcel };
  // A period that is over has been served, and cannot be made shorter.
  if (credit.spentTaken > 0 && subscription.renewsAt === subscription.billedTo)
    return { effect: 'shorten', isDefault: true };
  // The present period is paid for by other money, or is owed, so it runs to its end.
  if (refund.isWhole)
    return subscription.endsAtRenewal ? null : { effect: 'stopAtRenewal', isDefault: false };
  const isReturn = paidForLatest(subscription, refund) && refund.returned !== '0';
  return isReturn ? { effect: 'shrink', isDefault: true } : null;
}

/**
 * Reduces a subscription after a return. If the line paid for several periods, the return lowers the quantity when
 * what is kept divides evenly among them, and otherwise removes the last periods.
 */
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

/** The subscription after a refund, the credit that its open bills may still use, and the choice that staff had. */
export function afterRefund(
  state: BillingState,
  refund: LineRefund,
  { stops, reason, at }: { stops: boolean | null; reason: string; at: Instant },
): { subscription: Subscription; reserved: CreditPart[]; choice: RefundChoice | null } {
  const credit = takeBackCredit(state, refund);
  const choice = choiceFor(state, refund, credit);
  const effect = choice && (stops ?? choice.isDefault) ? choice.effect : null;
  const { unspent, reserved, spent, spentTaken } = credit;
  const { lastPaid } = state.subscription;
  // Credit that paid for returned seats goes back to the customer.
  const shareOf = (amount: Minor): Minor =>
    effect === 'shrink'
      ? round(dec(amount).times(refund.returned).div(dec(refund.kept).plus(refund.returned)))
      : 0;
  const isKept =
    effect === null &&
    choice !== null &&
    (choice.effect === 'stop' || paidForLatest(state.subscription, refund));
  const isGiven = isKept || (state.isLaterOwed && undoesPeriod(state, refund, credit));
  const next: Subscription = {
    ...withCreditLeft(state.subscription, [...scaleCredits(spent, shareOf), ...unspent]),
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
    shorten: () => shorten(next, moneyForLatest(state) + creditTotal(spent), spentTaken),
  };
  return { subscription: effect ? outcomes[effect]() : next, reserved, choice };
}
