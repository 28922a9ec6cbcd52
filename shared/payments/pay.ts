import type { Minor } from '../money/money';
import { balanceOf, recount } from '../orders/balance';
import { confirmIfPaid, moveOrder } from '../orders/move';
import { type Order, type OrderFile, withOrder } from '../orders/order';
import { isBeforeShipping, isClosed, isUnconfirmed } from '../orders/status';
import { Refusal } from '../refusal';
import { liveShipment } from '../shipping/shipment';
import type { Moment } from '../shop/moment';
import type { Shop } from '../shop/shop';
import { record } from '../orders/history';
import { addCharge, addPayment } from './addPayment';
import { type Settlement, type Tender, settle } from './tender';
import { openCharges } from './transaction';

export function applySettlement(
  file: OrderFile,
  { payments, rounding }: Settlement,
  moment: Moment,
): OrderFile {
  const { totals } = file.order;
  const rounded = withOrder(file, {
    totals: { ...totals, rounding: totals.rounding + rounding, total: totals.total + rounding },
  });
  return recount(
    payments.reduce((next, payment) => addPayment(next, payment, moment), rounded),
    moment,
  );
}

/** An issued invoice fixes the total, so later cash is not rounded. */
export function cashStepFor({ order }: Pick<OrderFile, 'order'>, shop: Shop): Minor {
  return order.invoice ? 0 : shop.cashRounding;
}

export function takePayment(
  file: OrderFile,
  tenders: readonly Tender[],
  moment: Moment,
): { file: OrderFile; change: Minor } {
  const { order } = file;
  const due = balanceOf(order);
  // A closed order has a balance only if a carrier turns out to have collected less than was booked.
  if (isClosed(order.status) && due <= 0) throw new Refusal('orderClosed', { status: order.status });
  // Cash on delivery is held by the carrier, so the parcel must have been sent.
  if (tenders.some(({ method }) => method === 'cod') && !(order.delivery && order.shippedAt))
    throw new Refusal('notSent');
  if (due <= 0) throw new Refusal('nothingToCollect');
  const settlement = settle(due, tenders, cashStepFor(file, moment.shop));
  if (settlement.remaining === due) throw new Refusal('paymentShort', { amount: due });
  return {
    file: confirmIfPaid(applySettlement(file, settlement, moment), moment),
    change: settlement.change,
  };
}

/** Records the outcome of an unverified payment. Money that arrives on a closed order is owed back. */
export function resolvePayment(
  file: OrderFile,
  chargeId: string,
  status: 'succeeded' | 'failed',
  moment: Moment,
): OrderFile {
  const charge = openCharges(file.transactions).find(({ id }) => id === chargeId);
  if (!charge) throw new Refusal('alreadyResolved');
  const resolved = addCharge(file, { ...charge, status, meta: { resolves: chargeId } }, moment);
  return confirmIfPaid(recount(resolved, moment), moment);
}

/** Changes how the balance is to be paid, and updates the parcel's label. Cash on delivery confirms the order. */
export function expectPaymentBy(file: OrderFile, method: Order['expectedMethod'], moment: Moment): OrderFile {
  const { order } = file;
  if (method === order.expectedMethod) return file;
  if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
  if (method === 'cod' && !order.delivery) throw new Refusal('codNeedsDelivery');
  if (method === 'cod' && !isBeforeShipping(order.status))
    throw new Refusal('noShipment', { context: 'left' });
  const shipment = liveShipment(file);
  if (shipment?.booking && shipment.stage === 'ready' && [method, order.expectedMethod].includes('cod'))
    throw new Refusal('booked');
  const noted = record(
    withOrder(file, { expectedMethod: method }),
    { action: 'method_changed', method },
    moment,
  );
  const next = recount(noted, moment);
  return method === 'cod' && isUnconfirmed(order.status) ? moveOrder(next, 'confirmed', moment) : next;
}
