import { creditTotal } from '../billing/credit';
import type { DueInvoice } from '../billing/dueInvoice';
import { isUndone, shrink } from '../billing/refunded';
import { type Subscription, isOver } from '../billing/subscription';
import { creditsFor, moneyOn } from '../billing/unused';
import { dec, sumBy } from '../money/money';
import type { Order, OrderFile, Sold } from '../orders/order';
import { isBeforeShipping } from '../orders/status';
import { returnableOf } from '../refunds/credit';
import { type TaxClass, currentRate } from '../tax/taxClass';
import type { Finding } from './checks';

// The rules that hold across features, checked on the books alone. Earlier releases could break each of them.

type Filed = Omit<OrderFile, 'history'>;

function findings(name: string, tests: [Finding['kind'], unknown][]): Finding[] {
  return tests.flatMap(([kind, isFound]) => (isFound ? [{ kind, name }] : []));
}

/** A credit note that a cashier issued alone, other than for a refused parcel or for an edit that lowered nothing. */
function lacksApproval({ documents }: Filed, cashiers: ReadonlySet<string>): boolean {
  return documents.some((note, index) => {
    if (note.kind !== 'creditNote' || note.actor.approver || !cashiers.has(note.actor.id ?? '')) return false;
    if (note.cause === 'replaced') return (documents[index + 1]?.totals.total ?? 0) < note.totals.total;
    const invoice = documents.findLast((other) => other.kind === 'invoice');
    return note.cause === 'failed' && note.totals.total > 0 && note.takesBackCost && !invoice?.isCod;
  });
}

/** Goods were taken back after delivery, against a debt that the buyer had already paid at the door. */
function lostDoorMoney({ order, documents, shipments }: Filed): boolean {
  const { completedAt, expectedMethod, paid, totals } = order;
  const isReturned = documents.some(
    (note) =>
      note.kind === 'creditNote' && note.takesBackCost && completedAt !== null && note.at >= completedAt,
  );
  const isUncollected = shipments.some(({ stage, cod }) => stage === 'delivered' && cod.collectedAt === null);
  return expectedMethod === 'cod' && isReturned && isUncollected && paid < totals.total;
}

function hasOldRate({ order, items, documents }: Filed, taxClasses: readonly TaxClass[]): boolean {
  // A later invoice for the same sums only corrected a name or an address.
  const day = documents.find(
    ({ kind, totals }) => kind === 'invoice' && totals.total === order.totals.total,
  )?.day;
  if (day === undefined || day === order.day || order.dueNumber || order.upgradedFrom) return false;
  return items.some(
    (item) =>
      currentRate(item, { taxClasses, day: order.day }) === item.taxRate &&
      currentRate(item, { taxClasses, day }) !== item.taxRate,
  );
}

export function reviewOrder(
  file: Filed,
  { cashiers, taxClasses }: { cashiers: ReadonlySet<string>; taxClasses: readonly TaxClass[] },
): Finding[] {
  const { order, items } = file;
  return findings(order.number, [
    ['notApproved', lacksApproval(file, cashiers)],
    ['codNotBooked', lostDoorMoney(file)],
    ['emptyParcel', isBeforeShipping(order.status) && items.every((item) => returnableOf(item) === '0')],
    ['oldTaxRate', hasOldRate(file, taxClasses)],
  ]);
}

export interface SubscriptionFile {
  subscription: Subscription;
  /** The order that paid for its latest period. */
  paidBy: Sold | null;
  /** The orders of the plans that it changed from. */
  earlier: Sold[];
  dues: DueInvoice[];
  /** The orders of its cancelled due invoices. */
  calledOff: Order[];
}

export function reviewSubscription({
  subscription,
  paidBy,
  earlier,
  dues,
  calledOff,
}: SubscriptionFile): Finding[] {
  const { lastPaid, goods, status, endedAt, changedTo, cancelReason, endsAtRenewal, credits, billedTo } =
    subscription;
  const line = paidBy?.items.find(({ id }) => id === lastPaid?.itemId);
  const paid = lastPaid && paidBy && line && { ...lastPaid, line, isUndone: isUndone(paidBy, line) };
  const isRunningOn = paid && !isOver(subscription) && !paid.isGiven;
  const kept = line && returnableOf(line);

  const moneyFor = (itemId: string | null): number =>
    sumBy(earlier, (sold) =>
      sumBy(sold.items, (item) =>
        (item.plan ?? item.period) && (itemId ?? item.id) === item.id ? moneyOn(sold, item) : 0,
      ),
    );
  const counted = [...credits, ...(isRunningOn ? creditsFor(paid, paidBy) : [])];
  const isUnbacked = counted.some(
    ({ itemId }) => creditTotal(counted.filter((part) => part.itemId === itemId)) > moneyFor(itemId),
  );
  // An order that was cancelled along with its due invoice has that invoice's number as its reason.
  const isBilledOnce = (due: DueInvoice): boolean =>
    dues.every((other) => other === due || other.renewal?.period.from !== due.renewal?.period.from);
  const isGivenAway = dues.some(
    (due) =>
      calledOff.some(({ id, cancelReason: reason }) => id === due.id && reason !== due.number) &&
      isBilledOnce(due),
  );

  return findings(subscription.firstOrder.number, [
    ['refundedPeriod', isRunningOn && paid.isUndone && creditsFor(paid, paidBy).length === 0],
    [
      'refundedSeats',
      isRunningOn &&
        kept &&
        !paid.isUndone &&
        paid.line.returned !== '0' &&
        dec(shrink(subscription, { item: paid.line, returned: '0', kept }).goods.quantity).lt(goods.quantity),
    ],
    ['refundedCredit', status !== 'cart' && isUnbacked],
    [
      'paidPeriodLost',
      paid &&
        status === 'cancelled' &&
        !(changedTo ?? cancelReason) &&
        !endsAtRenewal &&
        (endedAt ?? '') < (billedTo ?? '') &&
        ((!paid.isUndone && moneyOn(paidBy, paid.line) > 0) || creditsFor(paid, paidBy).length > 0),
    ],
    ['periodNotBilled', isGivenAway],
  ]);
}
