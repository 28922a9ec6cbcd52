import { record } from '../orders/history';
import type { OrderFile } from '../orders/order';
import type { Moment } from '../shop/moment';
import type { Payment } from './tender';
import { addTransaction } from './transaction';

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
