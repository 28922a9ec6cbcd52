import { EMPTY_HEAD, type Head, JournalError } from '@shared/journal/entry';
import { sumBy } from '@shared/money/money';
import { BookFolder } from '../folder/book';
import { JournalFolder } from '../folder/journal';
import { comesAfter, verifiedHeader } from '../folder/entryHeader';
import type { ChainRow, HubDatabase } from './database';

const BATCH = 200;

/** The two copies of a journal differ, or the hub has entries of this till that it never made. */
export class ForkError extends Error {}

function hashAt(journal: JournalFolder, sequence: number): string | undefined {
  if (sequence === journal.head.sequence) return journal.head.hash;
  return sequence === 0 ? '' : verifiedHeader(journal.read(sequence - 1)[0] ?? '')?.hash;
}

/**
 * Sends the entries that the hub lacks. Other tills' entries are included, which refills a hub restored from
 * an old dump.
 */
export async function pushAll(hub: HubDatabase, book: BookFolder, rows: readonly ChainRow[]): Promise<void> {
  const { own } = book;
  const ownRow = rows.find(({ till }) => till === own.till);
  if (ownRow && (ownRow.head > own.head.sequence || hashAt(own, ownRow.head) !== ownRow.hash))
    throw new ForkError();

  for (const journal of book.chains) {
    const row = rows.find(({ till }) => till === journal.till);
    if (!row) await hub.register(journal.till);
    let from: Head = row ? { sequence: row.head, hash: row.hash } : EMPTY_HEAD;
    while (from.sequence < journal.head.sequence) {
      const lines = journal.read(from.sequence).slice(0, BATCH);
      const to = lines.reduce<Head>((head, line) => {
        const header = verifiedHeader(line);
        if (!comesAfter(header, head))
          throw new JournalError('journalDamaged', head.sequence + 1, journal.till);
        return header;
      }, from);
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

/** Returns this till's entries from the point where its journal and the hub's copy differ. */
export async function unsharedLines(hub: HubDatabase, { own }: BookFolder): Promise<string[]> {
  let agreed = own.head.sequence;
  while (
    agreed > 0 &&
    verifiedHeader((await hub.pull(own.till, agreed - 1, 1))[0] ?? '')?.hash !== hashAt(own, agreed)
  )
    agreed -= 1;
  const lines: string[] = [];
  while (agreed + lines.length < own.head.sequence) lines.push(...own.read(agreed + lines.length));
  return lines;
}
