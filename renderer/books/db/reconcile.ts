import { EMPTY_HEAD, type Head, JournalError, unseal } from '@shared/journal/entry';
import type { Books } from './books';
import { readLocal } from './local';
import { type Database, writeTransaction } from './schema';
import { undoEntry } from './undo';

export async function headOf(db: Database): Promise<Head> {
  const { sequence, hash } = (await db.journal.toCollection().last()) ?? EMPTY_HEAD;
  return { sequence, hash };
}

/** The hash of one of this till's entries. Undefined if the entry is older than those that IndexedDB keeps. */
async function storedHash(db: Database, sequence: number): Promise<string | undefined> {
  const [row, next] = await db.journal.bulkGet([sequence, sequence + 1]);
  return row?.hash ?? (next && unseal(next.line)?.entry.previous);
}

/** The last sequence number at which the database and the folder are known to agree. */
async function lastCommonSequence({ db, host, book }: Books, own: Head, folder: Head): Promise<number> {
  for (let sequence = Math.min(own.sequence, folder.sequence); sequence > 0; sequence -= 1) {
    const theirs =
      sequence === folder.sequence
        ? folder
        : unseal((await host('readJournal', { book, after: sequence - 1 }))[0] ?? '');
    if (!theirs) throw new JournalError('journalDamaged', sequence);
    const ours = await storedHash(db, sequence);
    if (ours === undefined) break;
    if (ours === theirs.hash) return sequence;
  }
  return 0;
}

/** Restores from a backup the entries that the folder has lost and IndexedDB no longer keeps. Throws if no backup has them. */
async function closeGap(books: Books, own: Head, folder: Head): Promise<Head> {
  const { db, host, book, till } = books;
  const sequence = folder.sequence + 1;
  if (own.sequence < sequence || (await db.journal.get(sequence))) return folder;
  if (!(await host('repairJournal', { book, till, sequence, lines: [] })).repaired)
    throw new JournalError('journalDamaged', sequence);
  return closeGap(books, own, (await host('readHeads', { book }))[till] ?? EMPTY_HEAD);
}

/**
 * Handles entries that are in the database but not in the data folder. It appends them to the journal again, or sets
 * them aside and undoes them in the database. Returns false if the database must be rebuilt instead.
 */
export async function reconcileJournal(books: Books, found: Head): Promise<boolean> {
  const { db, host, book } = books;
  const own = await headOf(db);
  const folder = await closeGap(books, own, found);
  const agreed = await lastCommonSequence(books, own, folder);
  if (agreed === own.sequence) return true;

  // Commands run one at a time, so every entry but the last was once on disk. Append any that the folder has lost.
  const confirmed = Math.max(own.sequence - 1, (await readLocal(db, 'confirmed')) ?? 0);
  const surplus = await db.journal.where('sequence').above(agreed).toArray();
  const lost = agreed === folder.sequence ? surplus.filter(({ sequence }) => sequence <= confirmed) : [];
  for (const { line } of lost) await host('appendJournal', { book, line });
  const rest = surplus.slice(lost.length);
  if (rest.length === 0) return true;

  // These were never confirmed, or they conflict with the folder.
  await host('setAside', { book, lines: rest.map(({ line }) => line) });
  return rest.length === 1 && writeTransaction(db, (tables) => undoEntry(tables, own.hash));
}
