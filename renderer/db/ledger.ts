import { type Series, formatNumber, seriesId } from '@shared/documents/series';
import type { JournalEntry } from '@shared/journal/entry';
import { Refusal } from '@shared/refusal';
import type { Actor, Fact, Moment } from '@shared/shop/moment';
import type { Instant } from '@shared/time/days';
import { v7 as uuid } from 'uuid';
import { withIndex } from './indexes';
import type { BookTables, Rows, Stored, TableName } from './schema';

export const newId = (): string => uuid();

export interface Occasion {
  commandId: string;
  till: string;
  at: Instant;
  actor: Actor;
}

/** A command's view of its transaction. It writes only through here, so the journal misses nothing. */
export class Ledger {
  /** The last state of each row touched; null for one removed. */
  private readonly touched = new Map<TableName, Map<string, { id: string } | null>>();
  private readonly advanced = new Map<string, Series>();

  constructor(
    readonly tables: BookTables,
    readonly occasion: Occasion,
  ) {}

  async put<Name extends TableName>(table: Name, rows: readonly Stored<Rows[Name]>[]): Promise<void> {
    if (rows.length === 0) return;
    const plain = rows.map((row) => {
      const copy = { ...row };
      delete copy.index;
      return copy;
    });
    for (const row of plain) this.touchedIn(table).set(row.id, row);
    await this.tables[table].bulkPut(plain.map((row) => withIndex(table, row)));
  }

  async remove(table: TableName, ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    for (const id of ids) this.touchedIn(table).set(id, null);
    await this.tables[table].bulkDelete([...ids]);
  }

  /** Loads what the rules need. Numbers that they take are saved with the command, or not at all. */
  async moment(): Promise<Moment> {
    const { at, actor, till: tillId } = this.occasion;
    const [shop, till, stored] = await Promise.all([
      this.tables.shop.get('shop'),
      this.tables.tills.get(tillId),
      this.tables.series.where('id').startsWith(tillId).toArray(),
    ]);
    if (!shop || !till) throw new Refusal('notSetUp');
    const takeNumber: Moment['takeNumber'] = (kind, mode) => {
      const id = seriesId(till, kind, mode);
      const sequence = ((this.advanced.get(id) ?? stored.find((series) => series.id === id))?.last ?? 0) + 1;
      this.advanced.set(id, { id, last: sequence });
      return { sequence, number: formatNumber(till, kind, mode, sequence) };
    };
    return { at, actor, till: tillId, shop, newId, takeNumber };
  }

  /** What a record made by this command starts from. */
  fact(): Fact {
    const { till, at, actor } = this.occasion;
    return { id: newId(), till, at, actor };
  }

  async close(): Promise<JournalEntry['writes']> {
    await this.put('series', [...this.advanced.values()]);
    return [...this.touched].map(([table, rows]) => ({
      table,
      put: [...rows.values()].filter((row) => row !== null),
      remove: [...rows].filter(([, row]) => row === null).map(([id]) => id),
    }));
  }

  private touchedIn(table: TableName): Map<string, { id: string } | null> {
    const rows = this.touched.get(table) ?? new Map<string, { id: string } | null>();
    this.touched.set(table, rows);
    return rows;
  }
}
