import { sumBy } from '@shared/money/money';
import { Dexie } from 'dexie';
import type { Database } from './schema';
import { TABLES, TABLE_NAMES, upgraded } from './tables';

// Dexie turns its tracing on for any page on 127.0.0.1, which slows every request in browser mode.
Dexie.debug = false;

/** A database of another version is migrated, or else rebuilt. No change to `TABLES` needs a new one. */
export const DATABASE_VERSION = 4;
/** Raise it when something is taken out of `TABLES`, since `schemaVersion` must never fall. */
const SCHEMA_BASE = 4000;

/**
 * The version that Dexie is given. It rises by itself with each new table, index or version in `TABLES`,
 * so Dexie adds what is missing, and an earlier release can tell that the database is too new for it.
 */
export function schemaVersion(): number {
  const declared = sumBy(
    Object.values(TABLES),
    ({ store, keys, sums, summary }) =>
      store.split(',').length + sumBy([keys, sums, summary], (part) => part?.version ?? 0),
  );
  return SCHEMA_BASE + declared;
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
    commands: 'id',
    segments: '[group+from]',
    dirtySegments: '[group+from]',
    pendingParts: 'file',
    local: '',
  });
  // Old rows are upgraded as they are read, so a new field costs no pass over the table.
  for (const table of TABLE_NAMES.filter((other) => TABLES[other].upgrade))
    db.table(table).hook('reading', (row?: { id: string }) => row && upgraded(table, row));
  return db as Database;
}
