import { type ApiCall, errorAnswer } from '@shared/api/relay';
import { JournalError } from '@shared/journal/entry';
import { Books } from '../books/db/books';
import { linkTills } from '../books/tillLink';
import { onHostEvent } from '../host/events';
import { Outbox } from '../outbox/Outbox';
import { askForApproval } from '../screens/staff/approval';
import { useIsTooOld } from '../screens/tills/HubNotice';
import { logError } from './Boundary';
import { keepHouseAtRest } from './rest';

/** What runs behind the screens for as long as the books are open, also before there is a shop. */
export function runInBackground(books: Books, outbox: Outbox): () => void {
  const onMergeError = (error: unknown): void => {
    if (error instanceof JournalError && error.code === 'journalNewer') useIsTooOld.setState(true, true);
    else logError('window', error);
  };
  const answer = async (call: ApiCall): Promise<void> => {
    const { answerApiCall } = await import('../api/answer');
    await books.host('answerApi', { id: call.id, answer: await answerApiCall(books, call) });
  };
  books.retryHandlers.approve = askForApproval;
  const stops = [
    outbox.start(),
    keepHouseAtRest(books, (error) => logError('window', error)),
    linkTills(books, onHostEvent, onMergeError, (subjectId) => outbox.whenIdle(subjectId)),
    onHostEvent((event) => {
      if (event.type === 'checkpoint') location.reload();
      if (event.type !== 'api') return;
      answer(event.call).catch((error: unknown) =>
        books
          .host('answerApi', { id: event.call.id, answer: errorAnswer(500, 'unexpected', String(error)) })
          .catch(() => undefined),
      );
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
