import { EMPTY_HEAD, type Head } from '@shared/journal/entry';
import { erasedLine } from '@shared/journal/erasure';
import { sumBy } from '@shared/money/money';
import { BookFolder } from '../folder/book';
import { checkChain, verifiedHeader } from '../folder/entryHeader';
import { readErasures } from '../folder/erasing';
import { ENTRIES_PER_FILE } from '../folder/journalFile';
import { dropOutdated } from './checkpoint';
import type { ChainRow, HubDatabase } from './database';

const BATCH = 200;

/** A journal differs from its copy on the hub, or the hub has entries under this till's id that this till never wrote. */
export class ForkError extends Error {}

/**
 * Sends the entries that the hub lacks. Other tills' entries are included, which refills a hub restored from
 * an old dump.
 */
export async function pushAll(hub: HubDatabase, book: BookFolder, rows: readonly ChainRow[]): Promise<void> {
  const { own } = book;
  const ownRow = rows.find(({ till }) => till === own.till);
  if (ownRow && !own.has({ sequence: ownRow.head, hash: ownRow.hash })) throw new ForkError();

  for (const journal of book.chains) {
    const row = rows.find(({ till }) => till === journal.till);
    if (!row) await hub.register(journal.till);
    let from: Head = row ? { sequence: row.head, hash: row.hash } : EMPTY_HEAD;
    while (from.sequence < journal.head.sequence && from.sequence + 1 >= journal.begins) {
      const lines = journal.read(from.sequence).slice(0, BATCH);
      const to = checkChain(lines, journal.till, from);
      // Another till sent these entries first. The next sync continues from the hub's new head.
      if (!(await hub.push(own.till, journal.till, from, to, lines))) break;
      from = to;
    }
  }
}

/**
 * Fetches each till's new entries by that till's own sequence numbers. A single counter for all tills could
 * skip an entry that committed late.
 */
export async function pullAll(
  hub: HubDatabase,
  book: BookFolder,
  rows: readonly ChainRow[],
  onBatch: (done: number, total: number) => void,
): Promise<void> {
  const behind = rows
    .filter(({ till, head }) => till !== book.own.till && head > 0)
    .map(({ till, head }) => ({ journal: book.chain(till), head }));
  const total = sumBy(behind, ({ journal, head }) => Math.max(0, head - journal.head.sequence));
  let done = 0;
  for (const { journal, head } of behind) {
    while (journal.head.sequence < head) {
      const lines = await hub.pull(journal.till, journal.head.sequence, BATCH);
      if (lines.length === 0) break;
      journal.appendAll(lines);
      onBatch((done += lines.length), total);
    }
  }
}

/** Fetches one of the older files that the till skipped when it joined, newest first. Returns whether it got one. */
export async function pullEarlier(hub: HubDatabase, book: BookFolder): Promise<boolean> {
  for (const journal of book.chains.filter(({ begins }) => begins > 1)) {
    const lines = await hub.pull(journal.till, journal.begins - 1 - ENTRIES_PER_FILE, ENTRIES_PER_FILE);
    if (lines.length < ENTRIES_PER_FILE) continue;
    await journal.prepend(lines);
    return true;
  }
  return false;
}

/**
 * Applies this till's erasures to the hub's copies of the affected entries. The progress count is stored on the hub, so
 * a hub that is restored from an old dump has the erasures applied again.
 */
export async function eraseFromHub(
  hub: HubDatabase,
  book: BookFolder,
  rows: readonly ChainRow[],
): Promise<void> {
  const { erasures, entries } = readErasures(book.path);
  const done = rows.find(({ till }) => till === book.own.till)?.erased ?? 0;
  if (done === entries.length) return;
  await dropOutdated(hub, erasures.length);
  for (const entry of entries.slice(done < entries.length ? done : 0)) {
    const [till = '', sequence] = entry.split('|');
    for (let isErased = false; !isErased;) {
      const [line = ''] = await hub.pull(till, Number(sequence) - 1, 1);
      const erased = erasedLine(line, erasures) ?? line;
      isErased = erased === line || (await hub.replace(till, Number(sequence), line, erased));
    }
  }
  await hub.noteErased(book.own.till, entries.length);
}

/** Returns this till's entries from the point where its journal and the hub's copy differ. */
export async function unsharedLines(hub: HubDatabase, { own }: BookFolder): Promise<string[]> {
  let agreed = own.head.sequence;
  for (; agreed > 0; agreed -= 1) {
    const theirs = verifiedHeader((await hub.pull(own.till, agreed - 1, 1))[0] ?? '');
    if (theirs && own.has(theirs)) break;
  }
  const lines: string[] = [];
  while (agreed + lines.length < own.head.sequence) lines.push(...own.read(agreed + lines.length));
  return lines;
}
