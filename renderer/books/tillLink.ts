import type { HostEvent } from '@shared/host/contract';
import { SECOND } from '@shared/online/timing';
import { giveHold } from './commands/tills';
import { BY_SYSTEM, Books } from './db/books';
import { holderOf } from './db/holds';

const HANDOVER_TIMEOUT = 5 * SECOND;

type Listen = (handler: (event: HostEvent) => void) => () => void;

/** Asks a till for its hold. Resolves true once it has let go, and the retried command then finds the new holder. */
async function takeOver(books: Books, subjectId: string, holder: string): Promise<boolean> {
  const { db, host, state } = books;
  const hasLetGo = async (): Promise<boolean> =>
    (await holderOf(db, await db.tills.toArray(), subjectId))?.id !== holder;
  const moves = async (): Promise<number> => (await db.holds.get(subjectId))?.turn ?? 0;
  const before = await moves();
  if (await hasLetGo()) return true;
  if (!(await host('askForHold', { subjectId, holder })).isAsked) return false;

  return new Promise((resolve) => {
    const end = (outcome: boolean): void => {
      clearTimeout(timer);
      stop();
      resolve(outcome);
    };
    // The hold may have gone to a third till and back, so a changed turn also means that the command should retry.
    const look = (): void =>
      void Promise.all([hasLetGo(), moves()]).then(
        ([isFree, turn]) => (isFree || turn !== before) && end(true),
        () => end(false),
      );
    const timer = setTimeout(() => end(false), HANDOVER_TIMEOUT);
    const stop = state.subscribe(look);
    look();
  });
}

/**
 * Replays other tills' entries as they arrive, and passes holds between this till and the others. Returns a
 * function that stops it.
 */
export function linkTills(
  books: Books,
  listen: Listen,
  onError: (error: unknown) => void,
  whenIdle: (subjectId: string) => Promise<void> = async () => {},
): () => void {
  if (books.book !== 'shop') return () => undefined;
  books.retryHandlers.takeOver = (subjectId, holder) => takeOver(books, subjectId, holder);
  const hand = async (subjectId: string, to: string): Promise<void> => {
    await books.catchUp();
    await whenIdle(subjectId);
    await books.run(giveHold, { subjectId, to }, BY_SYSTEM);
  };
  const stop = listen((event) => {
    if (event.type === 'entries') books.catchUp().catch(onError);
    if (event.type === 'hold') hand(event.subjectId, event.asker).catch(() => undefined);
  });
  books.catchUp().catch(onError);
  return stop;
}
