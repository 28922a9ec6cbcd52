import { record } from '../orders/history';
import type { OrderFile } from '../orders/order';
import type { Moment } from '../shop/moment';
import type { Payment } from './tender';
import { type TransactionDetails, addTransaction } from './transaction';

/** Adds a transaction for money that came in, or failed to, and notes it in the order's history. */
export function addCharge(file: OrderFile, charge: TransactionDetails, moment: Moment): OrderFile {
  const { method, total: amount, status } = charge;
  return record(
    addTransaction(file, charge, moment),
    { action: 'payment_recorded', method, amount, status },
    moment,
  );
}

export function addPayment(file: OrderFile, payment: Payment, moment: Moment): OrderFile {
  const { method, amount: total, cardBrand, cardLast4, reference: vendorChargeId, change } = payment;
  const status = payment.unverified ? 'pending' : 'succeeded';
  const meta = change > 0 ? { change } : {};
  return addCharge(
    file,
    { type: 'charge', method, status, total, cardBrand, cardLast4, vendorChargeId, meta },
    moment,
  );
}
