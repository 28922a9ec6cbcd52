import { Dexie } from 'dexie';
import type { Books } from './books';

const KEY = 'replacedDatabase';

/** A restore gives the shop a new database. The old one is still open, so it is deleted at the next start. */
export function markReplaced({ db }: Books): void {
  localStorage.setItem(KEY, db.name);
}

export async function deleteReplaced({ db }: Books): Promise<void> {
  const name = localStorage.getItem(KEY);
  if (name !== null && name !== db.name) await Dexie.delete(name);
  localStorage.removeItem(KEY);
}
