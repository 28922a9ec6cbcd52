import { idSchema } from '@shared/input';
import { type AlertKind, orderSubject } from '@shared/online/job';
import { type Reversal, refundReportSchema, reversalSchema } from '@shared/online/reports';
import { succeededCharges } from '@shared/payments/transaction';
import { bookOutsideRefund, followRefund } from '@shared/refunds/gatewayRefund';
import { found } from '@shared/refusal';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { command } from '../db/command';
import { Ledger } from '../db/ledger';
import { changeOrder } from './orderFile';
import { endJob, raiseAlert } from './outbox';

async function follow(
  ledger: Ledger,
  orderId: string,
  refundId: string,
  report: z.output<typeof refundReportSchema>,
): Promise<void> {
  await changeOrder(ledger, orderId, async (before, moment) => {
    const file = followRefund(before, refundId, report, moment);
    const { provider, amount } = found(file.refunds.find(({ id }) => id === refundId));
    if (file !== before && provider && report.status === 'failed')
      await raiseAlert(ledger, {
        subject: orderSubject(file.order),
        provider,
        kind: 'refundFailed',
        amount,
        detail: report.reason,
      });
    return { file };
  });
}

export const recordRefund = command(
  'recordRefund',
  z.object({
    orderId: idSchema,
    refundId: idSchema,
    jobId: idSchema.nullable().default(null),
    report: refundReportSchema,
  }),
  async (ledger, { orderId, refundId, jobId, report }) => {
    await endJob(ledger, jobId, 'done');
    await follow(ledger, orderId, refundId, report);
  },
);

const DISPUTE_NEWS = { processing: 'disputeOpened', completed: 'disputeLost', failed: 'disputeWon' } as const;

async function bookReversal(ledger: Ledger, mode: Mode, reversal: Reversal): Promise<void> {
  const { kind, status, amount, vendorChargeId, vendorRefundId, reference } = reversal;
  const charges = await ledger.tables.transactions.where({ vendorChargeId }).toArray();
  const charge = succeededCharges(charges).find((row) => row.provider === 'stripe' && row.mode === mode);
  // The Stripe account may also serve a website, so ignore payments that Tillbook did not take.
  if (!charge) return;

  const { orderId } = charge;
  const subject = orderSubject(found(await ledger.tables.orders.get(orderId)));
  const tell = (news: AlertKind): Promise<void> =>
    raiseAlert(ledger, { id: `${vendorRefundId}|${news}`, subject, provider: 'stripe', kind: news, amount });
  if (kind === 'dispute') await tell(DISPUTE_NEWS[status]);

  const refunds = await ledger.tables.refunds.where({ orderId }).toArray();
  const known = refunds.find(
    (refund) =>
      refund.vendorRefundId === vendorRefundId || (refund.id === reference && refund.status === 'pending'),
  );
  if (known) return follow(ledger, orderId, known.id, reversal);
  if (status === 'failed' || (kind === 'dispute' && status === 'processing')) return;
  await changeOrder(ledger, orderId, (file, moment) => ({
    file: bookOutsideRefund(file, charge, reversal, moment),
  }));
  if (kind === 'refund') await tell('outsideRefund');
}

/** Brings the books in line with Stripe's list of refunds and disputes. */
export const recordReversals = command(
  'recordReversals',
  z.object({ mode: z.enum(['live', 'test']), reversals: z.array(reversalSchema) }),
  async (ledger, { mode, reversals }) => {
    for (const reversal of reversals) if (reversal.vendorChargeId) await bookReversal(ledger, mode, reversal);
  },
);
