import { SECOND } from '@shared/online/timing';
import type { Books } from '../books/db/books';
import { finishErasures, keepHouse } from '../books/db/housekeeping';

/** The till counts as idle ("at rest") after this long with no user input and no new journal entry. */
const REST_AFTER = 10 * SECOND;
const CHECK_EVERY = 2 * SECOND;
const RETRY_AFTER = 60 * SECOND;
const INPUTS = ['keydown', 'pointerdown', 'wheel'];

/** Applies erasures as they arrive, and runs housekeeping while the till is idle. Returns a function that stops both. */
export function runIdleHousekeeping(books: Books, onError: (error: unknown) => void): () => void {
  const stop = new AbortController();
  let busyAt = performance.now();
  const noteBusy = (): void => void (busyAt = performance.now());
  const isAtRest = (): boolean => !stop.signal.aborted && performance.now() - busyAt >= REST_AFTER;
  for (const name of INPUTS)
    addEventListener(name, noteBusy, { capture: true, passive: true, signal: stop.signal });
  const unsubscribe = books.state.subscribe(
    (state, earlier) => state.lastAt !== earlier.lastAt && noteBusy(),
  );

  /** Runs `work` whenever the books have changed since its last complete run. */
  const repeat = async (mayRun: () => boolean, work: () => Promise<void>): Promise<void> => {
    for (let doneAt = ''; !stop.signal.aborted;) {
      await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY));
      const { loader, backfill, state } = books;
      // Also run once a minute, for changes that write no entry, such as the hub finishing a journal's download.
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
