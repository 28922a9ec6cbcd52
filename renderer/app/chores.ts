import { useEffect } from 'react';
import { cancelExpiredOrders } from '../commands/expiry';
import { notify, notifyError } from '../controls/notify';
import { i18n } from '../language/i18n';
import { useSession } from './session';

const EVERY_MINUTE = 60_000;

/** Work that falls due with time. It runs at start too, to catch up on the time the app was closed. */
export function useChores(): void {
  const { books, outbox, formats } = useSession();
  useEffect(() => {
    const run = (): void => {
      // An order must not lapse while its transfer is only waiting to be fetched.
      if (books.state.getState().halt || outbox.isBehindOn('sepay')) return;
      cancelExpiredOrders(books, new Date().toISOString()).then(
        (count) => count > 0 && notify(i18n.t('orders.expired', { count })),
        (error: unknown) => notifyError(error, formats),
      );
    };
    void outbox.refresh().then(run, run);
    const timer = setInterval(run, EVERY_MINUTE);
    return () => clearInterval(timer);
  }, [books, outbox, formats]);
}
