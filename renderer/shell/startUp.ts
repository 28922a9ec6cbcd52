import type { Book } from '@shared/host/preferences';
import { enterTill } from '../books/commands/tills';
import { BY_SYSTEM, type Books } from '../books/db/books';
import { openBooks } from '../books/db/recovery';
import { deleteReplaced } from '../books/db/replaced';
import { readRow } from '../books/queries/rows';
import { loadPreferences } from '../controls/preferences';
import { discardDemo } from '../controls/restart';
import { type Stage, useStartUp } from '../controls/startUpStage';
import { host } from '../host/host';
import { languageOf, usePreferences } from '../host/preferences';
import { restoreCart } from '../screens/sell/cart';
import { logError } from './Boundary';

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

async function open(book: Book): Promise<Books> {
  const books = await openBooks(host, book, (done, total) => show({ stage: 'rebuilding', done, total }));
  const { succession } = books;
  // After a restore that can continue this computer's number series, register the till without asking for a prefix.
  if (succession?.prefix && !(await readRow(books.db, 'tills', books.till)))
    await books.run(enterTill, { prefix: succession.prefix, succession }, BY_SYSTEM);
  if (book === 'shop') return books;
  const { isSeeded, seedDemo } = await import('../seed/demo/seedDemo');
  if (await isSeeded(books)) return books;
  if (books.state.getState().sequence > 0) {
    await discardDemo(books);
    return open(book);
  }
  await seedDemo(books, languageOf(usePreferences.getState()), (done, total) =>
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
