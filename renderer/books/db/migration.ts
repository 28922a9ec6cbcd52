import { DATABASE_VERSION } from './database';
import { LINES_KEPT, commandRowsIn } from './ownLines';
import { withIndex } from './rows';
import type { TableName, Tables } from './schema';

/**
 * The tables whose stored keys, in a version 2 database, already include version 1 of their declared `keys`.
 * Their other stored keys were for searching, and are dropped when the row is next written.
 */
const KEYED_IN_VERSION_2: readonly TableName[] = [
  'products',
  'stock',
  'movements',
  'customers',
  'orders',
  'refunds',
  'shipments',
  'pastOrders',
  'codQuestions',
  'shifts',
  'jobs',
  'alerts',
  'gatewayPayments',
  'transfers',
  'subscriptions',
  'dueInvoices',
];

/** Keeps the rows and their keys. Version 2 sums did not record their source table, so the backfill recalculates them. */
async function migrateFromVersion2(tables: Tables): Promise<void> {
  // Version 2 added an order's identifying keys after a delay, and marked the order `unlisted` until then.
  const marked = await tables.orders.where('index').startsWith('unlisted').toArray();
  await tables.orders.bulkPut(marked.map((order) => withIndex('orders', order)));
  await tables.sums.clear();
  await tables.local.put(
    Object.fromEntries(KEYED_IN_VERSION_2.map((table) => [`${table}.keys`, 1])),
    'versions',
  );
}

/** Migrates a version 2 or 3 database. `trimLines` later fills the `commands` table from the older journal entries. */
export async function migrate(tables: Tables, from: 2 | 3): Promise<void> {
  if (from === 2) await migrateFromVersion2(tables);
  await tables.commands.bulkPut(commandRowsIn(await tables.journal.reverse().limit(LINES_KEPT).toArray()));
  await tables.local.put(DATABASE_VERSION, 'layout');
}
