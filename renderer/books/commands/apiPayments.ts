import type { ApiMethod } from '@shared/api/schemas';
import { bookDoorMoney } from '@shared/cod/doorMoney';
import { roundToStep } from '@shared/money/money';
import { balanceOf, recount, refundableOf } from '@shared/orders/balance';
import { confirmIfPaid } from '@shared/orders/move';
import { type OrderFile, withOrder } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { addCharge } from '@shared/payments/addPayment';
import { correctableCharges } from '@shared/payments/correct';
import { applySettlement, cashStepFor, expectPaymentBy, takePayment } from '@shared/payments/pay';
import { type PaymentMethod, TENDER_METHODS, plainTender } from '@shared/payments/tender';
import { Refusal, found } from '@shared/refusal';
import { doorMoneyHeld, liveShipment } from '@shared/shipping/shipment';
import type { Ledger } from '../db/ledger';
import { readOrderFile } from '../queries/orderFile';
import { changeOrder } from './orderFile';
import { correctCharge } from './payments';

// Payment status is derived from an order's transactions, so the API sets it by recording the matching transactions.

export function methodOf<Named extends ApiMethod>(named: Named): Exclude<Named, 'vietqr'> | 'bank_transfer' {
  return named === 'vietqr' ? 'bank_transfer' : (named as Exclude<Named, 'vietqr'>);
}

export function withMethodName(file: OrderFile, named: ApiMethod | undefined): OrderFile {
  const isVietQr = named === 'vietqr';
  return named && isVietQr !== Boolean(file.order.isVietQr) ? withOrder(file, { isVietQr }) : file;
}

export async function expectMethod(ledger: Ledger, orderId: string, named: ApiMethod): Promise<void> {
  await changeOrder(ledger, orderId, (file, moment) => ({
    file: expectPaymentBy(withMethodName(file, named), methodOf(named), moment),
  }));
}

/** Records the balance as paid, by the named method or else by the order's expected method. */
export async function markPaid(ledger: Ledger, orderId: string, named: ApiMethod | undefined): Promise<void> {
  await changeOrder(ledger, orderId, (before, moment) => {
    const shipment = liveShipment(before);
    // Delivery recorded the label's amount as collected in cash, but the caller says that it was paid another way.
    const isOtherwise =
      named && named !== 'cod' && shipment?.cod.remittedAt === null && balanceOf(before.order) === 0;
    const unpaid = isOtherwise ? bookDoorMoney(before, -doorMoneyHeld(shipment), moment) : before;
    const balance = balanceOf(unpaid.order);
    if (
      balance <= 0 &&
      isClosed(unpaid.order.status) &&
      refundableOf(unpaid.order) === 0 &&
      unpaid.order.totals.total > 0
    )
      throw new Refusal('paymentStatusFixed');
    if (balance <= 0) return { file: unpaid };
    const file = withMethodName(unpaid, named);
    const expected = [...TENDER_METHODS, 'momo' as const].find((own) => own === file.order.expectedMethod);
    const method = named ? methodOf(named) : (expected ?? 'cash');
    // The caller may ship outside Tillbook, so accept cash on delivery even if no parcel is recorded as sent.
    if (method === 'cod' && !named)
      return { file: confirmIfPaid(bookDoorMoney(file, balance, moment), moment) };
    if (method === 'momo') {
      const payments = [{ ...plainTender('card', balance), method, change: 0 }];
      const paid = applySettlement(file, { payments, rounding: 0, change: 0, remaining: 0 }, moment);
      return { file: confirmIfPaid(paid, moment) };
    }
    const step = method === 'cash' ? cashStepFor(file, moment.shop) : 0;
    return takePayment(file, [plainTender(method, roundToStep(balance, step))], moment);
  });
}

/** Notes that a payment was tried and failed. Only an open order with nothing paid can have that status. */
export async function markFailed(
  ledger: Ledger,
  orderId: string,
  named: ApiMethod | undefined,
): Promise<void> {
  await changeOrder(ledger, orderId, (file, moment) => {
    const { order } = file;
    if (order.paymentStatus === 'failed') return { file };
    if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
    const method: PaymentMethod = named ? methodOf(named) : (order.expectedMethod ?? 'bank_transfer');
    const details = { cardBrand: '', cardLast4: '', vendorChargeId: '', meta: {} };
    const charge = { ...details, type: 'charge', status: 'failed', method, total: balanceOf(order) } as const;
    const failed = recount(addCharge(file, charge, moment), moment);
    if (failed.order.paymentStatus !== 'failed') throw new Refusal('paymentStatusFixed');
    return { file: failed };
  });
}

/** Reverses the payments that were entered by hand, and clears a failed payment status. */
export async function markPending(ledger: Ledger, orderId: string): Promise<void> {
  const charges = correctableCharges(found(await readOrderFile(ledger.tables, orderId)));
  for (const { id } of charges) await correctCharge(ledger, orderId, id, null);
  await changeOrder(ledger, orderId, (before, moment) => {
    const { paymentStatus, expectedMethod } = before.order;
    const changes = {
      ...(paymentStatus === 'failed' && { clearedFailure: before.transactions.at(-1)?.id }),
      ...(charges[0] && !expectedMethod && { expectedMethod: charges[0].method }),
    };
    const file = Object.keys(changes).length > 0 ? recount(withOrder(before, changes), moment) : before;
    if (file.order.paymentStatus !== 'pending') throw new Refusal('paymentStatusFixed');
    return { file };
  });
}
