import { bookDoorMoney, expectedAtDoor } from '../cod/doorMoney';
import { issueInvoice } from '../documents/issue';
import { dec } from '../money/money';
import { applyCredit, creditEverything, isAdjustment } from '../refunds/credit';
import { Refusal } from '../refusal';
import type { Moment } from '../shop/moment';
import { balanceOf, recount } from './balance';
import { record } from './history';
import { type Item, type OrderFile, withOrder } from './order';
import { ORDER_MOVES, type OrderStatus, isBeforeShipping, isClosed, isUnconfirmed } from './status';

const FORWARD: readonly OrderStatus[] = ['confirmed', 'processing', 'shipping', 'completed'];

export function awaitsAccess(item: Item): boolean {
  return item.kind === 'digital' && item.access === null && !isAllBack(item);
}

function isAllBack({ returned, quantity }: Item): boolean {
  return dec(returned).eq(quantity);
}

function isWhollyCredited({ order, items }: OrderFile): boolean {
  return order.totals.total > 0
    ? order.credited === order.totals.total
    : items.every((item) => isAllBack(item) || isAdjustment(item));
}

/** Whether the order still has a trial, or a period paid for by credit. Refunding other lines does not cancel those. */
function holdsFreePeriod({ items }: OrderFile): boolean {
  return items.some((item) => (item.plan ?? item.period) && item.amounts.total === 0 && !isAllBack(item));
}

function isWhollyRefunded(file: OrderFile): boolean {
  return isWhollyCredited(file) && file.order.paid === file.order.refunded;
}

/** Why an order cannot make a move now, if it cannot. */
export function moveProblem(file: OrderFile, to: OrderStatus): Refusal | null {
  const from = file.order.status;
  if (!ORDER_MOVES[from].includes(to)) return new Refusal('illegalMove', { from, to });
  if (to === 'refunded' && !isWhollyRefunded(file)) return new Refusal('refundFirst');
  if (to === 'shipping' && file.items.some(awaitsAccess)) return new Refusal('digitalNotGiven');
  return null;
}

/** Credits all that is owed. Unshipped goods go back into stock, and a shipped parcel waits for its check-in. */
function abandon(file: OrderFile, reason: string, moment: Moment): OrderFile {
  // Cancelling a failed delivery leaves the fee that the buyer paid for refusing it.
  if (file.history.some((entry) => entry.action === 'refusal_fee_paid')) return file;
  const credited = applyCredit(file, creditEverything(file), reason, moment);
  return file.order.shippedAt ? credited : withOrder(credited, { stock: 'none' });
}

function arrive(file: OrderFile, reason: string, moment: Moment): OrderFile {
  switch (file.order.status) {
    case 'confirmed':
      return withOrder(file, { stock: 'toPack' });
    case 'shipping':
      return withOrder(file.order.invoice ? file : issueInvoice(file, moment), {
        shippedAt: moment.at,
        stock: 'deducted',
      });
    case 'completed':
      return withOrder(bookDoorMoney(file, expectedAtDoor(file), moment), { completedAt: moment.at });
    case 'failed':
      return abandon(withOrder(file, { cancelReason: reason }), reason, moment);
    case 'cancelled':
      return abandon(
        record(withOrder(file, { cancelReason: reason }), { action: 'cancelled', reason }, moment),
        reason,
        moment,
      );
    case 'pending':
    case 'awaiting_payment':
    case 'processing':
    case 'refunded':
      return file;
  }
}

/** Makes one legal status change, with its effects on stock, invoice and balance. */
export function moveOrder(file: OrderFile, to: OrderStatus, moment: Moment, reason = ''): OrderFile {
  const problem = moveProblem(file, to);
  if (problem) throw problem;
  if (to === 'cancelled' && reason === '' && moment.actor.type !== 'system')
    throw new Refusal('reasonRequired');
  const moved = record(
    withOrder(file, { status: to }),
    { action: 'status_changed', from: file.order.status, to },
    moment,
  );
  const next = recount(arrive(moved, reason, moment), moment);
  return to === 'completed' ? closeIfRefunded(next, reason, moment) : next;
}

/** Walks the legal path forward, one move at a time, as far as `target`. */
export function walkTo(file: OrderFile, target: OrderStatus, moment: Moment): OrderFile {
  const steps = FORWARD.slice(FORWARD.indexOf(file.order.status) + 1, FORWARD.indexOf(target) + 1);
  return steps.reduce((next, status) => moveOrder(next, status, moment), file);
}

/** An order that is paid in full is confirmed and gets its invoice. */
export function confirmIfPaid(file: OrderFile, moment: Moment): OrderFile {
  const { order } = file;
  if (isClosed(order.status) || balanceOf(order) > 0) return file;
  const confirmed = isUnconfirmed(order.status) ? moveOrder(file, 'confirmed', moment) : file;
  return completeIfServices(order.invoice ? confirmed : issueInvoice(confirmed, moment), moment);
}

/** A billed order for services alone has nothing to pack or hand over. */
function completeIfServices(file: OrderFile, moment: Moment): OrderFile {
  const { status, kinds, delivery, dueNumber, upgradedFrom } = file.order;
  const isDone =
    Boolean(dueNumber ?? upgradedFrom) &&
    status === 'confirmed' &&
    !delivery &&
    kinds.every((kind) => kind === 'service');
  return isDone && balanceOf(file.order) <= 0 ? walkTo(file, 'completed', moment) : file;
}

/** Closes an order that has nothing left to deliver or refund. */
export function closeIfRefunded(file: OrderFile, reason: string, moment: Moment): OrderFile {
  const { status, refunded } = file.order;
  if (isBeforeShipping(status) && isWhollyCredited(file) && !holdsFreePeriod(file)) {
    return moveOrder(file, 'cancelled', { ...moment, actor: { type: 'system' } }, reason);
  }
  const mayClose = status === 'completed' || (status === 'failed' && refunded > 0);
  return mayClose && isWhollyRefunded(file) ? moveOrder(file, 'refunded', moment) : file;
}
