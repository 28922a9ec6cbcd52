import { Anchor } from '@mantine/core';
import { isLate } from '@shared/eInvoices/eInvoice';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { openEInvoices } from '../../books/queries/eInvoices';
import { Warning } from '../../controls/Page';
import { closeDialogs } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useToday } from '../../controls/useToday';

/** With `onlyTrouble`, today's e-invoices that are simply waiting their turn are not counted. */
export function UnsentWarning({ onlyTrouble }: { onlyTrouble?: boolean }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const today = useToday();
  const open =
    useLiveQuery(async () => (shop.eInvoicing ? openEInvoices(books.db, shop.mode) : []), [books, shop]) ??
    [];
  const { length: total } = open.filter(
    (invoice) =>
      invoice.state === 'refused' || (onlyTrouble ? isLate(invoice, today) : invoice.state === 'waiting'),
  );
  const show = (): void => {
    closeDialogs();
    go('money', 'eInvoices');
  };
  return total === 0 ? null : (
    <Warning flex="none">
      {t('eInvoices.unsent', { total })}{' '}
      <Anchor component="button" type="button" inherit onClick={show}>
        {t('money.tabs.eInvoices')}
      </Anchor>
    </Warning>
  );
}
