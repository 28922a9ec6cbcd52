import type { RefundCall } from '@shared/online/calls';
import { type Job, laneOf } from '@shared/online/job';
import type { PaymentReport } from '@shared/online/reports';
import type { GatewayPayment } from '@shared/payments/gatewayPayment';
import type { Refund } from '@shared/refunds/refund';
import { found } from '@shared/refusal';
import type { Instant } from '@shared/time/days';
import { recordBooking, recordParcelCancelled } from '../books/commands/booking';
import { dropJob } from '../books/commands/cancelJob';
import { recordRefund } from '../books/commands/gatewayRefunds';
import { recordPayment } from '../books/commands/gateways';
import { finishJob, startJob } from '../books/commands/outbox';
import { BY_SYSTEM, Books } from '../books/db/books';
import { nextJobs } from '../books/queries/online';
import { readRow, readShop } from '../books/queries/rows';
import type { Online } from '../host/online';
import { withListedWard } from '../host/wards';
import type { Work } from './work';

export async function refundCall({ db }: Books, refund: Refund): Promise<RefundCall> {
  const { vendorChargeId, currency, meta } = found(await readRow(db, 'transactions', refund.chargeId));
  const { number } = found(await readRow(db, 'orders', refund.orderId));
  return {
    reference: refund.id,
    amount: refund.amount,
    currency,
    description: number,
    vendorChargeId,
    vendorPaymentId: meta.vendorPaymentId ?? '',
  };
}

/**
 * Prevents a double charge or refund. It looks the reference up at the provider, and sends only if it is unknown
 * there and still wanted.
 */
async function atMostOnce<Report>(
  books: Books,
  { id: jobId }: Job,
  steps: { find(): Promise<Report | null>; send(): Promise<Report>; isWanted?(): Promise<boolean> },
): Promise<Report | null> {
  const known = await steps.find();
  if (known) return known;
  if (((await steps.isWanted?.()) ?? true) && (await books.run(startJob, { jobId }, BY_SYSTEM)))
    return steps.send();
  await books.run(dropJob, { jobId }, BY_SYSTEM);
  return null;
}

async function sendPaymentJob(
  books: Books,
  job: Job,
  paymentId: string,
  online: Online,
  now: () => Instant,
): Promise<PaymentReport | null> {
  const read = async (): Promise<GatewayPayment> =>
    found(await readRow(books.db, 'gatewayPayments', paymentId));
  const { provider, amount, currency, subject, cardId, savesCardFor, isWanted, vendorId, state, notAfter } =
    await read();
  const { name } = await readShop(books.db);
  const asked = { reference: paymentId, amount, currency, description: `${name} ${subject.label}` };

  if (cardId) {
    const { vendorCustomerId, vendorCardId } = found(await readRow(books.db, 'cards', cardId));
    const charge = { ...asked, vendorCustomerId, vendorCardId };
    return atMostOnce(books, job, {
      find: () => online('findCharge', { charge }),
      send: () => online('sendCharge', { charge }),
      isWanted: async () => (!notAfter || now() <= notAfter) && (await read()).isWanted,
    });
  }
  if (state === 'open') return online('readPayment', { provider, vendorId, isWanted });
  if (state !== 'waiting' || !isWanted) return { vendorId, state: 'closed' };
  return online('createLink', { provider, link: { ...asked, savesCard: savesCardFor !== null } });
}

async function perform(books: Books, job: Job, online: Online, now: () => Instant): Promise<void> {
  const { id: jobId, task, subject } = job;
  switch (task.kind) {
    case 'book': {
      const request = { provider: task.provider, parcel: await withListedWard(task.parcel, books.host) };
      if (!(await books.run(startJob, { jobId }, BY_SYSTEM))) return;
      return books.run(recordBooking, { jobId, ...(await online('bookParcel', request)) }, BY_SYSTEM);
    }
    case 'cancelParcel': {
      const { provider, reference } = task;
      return books.run(
        recordParcelCancelled,
        { jobId, ...(await online('cancelParcel', { provider, reference })) },
        BY_SYSTEM,
      );
    }
    case 'link':
    case 'charge':
    case 'closeLink': {
      const report = await sendPaymentJob(books, job, task.paymentId, online, now);
      if (report)
        await books.run(
          recordPayment,
          { jobId, paymentId: task.paymentId, report },
          { ...BY_SYSTEM, at: now() },
        );
      return;
    }
    case 'refund': {
      const { provider, refundId } = task;
      const refund = await refundCall(books, found(await readRow(books.db, 'refunds', refundId)));
      const report = await atMostOnce(books, job, {
        find: () => online('findRefund', { provider, refund }),
        send: () => online('sendRefund', { provider, refund }),
      });
      if (report) await books.run(recordRefund, { jobId, orderId: subject.id, refundId, report }, BY_SYSTEM);
      return;
    }
    case 'mail': {
      const { composeEmail } = await import('./emails');
      await online('sendMail', { email: await composeEmail(books, job, task) });
      return books.run(finishJob, { jobId }, BY_SYSTEM);
    }
  }
}

export async function jobWork(books: Books, clock: () => number): Promise<Work[]> {
  return (await nextJobs(books.db, books.till)).map((job) => ({
    key: job.id,
    jobId: job.id,
    lane: laneOf(job),
    provider: job.task.provider,
    mode: job.subject.mode,
    run: (online) => perform(books, job, online, () => new Date(clock()).toISOString()),
  }));
}
