import { MINUTE } from '@shared/online/timing';
import { useEffect, useEffectEvent } from 'react';
import { cancelExpiredOrders } from '../books/commands/expiry';
import { runBilling } from '../books/commands/renewals';
import { claimInbox } from '../books/commands/transfers';
import { refreshOpenOrders } from '../books/commands/upkeep';
import { notify, notifyError } from '../controls/notify';
import { useSession } from '../controls/session';
import { i18n } from '../language/i18n';

const BACKUP_EVERY = 30;

/** Runs scheduled work, such as billing. It also runs at start-up, to catch up on the time that the app was closed. */
export function useChores(): void {
  const { books, outbox, formats } = useSession();
  const report = useEffectEvent((error: unknown) => notifyError(error, formats));
  useEffect(() => {
    let minutes = 0;
    const run = async (): Promise<void> => {
      const now = new Date().toISOString();
      if (books.state.getState().halt) return;
      // Skip the first minute, so that the backup does not slow the first sale. A failure shows on the dashboard.
      if (books.book === 'shop' && minutes++ % BACKUP_EVERY === 1)
        books.host('backUp', { reason: 'daily' }).catch(() => undefined);
      // After an upgrade, the work queues are incomplete until the backfill has finished.
      await books.backfill.finish();
      await refreshOpenOrders(books, now);
      await runBilling(books, now);
      await claimInbox(books);
      // An order must not expire while the bank feed is behind, because its transfer may already have arrived.
      const count = outbox.isBehindOn('sepay') ? 0 : await cancelExpiredOrders(books, now);
      if (count > 0) notify(i18n.t('orders.expired', { count }));
    };
    const start = (): void => void run().catch(report);
    outbox.refresh().then(start, start);
    const timer = setInterval(start, MINUTE);
    return () => clearInterval(timer);
  }, [books, outbox]);
}
