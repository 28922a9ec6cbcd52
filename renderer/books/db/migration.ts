import { DATABASE_VERSION } from './database';
import { LINES_KEPT, commandRowsIn } from './ownLines';
import { withIndex } from './rows';
import type { TableName, Tables } from './schema';

/**
 * The tables whose keys in a database of version 2 include the first version of their declared `keys`.
 * The others there served searches, and go when a row is next written.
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

/** Keeps the rows and their keys. The sums did not say which table they came from, so the backfill adds them up anew. */
async function migrateFromVersion2(tables: Tables): Promise<void> {
  // Version 2 gave the newest orders their identifying keys a little later, and marked them until then.
  const marked = await tables.orders.where('index').startsWith('unlisted').toArray();
  await tables.orders.bulkPut(marked.map((order) => withIndex('orders', order)));
  await tables.sums.clear();
  await tables.local.put(
    Object.fromEntries(KEYED_IN_VERSION_2.map((table) => [`${table}.keys`, 1])),
    'versions',
  );
}

/** Brings a database of version 2 or 3 up to date. Its older lines give up their commands as they are trimmed. */
export async function migrate(tables: Tables, from: 2 | 3): Promise<void> {
  if (from === 2) await migrateFromVersion2(tables);
  await tables.commands.bulkPut(commandRowsIn(await tables.journal.reverse().limit(LINES_KEPT).toArray()));
  await tables.local.put(DATABASE_VERSION, 'layout');
}
