import type { BookTables, Database, LocalValues } from './schema';

export function readLocal<Key extends keyof LocalValues>(
  db: BookTables,
  key: Key,
): Promise<LocalValues[Key] | undefined> {
  return db.local.get(key) as Promise<LocalValues[Key] | undefined>;
}

/**
 * Writes past Dexie and without flushing to disk, which would delay the next scan. What is written survives a crash, but
 * maybe not a power cut. The database keeps its writes in order, so a later write never survives an earlier one.
 */
export function writeUnflushed(
  db: Database,
  tables: string[],
  work: (transaction: IDBTransaction) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = db.backendDB().transaction(tables, 'readwrite', { durability: 'relaxed' });
    work(transaction);
    transaction.addEventListener('complete', () => resolve());
    transaction.addEventListener('abort', () => reject(transaction.error ?? new Error('Not saved')));
  });
}

export function writeLocalUnflushed<Key extends keyof LocalValues>(
  db: Database,
  key: Key,
  value: LocalValues[Key],
): Promise<void> {
  return writeUnflushed(db, ['local'], (transaction) => transaction.objectStore('local').put(value, key));
}

export async function writeLocal<Key extends keyof LocalValues>(
  db: BookTables,
  key: Key,
  value: LocalValues[Key],
): Promise<void> {
  await db.local.put(value, key);
}
