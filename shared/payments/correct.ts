import { recount } from '../orders/balance';
import { record } from '../orders/history';
import { type OrderFile, withOrder } from '../orders/order';
import { MONEY_METHODS, type MoneyMethod } from '../postings/accounts';
import { Refusal } from '../refusal';
import type { Moment } from '../shop/moment';
import { type Transaction, addTransaction, standingCharges } from './transaction';

/** The payments that staff entered by hand, and that no refund has drawn on. */
export function correctableCharges({
  transactions,
  refunds,
}: Pick<OrderFile, 'transactions' | 'refunds'>): Transaction[] {
  return standingCharges(transactions).filter(
    ({ id, provider, method }) =>
      provider === 'manual' &&
      MONEY_METHODS.some((other) => other === method) &&
      refunds.every(
        ({ chargeId, status }) => chargeId !== id || status === 'failed' || status === 'cancelled',
      ),
  );
}

/** A payment can be corrected to unpaid only on an ordinary order with a customer to owe it, and no due invoice. */
export function canBeUnpaid({ order }: Pick<OrderFile, 'order'>): boolean {
  return order.customer !== null && order.type === 'payment' && !order.dueNumber;
}

export interface Correction {
  chargeId: string;
  /** Null if nothing was paid. */
  method: MoneyMethod | null;
  cashAccount: Transaction['meta']['cashAccount'];
}

/** Reverses a payment and books it again with the right method. The invoice stays as it was issued. */
export function correctTender(
  file: OrderFile,
  { chargeId, method, cashAccount }: Correction,
  moment: Moment,
): OrderFile {
  const charge = correctableCharges(file).find(({ id }) => id === chargeId);
  if (!charge || charge.method === method) throw new Refusal('cannotCorrect', { number: file.order.number });
  if (method === null && !canBeUnpaid(file)) throw new Refusal('cannotCorrect', { context: 'unpaid' });
  const add = (
    to: OrderFile,
    way: Transaction['method'],
    total: number,
    meta: Transaction['meta'],
  ): OrderFile =>
    addTransaction(
      to,
      {
        type: 'charge',
        status: 'succeeded',
        method: way,
        total,
        cardBrand: '',
        cardLast4: '',
        vendorChargeId: '',
        meta: { ...meta, ...(way === 'cash' && cashAccount && { cashAccount }) },
      },
      moment,
    );
  const reversed = add(file, charge.method, -charge.total, { reverses: chargeId });
  const corrected = method
    ? add(reversed, method, charge.total, { slip: charge.meta.slip })
    : withOrder(reversed, { paidAt: null });
  const event = {
    action: 'tender_corrected',
    from: charge.method,
    to: method,
    amount: charge.total,
  } as const;
  return recount(record(corrected, event, moment), moment);
}
