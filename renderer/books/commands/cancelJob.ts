import type { Job } from '@shared/online/job';
import { recount } from '@shared/orders/balance';
import { moveRefund } from '@shared/refunds/refund';
import { Refusal, found } from '@shared/refusal';
import { liveShipment, withShipment } from '@shared/shipping/shipment';
import { command } from '../db/command';
import { Ledger } from '../db/ledger';
import { changeOrder } from './orderFile';
import { endJob, onJob } from './outbox';

async function undo(ledger: Ledger, { id, task, subject }: Job): Promise<void> {
  await endJob(ledger, id, 'cancelled');
  if (task.kind === 'refund') {
    await changeOrder(ledger, subject.id, (file, moment) => ({
      file: moveRefund(file, task.refundId, 'cancelled', moment),
    }));
  } else if (task.kind === 'link' || task.kind === 'charge') {
    const payment = found(await ledger.tables.gatewayPayments.get(task.paymentId));
    if (payment.state === 'waiting')
      await ledger.put('gatewayPayments', [{ ...payment, state: 'closed', isWanted: false }]);
  } else if (task.kind === 'book') {
    await changeOrder(ledger, subject.id, (file, moment) => {
      const shipment = found(liveShipment(file));
      return { file: recount(withShipment(file, { ...shipment, booking: undefined }), moment) };
    });
  }
}

/** A refund or charge that was already sent is only flagged here, since money may have moved. The outbox checks first. */
export const cancelJob = command('cancelJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state === 'done' || job.state === 'cancelled') throw new Refusal('alreadyResolved');
  if (job.isSent && (job.task.kind === 'refund' || job.task.kind === 'charge'))
    await ledger.put('jobs', [{ ...job, state: 'waiting', failure: null, isCancelling: true }]);
  else await undo(ledger, job);
});

/** Cancels a job. The outbox calls it once the gateway has confirmed that it has no record of the job. */
export const dropJob = command('dropJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state === 'waiting') await undo(ledger, job);
});
