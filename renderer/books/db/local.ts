import type { BookTables, Database, LocalValues } from './schema';

export function readLocal<Key extends keyof LocalValues>(
  db: BookTables,
  key: Key,
): Promise<LocalValues[Key] | undefined> {
  return db.local.get(key) as Promise<LocalValues[Key] | undefined>;
}

/**
 * Writes to IndexedDB directly and without a disk flush, which would delay the next scan. The write survives a crash, but
 * maybe not a power cut. IndexedDB keeps writes in order, so if one is lost, all later ones are lost too.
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
