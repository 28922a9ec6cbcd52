import { type Tally, type TallySum, combineTallies } from '@shared/orders/tallies';
import { Refusal } from '@shared/refusal';
import { readLocal } from './local';
import type { BookTables, Sum, TableName } from './schema';

/** The sums table, for reading. It is refused during a backfill, so that a partial total is never shown. */
export async function completeSums(tables: BookTables): Promise<BookTables['sums']> {
  const tasks = (await readLocal(tables, 'backfill')) ?? [];
  if (tasks.some(({ part }) => part === 'sums')) throw new Refusal('stillUpdating');
  return tables.sums;
}

/** A sum with one table's share of it replaced. */
export function withShare({ id, shares }: Sum, table: TableName, share: Tally['counts']): Sum {
  const kept = Object.entries({ ...shares, [table]: share }).filter(
    ([, counts]) => Object.keys(counts).length > 0,
  );
  // Most sums have one share. Reusing its object as the total saves space, because IndexedDB stores it only once.
  const total =
    kept.length === 1 ? kept[0]?.[1] : combineTallies(kept.map(([, counts]) => ({ id, counts })))[0]?.counts;
  return { id, counts: total ?? {}, shares: Object.fromEntries(kept) };
}

/** The stored sums that change when each table adds some tallies to its share. */
export async function changedSums(
  tables: BookTables,
  added: ReadonlyMap<TableName, TallySum>,
): Promise<Sum[]> {
  const changes = [...added]
    .flatMap(([table, total]) => total.tallies().map((change) => ({ table, change })))
    .filter(({ change }) => Object.keys(change.counts).length > 0);
  const stored = await tables.sums.bulkGet(changes.map(({ change }) => change.id));
  const sums = new Map<string, Sum>();
  for (const [index, { table, change }] of changes.entries()) {
    const { id } = change;
    const sum = sums.get(id) ?? stored[index] ?? { id, counts: {}, shares: {} };
    const [share] = combineTallies([{ id, counts: sum.shares[table] ?? {} }, change]);
    sums.set(id, withShare(sum, table, share?.counts ?? {}));
  }
  return [...sums.values()];
}

/** A `catch` handler for work that can do without a sum while the sums are being backfilled. */
export function unlessUpdating(error: unknown): null {
  if (error instanceof Refusal && error.code === 'stillUpdating') return null;
  throw error;
}
