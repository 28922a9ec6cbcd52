import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { HostRequest } from '@shared/host/contract';
import type { ErasurePlan } from '@shared/host/storage';
import { JournalError, unseal } from '@shared/journal/entry';
import {
  type Erasure,
  erasedLine,
  erasureSchema,
  everywhere,
  patternOf,
  rowsErased,
} from '@shared/journal/erasure';
import { z } from 'zod';
import { HostFault } from '../host/fault';
import type { BookFolder } from './book';
import { namesIn, readJsonObject, writeAtomically } from './files';
import { joinLines, splitLines } from './journalFile';

export const ERASURES_FILE = 'erasures.json';

const recordSchema = z.object({
  erasures: z.array(erasureSchema).catch([]),
  /** For each till, the sequence number up to which all the erasures have been applied to its journal. */
  done: z.record(z.string(), z.number()).catch({}),
  /** The affected entries, each as `till|sequence`, so that the hub's copies can be erased too. The list only grows. */
  entries: z.array(z.string()).catch([]),
});

/** The erasures that have been carried out on a book's files. */
export function readErasures(bookFolder: string): z.output<typeof recordSchema> {
  return recordSchema.parse(readJsonObject(join(bookFolder, ERASURES_FILE)));
}

function sequencesOf({ heads }: BookFolder): Record<string, number> {
  return Object.fromEntries(Object.entries(heads).map(([till, { sequence }]) => [till, sequence]));
}

/** Searches the journals for what an erasure must cover besides the rows that the database links to the customer. */
export async function planErasure(
  book: BookFolder,
  scope: HostRequest<'planErasure'>['scope'],
): Promise<ErasurePlan> {
  if (!book.isComplete) throw new HostFault('journalIncomplete');
  const searched = sequencesOf(book);
  const erasure = everywhere({ ...scope, id: '', till: '', sequence: 0, at: '', searched, resealed: [] });
  const pattern = patternOf([erasure]);
  const [customers, subjects, resealed] = [new Set(scope.customers), new Set<string>(), new Set<string>()];
  for (const [till, last] of Object.entries(searched))
    for (const file of book.chain(till).files(0, last)) {
      await setImmediate();
      for (const [place, line] of book
        .chain(till)
        .read(file.first - 1)
        .entries()) {
        if (!pattern.test(line)) continue;
        const entry = unseal(line)?.entry;
        if (!entry) throw new JournalError('journalDamaged', file.first + place, till);
        for (const { id, orderId } of rowsErased(entry, erasure))
          if (orderId && !scope.subjects.includes(orderId)) subjects.add(id);
        const merged =
          entry.command === 'mergeCustomers' && entry.writes.find(({ table }) => table === 'customers');
        if (merged && merged.put.some(({ id }) => customers.has(id)))
          for (const id of merged.remove) customers.add(id);
        const digest = unseal(erasedLine(line, [erasure]) ?? '')?.resealed;
        if (digest) resealed.add(digest);
      }
    }
  return { customers: [...customers], subjects: [...subjects], searched, resealed: [...resealed] };
}

/**
 * Removes the erased details from the entries after `done`, and returns the affected entries. `open` is called again
 * for each file, because a window reload reopens the book's folder.
 */
async function eraseFromJournals(
  open: () => BookFolder,
  erasures: readonly Erasure[],
  done: Record<string, number>,
): Promise<string[]> {
  const pattern = patternOf(erasures);
  const entries: string[] = [];
  for (const { till } of open().chains)
    for (const file of open().chain(till).files(done[till])) {
      await setImmediate();
      const journal = open().chain(till);
      const before = journal.read(file.first - 1);
      const after = before.map((line, place) => {
        if (!pattern.test(line)) return line;
        entries.push(`${till}|${file.first + place}`);
        const erased = erasedLine(line, erasures);
        if (erased === null) throw new JournalError('journalDamaged', file.first + place, till);
        return erased;
      });
      if (after.every((line, place) => line === before[place])) continue;
      if (journal.isClosed(file)) await file.pack(joinLines(after));
      else journal.rewrite(file, after);
    }
  return entries;
}

/** Deletes files left by a crash or a repair, and erases from set-aside entries. A torn line cannot be edited, so is dropped. */
function eraseFromLeftovers(book: BookFolder, erasures: readonly Erasure[]): void {
  const pattern = patternOf(erasures);
  for (const { folder, setAside } of new Set([book.own, ...book.chains])) {
    for (const name of namesIn(folder)) if (/\.(damaged|new)$/.test(name)) rmSync(join(folder, name));
    for (const path of setAside.paths()) {
      const lines = splitLines(Buffer.concat([readFileSync(path), Buffer.from('\n')])).filter(Boolean);
      const erase = (line: string): string | never[] => erasedLine(line, erasures.map(everywhere)) ?? [];
      if (lines.some((line) => pattern.test(line))) writeAtomically(path, joinLines(lines.flatMap(erase)));
    }
  }
}

/** Applies any unfinished erasures to a book's folder. It is safe to stop at any point and run again. */
export async function applyErasures(open: () => BookFolder, erasures: readonly Erasure[]): Promise<void> {
  const { path, isComplete } = open();
  const record = readErasures(path);
  const hasNew = erasures.some(({ id }) => !record.erasures.some((known) => known.id === id));
  const done = sequencesOf(open());
  // A till that is still fetching older entries waits, and applies the erasures once it has them all.
  if (!isComplete || (!hasNew && JSON.stringify(done) === JSON.stringify(record.done))) return;
  if (hasNew) eraseFromLeftovers(open(), erasures);
  const found = await eraseFromJournals(open, erasures, hasNew ? {} : record.done);
  const known = new Set(hasNew ? [] : record.entries);
  const entries = [...record.entries, ...found.filter((entry) => !known.has(entry))];
  writeAtomically(join(path, ERASURES_FILE), JSON.stringify({ erasures, done, entries }));
}

/** Applies erasures to books no longer in use, such as those from before a restore. Their checkpoint is deleted, not rebuilt. */
export async function eraseFromCopy(book: BookFolder, erasures: readonly Erasure[]): Promise<void> {
  const own = readErasures(book.path).erasures;
  const lacking = erasures.filter(({ id }) => !own.some((known) => known.id === id));
  if (lacking.length === 0) return;
  book.checkpoints.drop();
  eraseFromLeftovers(book, lacking);
  await eraseFromJournals(() => book, lacking.map(everywhere), {});
  writeAtomically(join(book.path, ERASURES_FILE), JSON.stringify({ erasures: [...own, ...lacking] }));
}
