import type { BookTables, Database, LocalValues } from './schema';

export function readLocal<Key extends keyof LocalValues>(
  db: BookTables,
  key: Key,
): Promise<LocalValues[Key] | undefined> {
  return db.local.get(key) as Promise<LocalValues[Key] | undefined>;
}

/**
 * Writes without flushing to disk, which would delay the next scan. The value survives a crash, but maybe not a
 * power cut.
 */
export function writeLocalUnflushed<Key extends keyof LocalValues>(
  db: Database,
  key: Key,
  value: LocalValues[Key],
): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = db.backendDB().transaction('local', 'readwrite', { durability: 'relaxed' });
    transaction.objectStore('local').put(value, key);
    transaction.addEventListener('complete', () => resolve());
    transaction.addEventListener('abort', () => reject(transaction.error ?? new Error('Not saved')));
  });
}

export async function writeLocal<Key extends keyof LocalValues>(
  db: BookTables,
  key: Key,
  value: LocalValues[Key],
): Promise<void> {
  await db.local.put(value, key);
}
