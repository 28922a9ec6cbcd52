import type { Book } from '@shared/host/preferences';
import { create } from 'zustand';
import { enterTill } from '../commands/tills';
import type { Books } from '../db/books';
import { openBooks } from '../db/recovery';
import { deleteReplaced } from '../db/replaced';
import { host } from '../host/host';
import { readRow } from '../queries/rows';
import { restoreCart } from '../sell/cart';
import { BY_SYSTEM } from '../sync/work';
import { logError } from './Boundary';
import { languageOf, loadPreferences, preferencesSaved, setPreferences, usePreferences } from './preferences';

export type Stage =
  | { stage: 'starting' | 'elsewhere' }
  | { stage: 'rebuilding' | 'stockingDemo'; done: number; total: number }
  | { stage: 'failed'; error: unknown }
  | { stage: 'open'; books: Books };

export const useStartUp = create<Stage>(() => ({ stage: 'starting' }));

const show = (stage: Stage): void => useStartUp.setState(stage, true);

/** Resolves once this is the only window that writes. The browser frees the lock when a window goes. */
function becomeOnlyWindow(): Promise<void> {
  return new Promise((resolve) => {
    const waiting = setTimeout(() => show({ stage: 'elsewhere' }), 400);
    void navigator.locks.request('tillbook-window', () => {
      clearTimeout(waiting);
      show({ stage: 'starting' });
      resolve();
      return new Promise(() => undefined);
    });
  });
}

export async function discardDemo(books: Books): Promise<void> {
  await books.erase();
  await host('resetDemo', {});
}

async function open(book: Book): Promise<Books> {
  const books = await openBooks(host, book, (done, total) => show({ stage: 'rebuilding', done, total }));
  const { succession } = books;
  // A restore that can go on with this computer's numbers has nothing to ask.
  if (succession?.prefix && !(await readRow(books.db, 'tills', books.till)))
    await books.run(enterTill, { prefix: succession.prefix, succession }, BY_SYSTEM);
  if (book === 'shop') return books;
  const { isStocked, stockDemo } = await import('../demo/stockDemo');
  if (await isStocked(books)) return books;
  if (books.state.getState().sequence > 0) {
    await discardDemo(books);
    return open(book);
  }
  await stockDemo(books, languageOf(usePreferences.getState()), (done, total) =>
    show({ stage: 'stockingDemo', done, total }),
  );
  return books;
}

export async function startUp(): Promise<void> {
  try {
    await loadPreferences();
    await becomeOnlyWindow();
    void navigator.storage.persist();
    const books = await open(usePreferences.getState().book);
    await restoreCart(books);
    show({ stage: 'open', books });
    deleteReplaced(books).catch((error: unknown) => logError('start', error));
  } catch (error) {
    logError('start', error);
    show({ stage: 'failed', error });
  }
}

/** Reloading leaves no screen state of one book to leak into the other. */
export async function switchBook(book: Book): Promise<void> {
  setPreferences({ book });
  await preferencesSaved();
  location.reload();
}
