import type { Book } from '@shared/host/preferences';
import type { Books } from '../books/db/books';
import { markReplaced } from '../books/db/replaced';
import { host } from '../host/host';
import { preferencesSaved, setPreferences } from './preferences';
import { useStartUp } from './startUpStage';

/** Opens the real shop or the demo. It reloads the page, so that no screen state carries over. */
export async function switchBook(book: Book): Promise<void> {
  setPreferences({ book });
  await preferencesSaved();
  location.reload();
}

export async function discardDemo(books: Books): Promise<void> {
  await books.erase();
  await host('resetDemo', {});
}

/** A restore gives the shop a new database, so the one that is open is deleted at the next start. */
export function restartAfterRestore(): Promise<void> {
  const state = useStartUp.getState();
  if (state.stage === 'open' && state.books.book === 'shop') markReplaced(state.books);
  return switchBook('shop');
}
