import { idSchema } from '@shared/input';
import * as pay from '@shared/payments/pay';
import { TENDER_METHODS, tendersSchema } from '@shared/payments/tender';
import { REFUND_STATUSES, moveRefund as move } from '@shared/refunds/refund';
import { refundOrder as refund } from '@shared/refunds/refundOrder';
import { payoutSchema, refundRequestSchema, stopsSubscriptionSchema } from '@shared/refunds/request';
import { Refusal } from '@shared/refusal';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import { changeOrder } from './orderFile';
import { onOrder } from './orders';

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
