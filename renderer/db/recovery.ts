import type { Book } from '@shared/host/preferences';
import {
  EMPTY_HEAD,
  type Head,
  JournalError,
  type SealedEntry,
  readChain,
  unseal,
} from '@shared/journal/entry';
import { Dexie } from 'dexie';
import type { Host } from '../host/host';
import { Books } from './books';
import { withIndex } from './indexes';
import {
  DATABASE_VERSION,
  type Database,
  type Rows,
  type TableName,
  createDatabase,
  isTableName,
  readLocal,
} from './schema';

export type Progress = (done: number, total: number) => void;

async function headOf(db: Database): Promise<Head> {
  return (await db.journal.toCollection().last()) ?? EMPTY_HEAD;
}

/** Applies entries in one transaction, writing only the last state of each row. */
function replay(db: Database, entries: readonly SealedEntry[]): Promise<void> {
  const latest = new Map<TableName, Map<string, Rows[TableName] | null>>();
  for (const { entry } of entries) {
    for (const { table, put, remove } of entry.writes) {
      if (!isTableName(table)) throw new JournalError('journalNewer', entry.sequence);
      const rows = latest.get(table) ?? new Map<string, Rows[TableName] | null>();
      latest.set(table, rows);
      for (const row of put) rows.set(row.id, row as unknown as Rows[TableName]);
      for (const id of remove) rows.set(id, null);
    }
  }
  return db.transaction('rw', db.tables, async () => {
    for (const [table, rows] of latest) {
      // Deleting first lets a unique value, such as a coupon's code, pass from one row to another.
      await db.table(table).bulkDelete([...rows.keys()]);
      await db
        .table(table)
        .bulkPut([...rows.values()].filter((row) => row !== null).map((row) => withIndex(table, row)));
    }
    await db.journal.bulkAdd(
      entries.map(({ sequence, hash, line, entry }) => ({
        sequence,
        hash,
        line,
        commandId: entry.commandId,
      })),
    );
    await db.local.put(entries.at(-1)?.sequence ?? 0, 'confirmed');
  });
}

/** Feeds the folder's entries after `from` to `take`, a file at a time, checking the chain. */
async function readFolder(
  { host, book }: Books,
  from: Head,
  folder: Head,
  take: (entries: SealedEntry[]) => Promise<void> | void,
): Promise<void> {
  let head = from;
  while (head.sequence < folder.sequence) {
    const entries = readChain(await host('readJournal', { book, after: head.sequence }), head);
    await take(entries);
    head = entries.at(-1) ?? folder;
  }
}

/** The last sequence number at which the database and the folder agree. */
async function lastAgreed({ db, host, book }: Books, own: Head, folder: Head): Promise<number> {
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

/** Deals with entries that only the database has. */
async function settleSurplus(books: Books, folder: Head): Promise<Head> {
  const { db, host, book } = books;
  const own = await headOf(db);
  const agreed = await lastAgreed(books, own, folder);
  if (agreed === own.sequence) return folder;

  // Commands run one at a time, so all but the last were once on disk. If the folder has lost them, give them back.
  const confirmed = Math.max(own.sequence - 1, (await readLocal(db, 'confirmed')) ?? 0);
  const surplus = await db.journal.where('sequence').above(agreed).toArray();
  const lost = agreed === folder.sequence ? surplus.filter(({ sequence }) => sequence <= confirmed) : [];
  for (const { line } of lost) await host('appendJournal', { book, line });
  const head = lost.at(-1) ?? folder;
  if (lost.length === surplus.length) return head;

  // The folder wins. It is read through first: a database is never given up for a journal that cannot replace it.
  await readFolder(books, EMPTY_HEAD, head, () => undefined);
  await host('setAside', { book, lines: surplus.slice(lost.length).map(({ line }) => line) });
  await db.transaction('rw', db.tables, async () => {
    await Promise.all(db.tables.filter(({ name }) => name !== 'local').map((table) => table.clear()));
    await db.local.delete('confirmed');
  });
  return head;
}

async function openDatabase(name: string): Promise<Database> {
  const db = createDatabase(name);
  try {
    await db.open();
    await headOf(db);
  } catch (error) {
    // Chromium reports a corrupt database as an unknown error. The journal can replace it.
    if (!(error instanceof Error && /UnknownError|NotReadableError/.test(error.name + error.message)))
      throw error;
    await Dexie.delete(name);
    await db.open();
  }
  // Dexie numbers versions in tenths, and would open a newer database without complaint.
  if (db.backendDB().version >= (DATABASE_VERSION + 1) * 10) {
    db.close();
    throw new JournalError('journalNewer', 0);
  }
  return db;
}

/** Opens a book and brings its database in line with the data folder, which has the last word. */
export async function openBooks(host: Host, book: Book, onProgress?: Progress): Promise<Books> {
  const { till, head } = await host('openJournal', { book });
  // Named after the till, so that another data folder never meets this database.
  const db = await openDatabase(`tillbook-${book}-${till}`);
  const books = new Books(db, book, till, host);
  try {
    const folder = await settleSurplus(books, head);
    await readFolder(books, await headOf(db), folder, async (entries) => {
      await replay(db, entries);
      onProgress?.(entries.at(-1)?.sequence ?? 0, folder.sequence);
    });
    books.state.setState({ sequence: folder.sequence });
    return books;
  } catch (error) {
    db.close();
    throw error;
  }
}
