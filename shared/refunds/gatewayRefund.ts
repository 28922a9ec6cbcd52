import type { RefundReport, Reversal } from '../online/reports';
import { recount } from '../orders/balance';
import { closeIfRefunded } from '../orders/move';
import type { OrderFile } from '../orders/order';
import { isClosed } from '../orders/status';
import { type Transaction, addTransaction } from '../payments/transaction';
import { found } from '../refusal';
import { type Moment, newFact } from '../shop/moment';
import { applyCredit, creditForAmount } from './credit';
import { REFUND_MOVES, type Refund, bookRefund } from './refund';
import { payBackLimit } from './refundOrder';

/** Applies the gateway's status for a refund. One that fails after it succeeded is owed to the customer again. */
export function followRefund(
  file: OrderFile,
  refundId: string,
  { status, vendorRefundId }: Pick<RefundReport, 'status' | 'vendorRefundId'>,
  moment: Moment,
): OrderFile {
  const refund = found(file.refunds.find(({ id }) => id === refundId));
  const isUndone = refund.status === 'completed' && status === 'failed';
  if (!isUndone && !REFUND_MOVES[refund.status].includes(status)) return file;

  const booked = bookRefund(file, { ...refund, status, vendorRefundId, updatedAt: moment.at }, moment);
  if (!isUndone) return closeIfRefunded(recount(booked, moment), refund.reason, moment);

  const paidOut = found(file.transactions.find(({ meta }) => meta.refundId === refundId));
  return recount(addTransaction(booked, { ...paidOut, total: -paidOut.total }, moment), moment);
}

/** Books a refund made at the gateway, outside Tillbook. Any part that was not already owed gets a credit note. */
export function bookOutsideRefund(
  file: OrderFile,
  charge: Transaction,
  reversal: Reversal,
  moment: Moment,
): OrderFile {
  const { order } = file;
  const { amount, vendorRefundId, status } = reversal;
  const forgiven =
    order.invoice && !isClosed(order.status)
      ? Math.min(amount - payBackLimit(order), order.totals.total - order.credited)
      : 0;
  const credited = forgiven > 0 ? applyCredit(file, creditForAmount(file, forgiven), '', moment) : file;
  const refund: Refund = {
    ...newFact(moment),
    orderId: order.id,
    chargeId: charge.id,
    method: charge.method,
    provider: 'stripe',
    vendorRefundId,
    amount,
    type: amount === order.paid ? 'full' : 'partial',
    status,
    reason: '',
    creditNoteNumber: forgiven > 0 ? (credited.documents.at(-1)?.number ?? null) : null,
    updatedAt: moment.at,
  };
  return closeIfRefunded(recount(bookRefund(credited, refund, moment), moment), '', moment);
}
