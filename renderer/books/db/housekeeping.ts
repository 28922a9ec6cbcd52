import { erasedLine, patternOf } from '@shared/journal/erasure';
import { type Queue, serialQueue } from '@shared/queue';
import type { Books } from './books';
import { writeCheckpoint } from './checkpoint';
import { schemaVersion } from './database';
import { readLocal } from './local';
import { trimLines } from './ownLines';
import { writeTransaction } from './schema';
import type { Summaries } from './summaries';
import { PERSONAL_FIELDS, TABLES, isTableName } from './tables';

/** A checkpoint is due when it lacks this many entries, which a rebuild replays in a second or two. */
const ENTRIES_BETWEEN_CHECKPOINTS = 200;

const queues = new WeakMap<Books, Queue>();

function inTurn(books: Books, work: () => Promise<void>): Promise<void> {
  const queue = queues.get(books) ?? serialQueue();
  queues.set(books, queue);
  return queue(work);
}

/**
 * Removes erased details from old summaries, this till's cached journal entries, the data folder's files and the checkpoint.
 * It skips work that is already done, so it also runs at each start and when entries arrive.
 */
export function finishErasures(books: Books): Promise<void> {
  const { db, host, book, state } = books;
  return inTurn(books, async () => {
    const erasures = await books.exclusively(async () =>
      state.getState().halt ? [] : db.erasures.toArray(),
    );
    if (erasures.length === 0) return;
    if ((await readLocal(db, 'erased')) !== erasures.length) {
      for (const table of Object.keys(PERSONAL_FIELDS).filter(isTableName))
        if (TABLES[table].summary) await books.summaries.dropOutdated(table as keyof Summaries);
      // A database from an earlier release may still hold every journal entry, so trim it first.
      await trim(books, () => true);
      const pattern = patternOf(erasures);
      await books.exclusively(() =>
        writeTransaction(db, async (tables) => {
          const rows = await tables.journal.filter(({ line }) => pattern.test(line)).toArray();
          await tables.journal.bulkPut(
            rows.map((row) => ({ ...row, line: erasedLine(row.line, erasures) ?? row.line })),
          );
          await Promise.all([tables.local.delete('undo'), tables.local.put(erasures.length, 'erased')]);
        }),
      );
    }
    await host('applyErasures', { book, erasures });
    // An unfinished checkpoint also has files that may hold the erased details.
    const reflected = (await host('countSinceCheckpoint', { book })).erasures;
    if (reflected === null ? (await db.segments.count()) > 0 : reflected < erasures.length)
      await writeCheckpoint(books);
  });
}

async function trim(books: Books, goesOn: () => boolean): Promise<void> {
  const step = (): Promise<boolean> =>
    writeTransaction(books.db, (tables) =>
      trimLines(tables, books.currentHeads()[books.till]?.sequence ?? 0),
    );
  for (let hasMore = true; hasMore && goesOn();) hasMore = await books.whenLoaded(step);
}

/** Compresses and trims the journal and updates the checkpoint, in small steps, for as long as the till is idle. */
export function keepHouse(books: Books, isAtRest: () => boolean): Promise<void> {
  const { db, host, book, loader, backfill } = books;
  const compress = async (): Promise<void> => {
    for (let isDone = false; !isDone && isAtRest();) ({ isDone } = await host('compressNext', { book }));
  };
  const checkpoint = async (): Promise<void> => {
    if (loader.isLoading || backfill.state.getState().tasks.length > 0) return;
    await trim(books, isAtRest);
    const { entries, erasures } = await host('countSinceCheckpoint', { book });
    const isOfOlderRelease = erasures !== null && (await readLocal(db, 'segmentsOf')) !== schemaVersion();
    if (isAtRest() && (entries >= ENTRIES_BETWEEN_CHECKPOINTS || isOfOlderRelease))
      await writeCheckpoint(books, isAtRest);
  };
  // The host compresses while the window reads the rows.
  return Promise.all([compress(), inTurn(books, checkpoint)]).then(() => undefined);
}
