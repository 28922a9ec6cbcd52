import type { Minor } from '../money/money';
import { balanceOf, recount } from '../orders/balance';
import { confirmIfPaid } from '../orders/move';
import { type OrderFile, withOrder } from '../orders/order';
import { isClosed } from '../orders/status';
import { Refusal } from '../refusal';
import type { Moment } from '../shop/moment';
import type { Shop } from '../shop/shop';
import { record } from '../orders/history';
import { type Payment, type Settlement, type Tender, settle } from './tender';
import { addTransaction, openCharges } from './transaction';

export function addPayment(file: OrderFile, payment: Payment, moment: Moment): OrderFile {
  const { method, amount, cardBrand, cardLast4, reference, change } = payment;
  const status = payment.unverified ? 'pending' : 'succeeded';
  const paid = addTransaction(
    file,
    {
      type: 'charge',
      method,
      status,
      total: amount,
      cardBrand,
      cardLast4,
      vendorChargeId: reference,
      meta: change > 0 ? { change } : {},
    },
    moment,
  );
  return record(paid, { action: 'payment_recorded', method, amount, status }, moment);
}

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
  if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
  // Cash on delivery is held by whoever has the parcel, so there must be one.
  if (tenders.some(({ method }) => method === 'cod') && !(order.delivery && order.shippedAt))
    throw new Refusal('notSent');
  const due = balanceOf(order);
  if (due <= 0) throw new Refusal('nothingToCollect');
  const settlement = settle(due, tenders, cashStepFor(file, moment.shop));
  if (settlement.remaining === due) throw new Refusal('paymentShort', { amount: due });
  return {
    file: confirmIfPaid(applySettlement(file, settlement, moment), moment),
    change: settlement.change,
  };
}

/** Says what became of an unverified payment. Money that arrives on a closed order is owed back. */
export function resolvePayment(
  file: OrderFile,
  chargeId: string,
  status: 'succeeded' | 'failed',
  moment: Moment,
): OrderFile {
  const charge = openCharges(file.transactions).find(({ id }) => id === chargeId);
  if (!charge) throw new Refusal('alreadyResolved');
  const resolved = addTransaction(file, { ...charge, status, meta: { resolves: chargeId } }, moment);
  const noted = record(
    resolved,
    { action: 'payment_recorded', method: charge.method, amount: charge.total, status },
    moment,
  );
  return confirmIfPaid(recount(noted, moment), moment);
}
