import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BackupContents, Succession } from '@shared/host/backups';
import { JournalError, entriesIn } from '@shared/journal/entry';
import type { Erasure } from '@shared/journal/erasure';
import type { Instant } from '@shared/time/days';
import type { BookFolder } from '../folder/book';
import type { DataFolder } from '../folder/dataFolder';
import { comesAfter, verifiedHeader } from '../folder/entryHeader';
import { ERASURES_FILE, readErasures } from '../folder/erasing';
import { retryWhileLocked, writeAtomically } from '../folder/files';
import type { JournalFolder } from '../folder/journal';
import { ENTRIES_PER_FILE, decompress, splitLines } from '../folder/journalFile';
import { type BackupHeader, asBackupFault, readBackup } from './file';
import { overviewOf } from './overview';
import type { BackupStore } from './store';
import { type BackupSource, unpackBackup } from './unpack';

function isSameShop({ heads }: BookFolder, header: BackupHeader): boolean {
  return Object.keys(heads).some((till) => till in header.heads);
}

/**
 * Finds the last number that this till issued in each series, so that a restore never issues one again. The
 * answer is null if the local journal is damaged, belongs to another shop or is older than the backup.
 */
async function numbersSince(
  dataFolder: DataFolder,
  header: BackupHeader,
  lastEntryAt: Instant,
): Promise<Pick<Succession, 'series' | 'prefix'>> {
  const unknown = { series: null, prefix: null };
  try {
    const book = dataFolder.get('shop');
    if (!isSameShop(book, header)) return unknown;
    const overview = await overviewOf(book);
    const [own, prefix] = [`${book.own.till}|`, overview.prefixes[book.own.till]];
    const series = Object.entries(overview.series)
      .filter(([id]) => id.startsWith(own))
      .map(([id, last]): [string, number] => [id.slice(own.length), last]);
    return prefix && overview.lastEntryAt >= lastEntryAt
      ? { series: Object.fromEntries(series), prefix }
      : unknown;
  } catch (error) {
    if (error instanceof JournalError) return unknown;
    throw error;
  }
}

export interface Staged {
  folder: string;
  header: BackupHeader;
  contents: BackupContents;
  /** Kept in memory for a retry, because a failed restore has already deleted the backup's erasures file. */
  erasures: Erasure[];
}

/** Unpacks and checks a backup in a temporary folder. The shop's own folder is not touched. */
export async function stageBackup(dataFolder: DataFolder, source: BackupSource): Promise<Staged> {
  const folder = join(dataFolder.path, 'restoring');
  const { header, book } = await unpackBackup(source, folder);
  const {
    series: _series,
    prefixes: _prefixes,
    ...overview
  } = await overviewOf(book).catch((error: unknown) => {
    rmSync(folder, { recursive: true, force: true });
    throw asBackupFault(error);
  });
  const { series } = await numbersSince(dataFolder, header, overview.lastEntryAt);
  return {
    folder,
    header,
    erasures: readErasures(folder).erasures,
    contents: { ...overview, entries: entriesIn(header.heads), continuesSeries: series !== null },
  };
}

/**
 * Replaces the shop's folder with the unpacked backup. The computer gets a new till id, so that it never repeats a
 * sequence number of the old till. Erasures known to this computer also apply to the restored books.
 */
export async function restoreStaged(
  dataFolder: DataFolder,
  { folder, header, contents, erasures }: Staged,
): Promise<void> {
  const ofThisShop = readErasures(dataFolder.pathOf('shop')).erasures.filter(({ searched }) =>
    Object.keys(searched).some((till) => till in header.heads),
  );
  const succession: Succession = {
    of: header.till,
    ...(await numbersSince(dataFolder, header, contents.lastEntryAt)),
    erasures: [...erasures, ...ofThisShop],
  };
  writeAtomically(join(folder, 'succession.json'), JSON.stringify(succession));
  retryWhileLocked(() => rmSync(join(folder, ERASURES_FILE), { force: true }));
  dataFolder.replaceShop(folder);
}

/** Reads, from an automatic backup, the lines of the journal file that contains entry `sequence`. */
async function linesIn(
  store: BackupStore,
  name: string,
  journal: JournalFolder,
  sequence: number,
): Promise<string[]> {
  const { first, packed } = journal.fileOf(sequence);
  if (store.headerOf(name)?.listed) {
    const file = store
      .listOf(name)
      .find(({ path }) => path === `tills/${journal.till}/journal/${basename(packed)}`);
    const content = file && (await store.read(file.hash));
    return content ? splitLines(decompress(content)) : [];
  }
  const lines: string[] = [];
  await readBackup(join(store.folder, name), '', (line) => {
    const entry = verifiedHeader(line);
    if (entry?.till === journal.till && entry.sequence >= first && entry.sequence < first + ENTRIES_PER_FILE)
      lines.push(line);
  }).catch(() => undefined);
  return lines;
}

/** Appends the lines that come after the journal's head, to repair a journal whose last entries were lost. */
function extend(journal: JournalFolder, lines: readonly string[]): boolean {
  const from = lines.findIndex((line) => comesAfter(verifiedHeader(line), journal.head));
  if (from >= 0) journal.appendAll(lines.slice(from));
  return from >= 0;
}

/** Puts back a damaged or lost entry of a journal, from the given lines or else with the help of an automatic backup. */
export async function repairJournal(
  journal: JournalFolder,
  sequence: number,
  lines: string[],
  store: BackupStore | null,
): Promise<boolean> {
  const isLost = sequence > journal.head.sequence;
  if (!isLost && journal.repair(sequence, lines)) return true;
  if (!store) return false;
  for (const { name } of store.list()) {
    const kept = await linesIn(store, name, journal, sequence);
    if (isLost ? extend(journal, kept) : journal.repair(sequence, [...lines, ...kept])) return true;
  }
  return false;
}
