import { type Minor, sumBy } from '../money/money';
import { openCharges, standingCharges, succeededCharges } from '../payments/transaction';
import type { Moment } from '../shop/moment';
import { record } from './history';
import { type Order, type OrderFile, withOrder } from './order';
import { type PaymentStatus, type ShippingStatus, isClosed } from './status';
import { followOrder } from '../shipping/shipment';

/** Positive when the customer owes money, and negative when the shop owes a refund. */
export function balanceOf(order: Order): Minor {
  return order.totals.total - order.credited - (order.paid - order.refunded) - order.writtenOff;
}

/** An open order with no invoice or due invoice. Its balance is shown separately from the customer's debt. */
export function isUnbilled({ invoice, dueNumber, status }: Order): boolean {
  return !invoice && !dueNumber && !isClosed(status);
}

/** What an order adds to its customer's debt. */
export function debtOn(order: Order): Minor {
  return isUnbilled(order) ? 0 : balanceOf(order);
}

/** Whether a courier is to collect the balance. What is left after delivery is an ordinary debt. */
export function isDueAtDoor({ expectedMethod, completedAt, status }: Order): boolean {
  return expectedMethod === 'cod' && !completedAt && !isClosed(status);
}

/** The most that can be refunded: what was paid, less completed and pending refunds. */
export function refundableOf(order: Order): Minor {
  return Math.max(0, order.paid - order.refunded - order.refundPending);
}

function paymentStatusOf(order: Order, lastChargeFailed: boolean): PaymentStatus {
  const held = order.paid - order.refunded;
  const isSettled = balanceOf(order) + order.writtenOff <= 0;
  const isDeposit = isClosed(order.status) && order.refunded === 0 && held < order.totals.total;
  if (held > 0 && (!isSettled || isDeposit)) return 'partially_paid';
  if (held > 0) return order.refunded > 0 && order.credited > 0 ? 'partially_refunded' : 'paid';
  if (order.refunded > 0 && isSettled && order.totals.total > 0) return 'refunded';
  if (order.totals.total === 0 && !isClosed(order.status)) return 'paid';
  return lastChargeFailed ? 'failed' : 'pending';
}

function shippingStatusOf(order: Order): ShippingStatus {
  if (!order.delivery && !order.kinds.includes('digital')) return 'unshippable';
  if (order.completedAt) return 'delivered';
  return order.shippedAt && !order.checkedInAt ? 'shipped' : 'unshipped';
}

/** Derives the order's sums, its payment and shipping status and its parcel's stage from the facts in its file. */
export function recount(file: OrderFile, moment: Moment): OrderFile {
  const { transactions, refunds } = file;
  const charges = succeededCharges(transactions);
  const open = openCharges(transactions);
  const methods = [
    ...[...standingCharges(transactions), ...open].map(({ method }) => method),
    file.order.expectedMethod,
  ];
  const counted = {
    ...file.order,
    paid: sumBy(charges, ({ total }) => total),
    paymentPending: sumBy(open, ({ total }) => total),
    refunded: sumBy(transactions, ({ type, total }) => (type === 'refund' ? total : 0)),
    refundPending: sumBy(refunds, ({ status, amount }) =>
      status === 'pending' || status === 'processing' ? amount : 0,
    ),
    paymentMethods: [...new Set(methods)].filter((method) => method !== null),
  };
  // A late payment or a return reduces a write-off, rather than making a refund due.
  const writtenOff = Math.max(0, counted.writtenOff + Math.min(0, balanceOf(counted)));
  const order = { ...counted, writtenOff };
  const from = order.paymentStatus;
  const last = transactions.at(-1);
  const to = paymentStatusOf(order, last?.status === 'failed' && last.id !== order.clearedFailure);
  const next = withOrder(file, {
    ...order,
    paymentStatus: to,
    shippingStatus: shippingStatusOf(order),
    paidAt: order.paidAt ?? (to === 'paid' ? moment.at : null),
  });
  const followed = followOrder(next, balanceOf(order));
  return from === to ? followed : record(followed, { action: 'payment_status_changed', from, to }, moment);
}
