import type { Book } from '@shared/host/preferences';
import { EMPTY_HEAD, type Head, JournalError, unseal } from '@shared/journal/entry';
import { Dexie } from 'dexie';
import type { Host } from '../../host/host';
import { Books } from './books';
import { DATABASE_VERSION, createDatabase, schemaVersion } from './database';
import { readLocal } from './local';
import { migrateFromVersion2 } from './migration';
import { readEntries } from './replay';
import { type Database, writeTransaction } from './schema';

export type Progress = (done: number, total: number) => void;

async function headOf(db: Database): Promise<Head> {
  const { sequence, hash } = (await db.journal.toCollection().last()) ?? EMPTY_HEAD;
  return { sequence, hash };
}

/** The last sequence number at which the database and the folder agree. */
async function lastCommonSequence({ db, host, book }: Books, own: Head, folder: Head): Promise<number> {
  for (let sequence = Math.min(own.sequence, folder.sequence); sequence > 0; sequence -= 1) {
    const theirs =
      sequence === folder.sequence
        ? folder
        : unseal((await host('readJournal', { book, after: sequence - 1 }))[0] ?? '');
    if (!theirs) throw new JournalError('journalDamaged', sequence);
    if ((await db.journal.get(sequence))?.hash === theirs.hash) return sequence;
  }
  return 0;
}

/**
 * Empties the database for a rebuild. It checks the whole journal first, so that a damaged journal never costs the
 * only good copy.
 */
async function clearForRebuild(books: Books): Promise<void> {
  const { db, host, book } = books;
  for (const [till, last] of Object.entries(await host('readHeads', { book }))) {
    for (let head = EMPTY_HEAD; head.sequence < last.sequence;)
      head = (await readEntries(books, till, head)).at(-1) ?? last;
  }
  await db.transaction('rw', db.tables, async () => {
    await Promise.all(db.tables.filter(({ name }) => name !== 'local').map((table) => table.clear()));
    await db.local.bulkDelete(['confirmed', 'others', 'versions', 'backfill']);
    await db.local.put(DATABASE_VERSION, 'layout');
  });
}

/**
 * Handles entries that are in the database but not in the data folder: writes them back, or sets them aside and
 * rebuilds.
 */
async function reconcileJournal(books: Books, folder: Head): Promise<void> {
  const { db, host, book } = books;
  const own = await headOf(db);
  const agreed = await lastCommonSequence(books, own, folder);
  if (agreed === own.sequence) return;

  // Commands run one at a time, so all but the last were once on disk. If the folder has lost them, give them back.
  const confirmed = Math.max(own.sequence - 1, (await readLocal(db, 'confirmed')) ?? 0);
  const surplus = await db.journal.where('sequence').above(agreed).toArray();
  const lost = agreed === folder.sequence ? surplus.filter(({ sequence }) => sequence <= confirmed) : [];
  for (const { line } of lost) await host('appendJournal', { book, line });
  if (lost.length === surplus.length) return;

  // The remaining entries were never confirmed or conflict with the folder, so the database is rebuilt without them.
  await host('setAside', { book, lines: surplus.slice(lost.length).map(({ line }) => line) });
  await clearForRebuild(books);
}

async function openDatabase(db: Database): Promise<void> {
  try {
    await db.open();
    await headOf(db);
  } catch (error) {
    // Chromium reports a corrupt database as an unknown error. The journal can replace it.
    if (!(
      error instanceof Error && /UnknownError|NotReadableError|DataError/.test(error.name + error.message)
    ))
      throw error;
    await Dexie.delete(db.name);
    await db.open();
  }
  // Dexie numbers versions in tenths, and would open a newer database without complaint.
  if (db.backendDB().version >= (schemaVersion() + 1) * 10) {
    db.close();
    throw new JournalError('journalNewer', 0);
  }
}

/** Throws away what is derived from the journal. It is made again at the next start. */
export function scheduleRebuild({ db }: Books): Promise<void> {
  return db.local.delete('layout');
}

/** Opens a book and brings its database in line with the data folder, which has the last word. */
export async function openBooks(host: Host, book: Book, onProgress?: Progress): Promise<Books> {
  const { till, head, succession } = await host('openJournal', { book });
  // Named after the till, so that another data folder never meets this database.
  const name = `tillbook-${book}-${till}`;
  const stored = (await indexedDB.databases().catch(() => [])).find((other) => other.name === name);
  if (book === 'shop' && stored && (stored.version ?? 0) < schemaVersion() * 10)
    await host('backUp', { reason: 'migration' });

  const db = createDatabase(name);
  const books = new Books(db, book, till, host, succession);
  await openDatabase(db);
  try {
    await reconcileJournal(books, head);
    const layout = await readLocal(db, 'layout');
    if (layout === 2) await writeTransaction(db, migrateFromVersion2);
    else if (layout !== DATABASE_VERSION) {
      // The database is new, is of version 1, or was marked for a rebuild.
      const isEmpty = (await headOf(db)).sequence === 0 && !(await readLocal(db, 'others'));
      await (isEmpty ? db.local.put(DATABASE_VERSION, 'layout') : clearForRebuild(books));
    }
    await books.backfill.start();
    await books.catchUp(onProgress);
    await books.summaries.open();
    // Whoever waits for the backfill gets its error.
    books.backfill.finish().catch(() => undefined);
    return books;
  } catch (error) {
    db.close();
    throw error;
  }
}
