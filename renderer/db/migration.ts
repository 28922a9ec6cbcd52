import { DATABASE_VERSION } from './database';
import type { TableName, Tables } from './schema';

/** The tables whose index keys in a database of version 2 are the first version of their declared `keys`. */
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
export async function migrateFromVersion2(tables: Tables): Promise<void> {
  await tables.sums.clear();
  await tables.local.put(
    Object.fromEntries(KEYED_IN_VERSION_2.map((table) => [`${table}.keys`, 1])),
    'versions',
  );
  await tables.local.put(DATABASE_VERSION, 'layout');
}
