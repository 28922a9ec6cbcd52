import { Dexie } from 'dexie';

/** The listener gets the parts of the database that were written, by name. Call the returned function to stop. */
export function afterEachWrite(listener: (parts: object) => void): () => void {
  Dexie.on('storagemutated', listener);
  return () => Dexie.on.storagemutated.unsubscribe(listener);
}
