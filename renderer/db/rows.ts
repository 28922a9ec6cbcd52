import { subscriptionTallies } from '@shared/billing/tallies';
import { sellableVariants } from '@shared/catalogue/product';
import type { Order } from '@shared/orders/order';
import { type Tally, TallySum, combineTallies, orderTallies } from '@shared/orders/tallies';
import { documentSums, pastOrderSums, shipmentSums, transactionSums } from '@shared/reports/sums';
import type { Table } from 'dexie';
import { asUnlisted, withIndex } from './indexes';
import type { BookTables, Rows, Stored, TableName } from './schema';

/** The sums that each row counts towards. Like the index keys they are derived, and are not in the journal. */
const SUMS: { [Name in TableName]?: (row: Rows[Name]) => Tally[] } = {
  orders: orderTallies,
  documents: documentSums,
  transactions: transactionSums,
  shipments: shipmentSums,
  subscriptions: subscriptionTallies,
  pastOrders: pastOrderSums,
  products: (product) => [{ id: CATALOGUE_SUMS, counts: { sellable: sellableVariants(product).length } }],
};

export const CATALOGUE_SUMS = 'catalogue';
export const SUMMED_TABLES = Object.keys(SUMS) as TableName[];

/** Their rows are written once, so there is never an earlier state to take back. */
const APPEND_ONLY: readonly TableName[] = ['documents', 'transactions'];

export function sumsOf<Name extends TableName>(table: Name, row: Rows[Name]): Tally[] {
  return SUMS[table]?.(row) ?? [];
}

export function tableOf<Name extends TableName>(
  tables: BookTables,
  name: Name,
): Table<Stored<Rows[Name]>, string> {
  return tables[name] as Table<Stored<Rows[Name]>, string>;
}

/** Writes rows with all that is derived from them. Commands and the journal's replay both write through it. */
export class RowWriter {
  private readonly changes = new TallySum();
  private readonly writes: Promise<unknown>[] = [];

  constructor(private readonly tables: BookTables) {}

  async put<Name extends TableName>(table: Name, rows: readonly Rows[Name][]): Promise<void> {
    if (!APPEND_ONLY.includes(table))
      await this.takeBack(
        table,
        rows.map(({ id }) => id),
      );
    this.add(table, rows);
  }

  /** For rows that are not stored yet, or whose sums have been taken back. */
  add<Name extends TableName>(table: Name, rows: readonly Rows[Name][]): void {
    for (const row of rows) this.changes.add(sumsOf(table, row), 1);
    this.send(tableOf(this.tables, table).bulkPut(rows.map((row) => withIndex(table, row))));
  }

  /** An order that was never stored. It joins the desk's lists later, with others. */
  addUnlisted(order: Order): void {
    this.changes.add(sumsOf('orders', order), 1);
    this.send(this.tables.orders.bulkPut([asUnlisted(order)]));
  }

  async remove(table: TableName, ids: readonly string[]): Promise<void> {
    await this.takeBack(table, ids);
    this.send(this.tables[table].bulkDelete([...ids]));
  }

  /** The last write. */
  async putSums(): Promise<void> {
    const changed = this.changes.tallies().filter(({ counts }) => Object.keys(counts).length > 0);
    if (changed.length > 0) {
      const stored = await this.tables.sums.bulkGet(changed.map(({ id }) => id));
      this.send(
        this.tables.sums.bulkPut(
          combineTallies([...stored.filter((tally) => tally !== undefined), ...changed]),
        ),
      );
    }
  }

  /** Throws if any write has failed. */
  async written(): Promise<void> {
    await Promise.all(this.writes);
  }

  /** IndexedDB runs a transaction's requests in order, so a later read sees a write that nobody has waited for. */
  private send(write: Promise<unknown>): void {
    write.catch(() => undefined);
    this.writes.push(write);
  }

  private async takeBack<Name extends TableName>(table: Name, ids: readonly string[]): Promise<void> {
    if (!SUMS[table] || ids.length === 0) return;
    for (const row of await tableOf(this.tables, table).bulkGet([...ids]))
      if (row) this.changes.add(sumsOf(table, row), -1);
  }
}
