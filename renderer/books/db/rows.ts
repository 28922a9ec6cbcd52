import { type Tally, TallySum } from '@shared/orders/tallies';
import { type Posting, postingTallies } from '@shared/postings/posting';
import type { Table } from 'dexie';
import { chunksOf } from './chunks';
import { readLocal } from './local';
import type { BackfillTask, BookTables, Chunk, Rows, Stored, TableName } from './schema';
import { changedSums } from './sums';
import { TABLES } from './tables';

export function postingsOf<Name extends TableName>(table: Name, row: Rows[Name]): Posting[] {
  return TABLES[table].sums?.postings?.(row) ?? [];
}

export function sumsOf<Name extends TableName>(table: Name, row: Rows[Name]): Tally[] {
  return [...(TABLES[table].sums?.of?.(row) ?? []), ...postingTallies(table, row.id, postingsOf(table, row))];
}

export function withIndex<Name extends TableName>(table: Name, row: Rows[Name]): Stored<Rows[Name]> {
  const { keys } = TABLES[table];
  return keys ? { ...row, index: keys.of(row) } : row;
}

export function tableOf<Name extends TableName>(
  tables: BookTables,
  name: Name,
): Table<Stored<Rows[Name]>, string> {
  return tables[name] as Table<Stored<Rows[Name]>, string>;
}

/** Writes rows with all that is derived from them. Commands and the journal's replay both write through it. */
export class RowWriter {
  private readonly chunks: Chunk[] = [];
  private readonly summarised = new Map<TableName, Map<string, Rows[TableName] | null>>();
  private readonly counted: { table: TableName; row: Rows[TableName]; sign: 1 | -1 }[] = [];
  private readonly writes: Promise<unknown>[] = [];
  private readonly backfill: Promise<BackfillTask[] | undefined>;

  constructor(private readonly tables: BookTables) {
    this.backfill = readLocal(tables, 'backfill');
    this.send(this.backfill);
  }

  async put<Name extends TableName>(table: Name, rows: readonly Rows[Name][]): Promise<void> {
    if (TABLES[table].sharing === 'append') this.add(table, rows);
    else await this.replace(table, rows);
  }

  /** For rows that may already be stored. In an append-only table, only an erasure replaces rows. */
  async replace<Name extends TableName>(table: Name, rows: readonly Rows[Name][]): Promise<void> {
    await this.subtractSums(
      table,
      rows.map(({ id }) => id),
    );
    this.add(table, rows);
  }

  /** For rows that are not stored yet, or whose old values have already been subtracted from the sums. */
  add<Name extends TableName>(table: Name, rows: readonly Rows[Name][]): void {
    if (TABLES[table].sums) for (const row of rows) this.counted.push({ table, row, sign: 1 });
    for (const row of rows) this.summarise(table, row.id, row);
    this.send(tableOf(this.tables, table).bulkPut(rows.map((row) => withIndex(table, row))));
  }

  async remove(table: TableName, ids: readonly string[]): Promise<void> {
    await this.subtractSums(table, ids);
    for (const id of ids) this.summarise(table, id, null);
    this.send(this.tables[table].bulkDelete([...ids]));
  }

  /** What the rows written so far will add to one sum. */
  pending(id: string): Tally[] {
    const total = new TallySum();
    for (const { table, row, sign } of this.counted)
      total.add(
        sumsOf(table, row).filter((tally) => tally.id === id),
        sign,
      );
    return total.tallies();
  }

  /** Writes the summaries and the sums. Call it once, after the last row. */
  async finish(): Promise<void> {
    for (const [table, rows] of this.summarised) this.chunks.push(...chunksOf(table, [...rows]));
    if (this.chunks.length > 0) this.send(this.tables.summaries.bulkPut(this.chunks));
    const tasks = ((await this.backfill) ?? []).filter(({ part }) => part === 'sums');
    const totals = new Map<TableName, TallySum>();
    for (const { table, row, sign } of this.counted) {
      // A backfill that has not reached this row will count it when it does.
      if (tasks.some((task) => task.table === table && (task.isClearing || row.id > task.after))) continue;
      totals.set(table, (totals.get(table) ?? new TallySum()).add(sumsOf(table, row), sign));
    }
    if (totals.size > 0) this.send(this.tables.sums.bulkPut(await changedSums(this.tables, totals)));
  }

  /** Gives the summaries of what was written. Throws if any write has failed. */
  async written(): Promise<Chunk[]> {
    await Promise.all(this.writes);
    return this.chunks;
  }

  /** Tracks a write without awaiting it. IndexedDB runs a transaction's requests in order, so later reads still see it. */
  private send(write: Promise<unknown>): void {
    write.catch(() => undefined);
    this.writes.push(write);
  }

  private summarise(table: TableName, id: string, row: Rows[TableName] | null): void {
    if (TABLES[table].summary)
      this.summarised.set(table, (this.summarised.get(table) ?? new Map()).set(id, row));
  }

  private async subtractSums(table: TableName, ids: readonly string[]): Promise<void> {
    if (!TABLES[table].sums || ids.length === 0) return;
    for (const row of await tableOf(this.tables, table).bulkGet([...ids]))
      if (row) this.counted.push({ table, row, sign: -1 });
  }
}
