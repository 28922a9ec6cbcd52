import { type ApiAnswer, errorAnswer } from '@shared/api/relay';
import type { HostEvent } from '@shared/host/contract';
import { JournalError } from '@shared/journal/entry';
import { watchLinks } from '../books/customerLinks';
import { Books } from '../books/db/books';
import { linkTills } from '../books/tillLink';
import { onHostEvent } from '../host/events';
import { Outbox } from '../outbox/Outbox';
import { askForApproval } from '../screens/staff/approval';
import { useIsTooOld } from '../screens/tills/HubNotice';
import { logError } from './Boundary';
import { runIdleHousekeeping } from './rest';

/** Starts the background work that runs while the books are open, even before the shop is set up. */
export function runInBackground(books: Books, outbox: Outbox): () => void {
  const onMergeError = (error: unknown): void => {
    if (error instanceof JournalError && error.code === 'journalNewer') useIsTooOld.setState(true, true);
    else logError('window', error);
  };
  const answerOf = async ({ type, call }: Extract<HostEvent, { call: unknown }>): Promise<ApiAnswer> =>
    type === 'api'
      ? (await import('../api/answer')).answerApiCall(books, call)
      : (await import('../screens/customerPage/answer')).answerVisit(books, call);
  books.retryHandlers.approve = askForApproval;
  const stops = [
    outbox.start(),
    runIdleHousekeeping(books, (error) => logError('window', error)),
    watchLinks(books, (error) => logError('window', error)),
    linkTills(books, onHostEvent, onMergeError, (subjectId) => outbox.whenIdle(subjectId)),
    onHostEvent((event) => {
      if (event.type === 'checkpoint') location.reload();
      if (event.type !== 'api' && event.type !== 'page') return;
      const reply = (answer: ApiAnswer): Promise<void> =>
        books.host('answerApi', { id: event.call.id, answer });
      answerOf(event)
        .then(reply)
        .catch((error: unknown) =>
          reply(errorAnswer(500, 'unexpected', String(error))).catch(() => undefined),
        );
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
