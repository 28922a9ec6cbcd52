import { type Minor, sum } from '@shared/money/money';
import { type Job, type JobState, type SyncAlert, laneOf } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { type GatewayPayment, type SavedCard, isUnsettled } from '@shared/payments/gatewayPayment';
import { type Transfer, memosIn } from '@shared/payments/transfer';
import { transferMemo } from '@shared/payments/vietqr';
import type { Mode } from '@shared/shop/shop';
import { heldHere, subjectOf } from '../db/holds';
import { lists } from '../db/indexes';
import { tableOf } from '../db/rows';
import type { BookTables, Rows } from '../db/schema';
import { countEInvoices } from './eInvoices';
import { type Page, type Paging, allIn, readList } from './lists';

export function paymentsOf(tables: BookTables, subjectId: string): Promise<GatewayPayment[]> {
  return allIn(tables.gatewayPayments, lists.ofSubject(subjectId));
}

/** Whether a saved card is being charged, and the outcome is not known yet. */
export async function isBeingCharged(tables: BookTables, subjectId: string): Promise<boolean> {
  return (await paymentsOf(tables, subjectId)).some(
    (payment) => payment.cardId !== null && isUnsettled(payment),
  );
}

export async function openLinkOf(tables: BookTables, subjectId: string): Promise<string | null> {
  return (
    (await paymentsOf(tables, subjectId)).findLast(
      ({ state, isWanted, url }) => state === 'open' && isWanted && url,
    )?.url ?? null
  );
}

export function jobsOf(tables: BookTables, subjectId: string): Promise<Job[]> {
  return allIn(tables.jobs, lists.ofSubject(subjectId));
}

/** A customer's cards, the newest first. */
export async function cardsOf(tables: BookTables, customerId: string, mode: Mode): Promise<SavedCard[]> {
  return (await tables.cards.where({ customerId }).toArray())
    .filter((card) => card.mode === mode)
    .toReversed();
}

/** The transfers in the inbox that bear the memo of an order or a cart. */
export async function transfersAwaiting(
  tables: BookTables,
  subjectId: string,
  mode: Mode,
): Promise<Transfer[]> {
  const rows = await tables.transfers
    .where('index')
    .equals(lists.codes + transferMemo(subjectId))
    .toArray();
  return rows.filter(
    (transfer) => transfer.mode === mode && !transfer.otherAccount && memosIn(transfer.content).length === 1,
  );
}

export async function amountOwedOn(tables: BookTables, subjectId: string): Promise<Minor> {
  const order = await tables.orders.get(subjectId);
  if (order) return Math.max(0, balanceOf(order));
  const due = await tables.dueInvoices.get(subjectId);
  return due?.status === 'due' ? due.quote.totals.total : 0;
}

export async function countSync(tables: BookTables, mode: Mode): Promise<{ waiting: number; toSee: number }> {
  const [jobs, eInvoices, ...others] = await Promise.all([
    countJobs(tables, 'waiting'),
    countEInvoices(tables, mode, 'waiting'),
    countJobs(tables, 'failed'),
    countEInvoices(tables, mode, 'refused'),
    tables.alerts.where('index').startsWith(lists.open(mode)).count(),
    tables.transfers.where('index').startsWith(lists.open(mode)).count(),
  ]);
  return { waiting: jobs + eInvoices, toSee: sum(others) };
}

/** The transfers that have been booked to an order or a due invoice. */
export function transfersOf(tables: BookTables, subjectId: string): Promise<Transfer[]> {
  return allIn(tables.transfers, lists.ofSubject(subjectId));
}

/** The inbox: transfers that match no order, newest first. */
export function listUnmatchedTransfers(
  tables: BookTables,
  mode: Mode,
  paging: Paging,
): Promise<Page<Transfer>> {
  return readList(tables.transfers, { list: lists.open(mode), descending: true, ...paging });
}

export function openAlerts(tables: BookTables, mode: Mode): Promise<SyncAlert[]> {
  return allIn(tables.alerts, lists.open(mode));
}

/** The payments, refunds or shipments whose provider is still polled for news. */
export function polledRows<Name extends 'gatewayPayments' | 'refunds' | 'shipments'>(
  tables: BookTables,
  table: Name,
): Promise<Rows[Name][]> {
  return allIn(tableOf(tables, table), lists.watched);
}

export function jobsIn(tables: BookTables, state: 'waiting' | 'failed'): Promise<Job[]> {
  return allIn(tables.jobs, lists.jobs(state));
}

/** Finished jobs come newest first, and the others oldest first. */
export function listJobs(tables: BookTables, state: JobState, paging: Paging): Promise<Page<Job>> {
  return readList(tables.jobs, { list: lists.jobs(state), descending: state === 'done', ...paging });
}

export function countJobs(tables: BookTables, state: JobState): Promise<number> {
  return tables.jobs.where('index').startsWith(lists.jobs(state)).count();
}

/** The first waiting job of each lane, if this till holds its subject. A failed job has left its lane and blocks nothing. */
export async function nextJobs(tables: BookTables, till: string): Promise<Job[]> {
  const firsts = new Map<string, Job>();
  for (const job of await jobsIn(tables, 'waiting'))
    if (!firsts.has(laneOf(job))) firsts.set(laneOf(job), job);
  return heldHere(tables, till, [...firsts.values()], (job) => subjectOf('jobs', job) ?? '');
}
