import type { Book } from '@shared/host/preferences';
import type { Manifest } from '@shared/host/storage';
import { EMPTY_HEAD, JournalError, entriesIn, unseal } from '@shared/journal/entry';
import { Dexie } from 'dexie';
import type { Host } from '../../host/host';
import { Books } from './books';
import { installCheckpoint, usableCheckpoint } from './checkpoint';
import { DATABASE_VERSION, createDatabase, schemaVersion } from './database';
import { isCheckpointDamaged } from './loader';
import { readLocal } from './local';
import { migrate } from './migration';
import { journalRowOf } from './ownLines';
import { headOf, reconcileJournal } from './reconcile';
import { readEntries } from './replay';
import { type Database, writeTransaction } from './schema';

export type Progress = (done: number, total: number) => void;

/** Replaying about this many entries takes as long as loading a large shop's checkpoint. */
const FAR_BEHIND = 5000;

async function entriesStored(db: Database): Promise<number> {
  return (await headOf(db)).sequence + entriesIn((await readLocal(db, 'others'))?.heads ?? {});
}

/**
 * Empties the database, and queues a checkpoint for loading if there is one. It first checks the entries that will be
 * replayed, so that the only good copy is not deleted when the journal is damaged.
 */
async function resetDatabase(books: Books, manifest: Manifest | null): Promise<void> {
  const { db, host, book, till } = books;
  const checked = (await entriesStored(db)) > 0 ? await host('readHeads', { book }) : {};
  for (const [other, last] of Object.entries(checked)) {
    for (let head = manifest?.heads[other] ?? EMPTY_HEAD; head.sequence < last.sequence;)
      head = (await readEntries(books, other, head)).at(-1) ?? last;
  }
  const own = manifest?.heads[till];
  const line = own && unseal((await host('readJournal', { book, after: own.sequence - 1 }))[0] ?? '');
  await db.transaction('rw', db.tables, async () => {
    await Promise.all(db.tables.filter(({ name }) => name !== 'local').map((table) => table.clear()));
    await db.local.bulkDelete([
      'confirmed',
      'others',
      'versions',
      'backfill',
      'undo',
      'erased',
      'segmentsOf',
    ]);
    await db.local.put(DATABASE_VERSION, 'layout');
    if (manifest) await installCheckpoint(db, till, manifest);
    if (line) await db.journal.add(journalRowOf(line));
  });
}

/** Migrates the database, or empties it for a rebuild if that is required or a checkpoint is quicker than a replay. */
async function prepare(books: Books, isReconciled: boolean): Promise<void> {
  const { db, host, book } = books;
  const layout = await readLocal(db, 'layout');
  // A database that is new, is of version 1 or was marked for a rebuild has no layout.
  if (!isReconciled || !(layout === 2 || layout === 3 || layout === DATABASE_VERSION))
    return resetDatabase(books, await usableCheckpoint(books));
  if (layout !== DATABASE_VERSION) await writeTransaction(db, (tables) => migrate(tables, layout));

  const [stored, inFolder] = [await entriesStored(db), entriesIn(await host('readHeads', { book }))];
  const gains = (entries: number): boolean => entries > (stored === 0 ? 0 : stored + FAR_BEHIND);
  const manifest = gains(inFolder) ? await usableCheckpoint(books) : null;
  if (manifest && gains(entriesIn(manifest.heads))) await resetDatabase(books, manifest);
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

/** Makes the next start rebuild the database from the journal. Also drops the checkpoint, which is a copy of the database. */
export async function scheduleRebuild({ db, host, book }: Books): Promise<void> {
  await host('dropCheckpoint', { book });
  await db.local.delete('layout');
}

/** Opens a book and brings its database in line with the data folder. Where they disagree, the folder wins. */
export async function openBooks(host: Host, book: Book, onProgress?: Progress): Promise<Books> {
  const { till, head, succession } = await host('openJournal', { book });
  // The name includes the till's id, so that a different data folder never opens this database.
  const name = `tillbook-${book}-${till}`;
  const stored = (await indexedDB.databases().catch(() => [])).find((other) => other.name === name);
  // A migration changes only the database, so selling need not wait for the backup. A failure shows on the dashboard.
  if (book === 'shop' && stored && (stored.version ?? 0) < schemaVersion() * 10)
    host('backUp', { reason: 'migration' }).catch(() => undefined);

  const db = createDatabase(name);
  const books = new Books(db, book, till, host, succession);
  const { segments, loader, backfill, summaries } = books;
  await openDatabase(db);
  try {
    await prepare(books, await reconcileJournal(books, head));
    await Promise.all([segments.refresh(), loader.open(onProgress)]);
    await backfill.start(loader.isLoading);
    await books.catchUp(onProgress);
    await summaries.open();
    // Errors are ignored here, because any caller that waits for the loader or the backfill receives them.
    loader.finish().catch(() => undefined);
    backfill.finish().catch(() => undefined);
    return books;
  } catch (error) {
    if (isCheckpointDamaged(error)) await db.local.delete('layout');
    db.close();
    if (isCheckpointDamaged(error)) return openBooks(host, book, onProgress);
    throw error;
  }
}
