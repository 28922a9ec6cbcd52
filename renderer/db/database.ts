import { sumBy } from '@shared/money/money';
import { Dexie } from 'dexie';
import type { Database } from './schema';
import { TABLES, TABLE_NAMES, upgraded } from './tables';

/** Raise it when the stores outside `TABLES` change, or when something is taken out of `TABLES`. */
export const DATABASE_VERSION = 3;

/**
 * The version that Dexie is given. It rises by itself with each new table, index or version in `TABLES`,
 * so Dexie adds what is missing, and an earlier release can tell that the database is too new for it.
 */
export function schemaVersion(): number {
  const declared = sumBy(
    Object.values(TABLES),
    ({ store, keys, sums, summary, recompute }) =>
      store.split(',').length + sumBy([keys, sums, summary, recompute], (part) => part?.version ?? 0),
  );
  return DATABASE_VERSION * 1000 + declared;
}

export function createDatabase(name: string): Database {
  const db = new Dexie(name, { chromeTransactionDurability: 'strict', cache: 'disabled' });
  db.version(schemaVersion()).stores({
    ...Object.fromEntries(
      Object.entries(TABLES).map(([table, { store, keys }]) => [table, keys ? `${store}, *index` : store]),
    ),
    sums: 'id',
    summaries: '++id, table',
    stamps: 'id',
    journal: 'sequence, &commandId',
    local: '',
  });
  // Old rows are upgraded as they are read, so a new field costs no pass over the table.
  for (const table of TABLE_NAMES.filter((other) => TABLES[other].upgrade))
    db.table(table).hook('reading', (row?: { id: string }) => row && upgraded(table, row));
  return db as Database;
}
