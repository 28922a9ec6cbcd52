import { type Minor, sum } from '@shared/money/money';
import type { Job } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import type { GatewayPayment, SavedCard } from '@shared/payments/gatewayPayment';
import { type Transfer, memosIn } from '@shared/payments/transfer';
import { transferMemo } from '@shared/payments/vietqr';
import type { Mode } from '@shared/shop/shop';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { allIn } from './lists';

export function paymentsOf(tables: BookTables, subjectId: string): Promise<GatewayPayment[]> {
  return allIn(tables.gatewayPayments, lists.ofSubject(subjectId));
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
  return rows.filter((transfer) => transfer.mode === mode && memosIn(transfer.content).length === 1);
}

export async function amountOwedOn(tables: BookTables, subjectId: string): Promise<Minor> {
  const order = await tables.orders.get(subjectId);
  if (order) return Math.max(0, balanceOf(order));
  const due = await tables.dueInvoices.get(subjectId);
  return due?.status === 'due' ? due.quote.totals.total : 0;
}

export async function countSync(tables: BookTables, mode: Mode): Promise<{ waiting: number; toSee: number }> {
  const [waiting, ...others] = await Promise.all([
    tables.jobs.where('index').startsWith(lists.jobs('waiting')).count(),
    tables.jobs.where('index').startsWith(lists.jobs('failed')).count(),
    tables.alerts.where('index').startsWith(lists.open(mode)).count(),
    tables.transfers.where('index').startsWith(lists.open(mode)).count(),
  ]);
  return { waiting, toSee: sum(others) };
}
