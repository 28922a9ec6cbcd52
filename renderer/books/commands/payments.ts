import { idSchema } from '@shared/input';
import { correctTender as correct } from '@shared/payments/correct';
import * as pay from '@shared/payments/pay';
import { TENDER_METHODS, tendersSchema } from '@shared/payments/tender';
import { MONEY_METHODS, type MoneyMethod } from '@shared/postings/accounts';
import { REFUND_STATUSES, moveRefund as move } from '@shared/refunds/refund';
import { refundOrder as refund } from '@shared/refunds/refundOrder';
import { payoutSchema, refundRequestSchema, stopsSubscriptionSchema } from '@shared/refunds/request';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import { type Ledger } from '../db/ledger';
import { transfersOf } from '../queries/online';
import { changeOrder } from './orderFile';
import { onOrder } from './orders';
import { cashAccountFor } from './shiftCounts';

export const takePayment = command(
  'takePayment',
  onOrder.extend({ tenders: tendersSchema }),
  (ledger, { orderId, tenders }) =>
    changeOrder(ledger, orderId, (file, moment) => pay.takePayment(file, tenders, moment)),
);

export const resolvePayment = command(
  'resolvePayment',
  onOrder.extend({ chargeId: idSchema, status: z.enum(['succeeded', 'failed']) }),
  (ledger, { orderId, chargeId, status }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: pay.resolvePayment(file, chargeId, status, moment),
    })),
);

export async function correctCharge(
  ledger: Ledger,
  orderId: string,
  chargeId: string,
  method: MoneyMethod | null,
): Promise<void> {
  const { tables } = ledger;
  await changeOrder(ledger, orderId, async (file, moment) => {
    const charge = found(file.transactions.find(({ id }) => id === chargeId));
    const transfers = await transfersOf(tables, orderId);
    if (transfers.some((transfer) => transfer.chargeId === chargeId))
      throw new Refusal('cannotCorrect', { context: 'bank' });
    const movesCash = charge.method === 'cash' || method === 'cash';
    const cashAccount = movesCash
      ? (charge.meta.cashAccount ?? (await cashAccountFor(ledger, charge)))
      : undefined;
    return { file: correct(file, { chargeId, method, cashAccount }, moment) };
  });
}

export const correctTender = guarded(
  'refund',
  'correctTender',
  onOrder.extend({ chargeId: idSchema, method: z.enum(MONEY_METHODS).nullable() }),
  (ledger, { orderId, chargeId, method }) => correctCharge(ledger, orderId, chargeId, method),
);

export const expectPayment = command(
  'expectPayment',
  onOrder.extend({ method: z.enum(TENDER_METHODS).nullable() }),
  (ledger, { orderId, method }) =>
    changeOrder(ledger, orderId, (file, moment) => ({ file: pay.expectPaymentBy(file, method, moment) })),
);

export const refundOrder = command(
  'refundOrder',
  onOrder.extend({
    request: refundRequestSchema,
    payout: payoutSchema.prefault({}),
    stopsSubscription: stopsSubscriptionSchema,
  }),
  (ledger, { orderId, request, payout, ...choices }) =>
    changeOrder(ledger, orderId, (file, moment) => refund(file, request, payout, moment), choices),
);

export const moveRefund = guarded(
  'refund',
  'moveRefund',
  onOrder.extend({ refundId: idSchema, status: z.enum(REFUND_STATUSES) }),
  (ledger, { orderId, refundId, status }) =>
    changeOrder(ledger, orderId, (file, moment) => {
      if (file.refunds.some(({ id, provider }) => id === refundId && provider))
        throw new Refusal('gatewayRefund');
      return { file: move(file, refundId, status, moment) };
    }),
);
