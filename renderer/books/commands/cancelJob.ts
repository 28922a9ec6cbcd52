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

/** Money that may already have moved is not written off here. The outbox asks the gateway first. */
export const cancelJob = command('cancelJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state === 'done' || job.state === 'cancelled') throw new Refusal('alreadyResolved');
  if (job.isSent && (job.task.kind === 'refund' || job.task.kind === 'charge'))
    await ledger.put('jobs', [{ ...job, state: 'waiting', failure: null, isCancelling: true }]);
  else await undo(ledger, job);
});

/** For the outbox, once the gateway has said that it knows nothing of the job. */
export const dropJob = command('dropJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state === 'waiting') await undo(ledger, job);
});
