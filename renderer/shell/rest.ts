import { SECOND } from '@shared/online/timing';
import type { Books } from '../books/db/books';
import { finishErasures, keepHouse } from '../books/db/housekeeping';

/** The till is at rest when nobody has touched it and it has booked nothing for this long. */
const REST_AFTER = 10 * SECOND;
const CHECK_EVERY = 2 * SECOND;
const RETRY_AFTER = 60 * SECOND;
const INPUTS = ['keydown', 'pointerdown', 'wheel'];

/** Follows erasures as they arrive, and keeps house while the till is at rest. Returns a function that stops it. */
export function keepHouseAtRest(books: Books, onError: (error: unknown) => void): () => void {
  const stop = new AbortController();
  let busyAt = performance.now();
  const noteBusy = (): void => void (busyAt = performance.now());
  const isAtRest = (): boolean => !stop.signal.aborted && performance.now() - busyAt >= REST_AFTER;
  for (const name of INPUTS)
    addEventListener(name, noteBusy, { capture: true, passive: true, signal: stop.signal });
  const unsubscribe = books.state.subscribe(
    (state, earlier) => state.lastAt !== earlier.lastAt && noteBusy(),
  );

  /** Runs work whenever the books have changed since it last got to its end. */
  const repeat = async (mayRun: () => boolean, work: () => Promise<void>): Promise<void> => {
    for (let doneAt = ''; !stop.signal.aborted;) {
      await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY));
      const { loader, backfill, state } = books;
      // The minute is for what changes with no entry, such as a journal that has been fetched whole.
      const minute = Math.floor(performance.now() / RETRY_AFTER);
      const now = [
        state.getState().sequence,
        loader.isLoading,
        backfill.state.getState().tasks.length,
        minute,
      ].join();
      if (now === doneAt || !mayRun()) continue;
      await work().catch(onError);
      if (mayRun()) doneAt = now;
    }
  };
  void repeat(
    () => !stop.signal.aborted,
    () => finishErasures(books),
  );
  void repeat(isAtRest, () => keepHouse(books, isAtRest));
  return () => {
    stop.abort();
    unsubscribe();
  };
}
