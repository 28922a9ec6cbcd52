import { type Tally, combineTallies } from '@shared/orders/tallies';
import { Refusal } from '@shared/refusal';
import { type BookTables, type Sum, type TableName, readLocal } from './schema';

/** The sums, for reading. It refuses while a backfill is still adding them up, so a part never passes for the whole. */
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
  // Most sums have one share. IndexedDB stores an object once, however often a row refers to it.
  const total =
    kept.length === 1 ? kept[0]?.[1] : combineTallies(kept.map(([, counts]) => ({ id, counts })))[0]?.counts;
  return { id, counts: total ?? {}, shares: Object.fromEntries(kept) };
}

/** The stored sums that some changes touch, with the changes added. */
export async function changedSums(
  tables: BookTables,
  changes: readonly (readonly [TableName, Tally])[],
): Promise<Sum[]> {
  const ids = [...new Set(changes.map(([, { id }]) => id))];
  const stored = await tables.sums.bulkGet(ids);
  const sums = new Map(ids.map((id, index) => [id, stored[index]]));
  for (const [table, change] of changes) {
    const { id } = change;
    const sum = sums.get(id) ?? { id, counts: {}, shares: {} };
    const [share] = combineTallies([{ id, counts: sum.shares[table] ?? {} }, change]);
    sums.set(id, withShare(sum, table, share?.counts ?? {}));
  }
  return [...sums.values()].filter((sum) => sum !== undefined);
}
