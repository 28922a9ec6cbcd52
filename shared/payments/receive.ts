import type { Minor } from '../money/money';
import { recount } from '../orders/balance';
import { confirmIfPaid } from '../orders/move';
import type { OrderFile } from '../orders/order';
import type { Moment } from '../shop/moment';
import { addCharge } from './addPayment';
import type { PaymentMethod } from './tender';
import type { Transaction } from './transaction';

/** Money that a provider has confirmed. */
export interface Receipt {
  provider: Exclude<Transaction['provider'], 'manual'>;
  method: PaymentMethod;
  amount: Minor;
  vendorChargeId: string;
  /** The link or charge that it came through. */
  vendorPaymentId?: string;
  cardBrand?: string;
  cardLast4?: string;
}

/** Books money whatever the order's state, since it has arrived. What is not owed shows as a refund due. */
export function receiveMoney(
  file: OrderFile,
  receipt: Receipt,
  status: 'succeeded' | 'failed',
  moment: Moment,
): OrderFile {
  const {
    provider,
    method,
    amount,
    vendorChargeId,
    vendorPaymentId,
    cardBrand = '',
    cardLast4 = '',
  } = receipt;
  const meta = vendorPaymentId ? { vendorPaymentId } : {};
  const details = { provider, method, status, total: amount, vendorChargeId, cardBrand, cardLast4, meta };
  const paid = addCharge(file, { type: 'charge', ...details }, moment);
  return confirmIfPaid(recount(paid, moment), moment);
}
