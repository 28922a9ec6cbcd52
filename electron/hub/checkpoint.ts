import { entriesIn } from '@shared/journal/entry';
import type { BookFolder } from '../folder/book';
import { readErasures } from '../folder/erasing';
import { ENTRIES_PER_FILE, firstInFile } from '../folder/journalFile';
import type { HubDatabase } from './database';

/** A sync sends about this much of a checkpoint, so that entries and requests do not wait long behind it. */
const BYTES_PER_SYNC = 256 * 1024;
const FILES_PER_READ = 50;
/** Tills' checkpoints share few files, so a till replaces another till's on the hub only if it is this many entries behind. */
const TAKE_OVER_AFTER = 2000;

interface HubCheckpoint {
  root: string;
  till: string;
  entries: number;
  erasures: number;
}

async function checkpointAt(hub: HubDatabase): Promise<HubCheckpoint | undefined> {
  return (await hub.rows<HubCheckpoint>('SELECT root, till, entries, erasures FROM tillbook_checkpoint'))[0];
}

/** Deletes the hub's checkpoint if it predates an erasure, along with the files of any partly uploaded checkpoint. */
export async function dropOutdated(hub: HubDatabase, erasures: number): Promise<void> {
  await hub.rows(
    `WITH dropped AS (DELETE FROM tillbook_checkpoint WHERE erasures < $1)
     DELETE FROM tillbook_files WHERE NOT EXISTS (SELECT 1 FROM tillbook_checkpoint WHERE erasures >= $1)`,
    [erasures],
  );
}

/** Uploads part of this till's checkpoint, if the hub's is older. Returns whether there is more to send. */
export async function pushCheckpoint(hub: HubDatabase, book: BookFolder): Promise<boolean> {
  const { current } = book.checkpoints;
  if (current?.manifest.till !== book.own.till) return false;
  const { root, files, manifest } = current;
  const [theirs, entries] = [await checkpointAt(hub), entriesIn(manifest.heads)];
  const isNewer =
    !theirs ||
    manifest.erasures > theirs.erasures ||
    (manifest.erasures === theirs.erasures &&
      entries > theirs.entries + (theirs.till === manifest.till ? 0 : TAKE_OVER_AFTER));
  if (!isNewer || manifest.erasures < readErasures(book.path).erasures.length) return false;

  const stored = new Set(
    (await hub.rows<{ name: string }>('SELECT name FROM tillbook_files')).map(({ name }) => name),
  );
  let sent = 0;
  for (const name of files.filter((file) => !stored.has(file))) {
    if (sent >= BYTES_PER_SYNC) return true;
    const content = await book.checkpoints.read(name);
    if (!content) return false;
    await hub.rows('INSERT INTO tillbook_files VALUES ($1, $2) ON CONFLICT DO NOTHING', [name, content]);
    sent += content.length;
  }
  // Save only if all the files are still there. Another till that finished its upload first may have deleted some.
  await hub.rows(
    `WITH saved AS (
       INSERT INTO tillbook_checkpoint (root, till, entries, erasures)
       SELECT $1, $2, $3, $4 WHERE (SELECT count(*) FROM tillbook_files WHERE name = ANY($5)) = cardinality($5::text[])
       ON CONFLICT (only_row) DO UPDATE SET root = $1, till = $2, entries = $3, erasures = $4 RETURNING 1)
     DELETE FROM tillbook_files WHERE NOT name = ANY($5) AND EXISTS (SELECT 1 FROM saved)`,
    [root, manifest.till, entries, manifest.erasures, files],
  );
  return false;
}

/**
 * Downloads the hub's checkpoint into an empty book, and starts each journal at the file that holds the checkpoint's
 * head. Returns false if the hub has no complete checkpoint. The journals are then fetched from their first entries.
 */
export async function pullCheckpoint(
  hub: HubDatabase,
  book: BookFolder,
  onProgress: (done: number, total: number) => void,
): Promise<boolean> {
  const fetchFiles = async (names: string[]): Promise<void> => {
    const rows = await hub.rows<{ content: Buffer }>(
      'SELECT content FROM tillbook_files WHERE name = ANY($1)',
      [names],
    );
    await Promise.all(rows.map(({ content }) => book.checkpoints.add(content)));
  };
  const root = (await checkpointAt(hub))?.root;
  if (root) await fetchFiles([root]);
  const checkpoint = root && book.checkpoints.open(root);
  if (!checkpoint) return false;
  const wanted = await book.checkpoints.missing(checkpoint.files);
  for (let done = 0; done < wanted.length; done += FILES_PER_READ) {
    onProgress(done, wanted.length);
    await fetchFiles(wanted.slice(done, done + FILES_PER_READ));
  }
  if ((await book.checkpoints.missing(wanted)).length > 0) return false;

  const starts = [];
  for (const [till, { sequence, hash }] of Object.entries(checkpoint.manifest.heads)) {
    const first = firstInFile(sequence);
    const lines = await hub.pull(till, first - 1, ENTRIES_PER_FILE);
    if (!lines[sequence - first]?.startsWith(`{"hash":"${hash}"`)) return false;
    starts.push({ till, first, lines });
  }
  book.checkpoints.switchTo(checkpoint);
  for (const { till, first, lines } of starts) book.chain(till).startAt(first, lines);
  return true;
}
