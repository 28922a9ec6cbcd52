import { idSchema } from '@shared/input';
import type { Job, Subject, SyncAlert, Task } from '@shared/online/job';
import { type GatewayPayment, isUnsettled } from '@shared/payments/gatewayPayment';
import { found } from '@shared/refusal';
import { z } from 'zod';
import { command } from '../db/command';
import { newId } from '../db/ids';
import { Ledger } from '../db/ledger';
import { paymentsOf } from '../queries/online';

/** Stores a job in the command's own transaction. */
export async function enqueue(ledger: Ledger, subject: Subject, task: Task, id = newId()): Promise<void> {
  const job: Job = {
    ...ledger.fact(),
    id,
    subject,
    task,
    state: 'waiting',
    isSent: false,
    isCancelling: false,
    failure: null,
  };
  await ledger.put('jobs', [job]);
}

/** Ends a waiting or failed job. A job that was cancelled in the meantime stays cancelled. */
export async function endJob(
  ledger: Ledger,
  jobId: string | null,
  state: 'done' | 'cancelled',
): Promise<void> {
  const job = jobId === null ? undefined : await ledger.tables.jobs.get(jobId);
  if (job?.state === 'waiting' || job?.state === 'failed')
    await ledger.put('jobs', [{ ...job, state, failure: null }]);
}

type NewAlert = Pick<SyncAlert, 'subject' | 'provider' | 'kind'> &
  Partial<Pick<SyncAlert, 'id' | 'amount' | 'detail'>>;

/** An alert that is given an id is raised only once, however often a provider repeats it. */
export async function raiseAlert(ledger: Ledger, alert: NewAlert): Promise<void> {
  if (alert.id && (await ledger.tables.alerts.get(alert.id))) return;
  await ledger.put('alerts', [{ ...ledger.fact(), amount: 0, detail: '', isOpen: true, ...alert }]);
}

export const onJob = z.object({ jobId: idSchema });

/** Records that a job is about to be sent. Returns false if it was cancelled or has ended, and must not be sent. */
export const startJob = command('startJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state !== 'waiting' || job.isCancelling) return false;
  if (!job.isSent) await ledger.put('jobs', [{ ...job, isSent: true }]);
  return true;
});

export const finishJob = command('finishJob', onJob, (ledger, { jobId }) => endJob(ledger, jobId, 'done'));

export const failJob = command(
  'failJob',
  onJob.extend({ code: z.enum(['unauthorised', 'refused', 'notConnected']), detail: z.string() }),
  async (ledger, { jobId, ...failure }) => {
    const job = found(await ledger.tables.jobs.get(jobId));
    if (job.state === 'waiting') await ledger.put('jobs', [{ ...job, state: 'failed', failure }]);
  },
);

export const retryJob = command('retryJob', onJob, async (ledger, { jobId }) => {
  const job = found(await ledger.tables.jobs.get(jobId));
  if (job.state === 'failed') await ledger.put('jobs', [{ ...job, state: 'waiting', failure: null }]);
});

export const closeAlert = command(
  'closeAlert',
  z.object({ alertId: z.string() }),
  async (ledger, { alertId }) =>
    ledger.put('alerts', [{ ...found(await ledger.tables.alerts.get(alertId)), isOpen: false }]),
);

/** Withdraws a subject's open payment requests. Money that a gateway collects anyway is still recorded. */
export async function withdrawPayments(
  ledger: Ledger,
  subjectId: string,
  keep: (payment: GatewayPayment) => boolean,
): Promise<void> {
  for (const payment of await paymentsOf(ledger.tables, subjectId)) {
    if (!isUnsettled(payment) || !payment.isWanted || keep(payment)) continue;
    await ledger.put('gatewayPayments', [{ ...payment, isWanted: false }]);
    if (payment.cardId === null)
      await enqueue(ledger, payment.subject, {
        kind: 'closeLink',
        provider: payment.provider,
        paymentId: payment.id,
      });
  }
}
