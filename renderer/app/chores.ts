import { useEffect } from 'react';
import { cancelExpiredOrders } from '../commands/expiry';
import { runBilling } from '../commands/renewals';
import { notify, notifyError } from '../controls/notify';
import { i18n } from '../language/i18n';
import { useSession } from './session';

const EVERY_MINUTE = 60_000;

/** Work that falls due with time. It runs at start too, to catch up on the time the app was closed. */
export function useChores(): void {
  const { books, outbox, formats } = useSession();
  useEffect(() => {
    const run = (): void => {
      if (books.state.getState().halt) return;
      runBilling(books, new Date().toISOString()).catch((error: unknown) => notifyError(error, formats));
      // An order must not lapse while its transfer is only waiting to be fetched.
      if (outbox.isBehindOn('sepay')) return;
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
