import { Button, Group } from '@mantine/core';
import { type EInvoice, isLate } from '@shared/eInvoices/eInvoice';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { retryEInvoice } from '../../books/commands/eInvoices';
import { listEInvoices, openEInvoices } from '../../books/queries/eInvoices';
import type { Paging } from '../../books/queries/lists';
import { Choice } from '../../controls/Choice';
import { Detail } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { type ListColumn, ListTable } from '../../controls/ListTable';
import { LongRows } from '../../controls/LongRows';
import { Empty } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { useToday } from '../../controls/useToday';
import { MoneyPage } from '../money/MoneyPage';
import { EInvoiceActions, EInvoiceStatus } from './parts';

const LISTS = ['refused', 'late', 'waiting', 'issued'] as const;
type List = (typeof LISTS)[number];

export function EInvoicesTab(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, outbox, formats } = useSession();
  const today = useToday();
  const open = useQuery(openEInvoices, shop.mode) ?? [];
  const issued = usePaged(
    useCallback((paging: Paging) => listEInvoices(books.db, shop.mode, 'issued', paging), [books, shop.mode]),
  );
  const rowsIn = (list: List): EInvoice[] =>
    open.filter(
      (invoice) =>
        list === (invoice.state === 'refused' ? 'refused' : isLate(invoice, today) ? 'late' : 'waiting'),
    );
  const [chosen, setChosen] = useState<List | null>(null);
  const list = chosen ?? LISTS.find((name) => rowsIn(name).length > 0) ?? 'issued';
  const retryAll = async (): Promise<void> => {
    for (const { id } of rowsIn('refused')) await books.run(retryEInvoice, { id });
  };

  const columns: ListColumn<EInvoice>[] = [
    { heading: t('common.date'), width: 140, cell: ({ dueAt }) => formats.dateTime(dueAt) },
    {
      heading: t('eInvoices.one'),
      cell: ({ number, kind, lookupCode }) => (
        <>
          {[number, t(`eInvoices.kinds.${kind}`)].filter(Boolean).join(' · ')}
          <Detail>{lookupCode}</Detail>
        </>
      ),
    },
    {
      heading: t('common.order'),
      cell: ({ orderId, orderNumber, buyer }) => (
        <>
          <LinkTo screen="orders" id={orderId}>
            {orderNumber}
          </LinkTo>
          {buyer && <Detail>{`${buyer.name} · ${buyer.taxCode}`}</Detail>}
        </>
      ),
    },
    { heading: t('totals.total'), isAmount: true, cell: ({ total }) => formats.money(total) },
    {
      heading: t('orders.columns.status'),
      width: 330,
      cell: (invoice) => <EInvoiceStatus invoice={invoice} />,
    },
    { heading: '', width: 200, cell: (invoice) => <EInvoiceActions invoice={invoice} /> },
  ];
  const actions = (
    <>
      <Button variant="default" onClick={() => go('settings', 'tax')}>
        {t('screens.settings')}
      </Button>
      <Button onClick={() => outbox.checkNow()}>{t('eInvoices.sendNow')}</Button>
    </>
  );
  const empty = <Empty title={t('eInvoices.empty')} hint={t('eInvoices.emptyHint')} />;

  return (
    <MoneyPage tab="eInvoices" actions={actions}>
      <Group>
        <Choice
          hideLabel
          label={t('money.tabs.eInvoices')}
          options={LISTS}
          labelOf={(name) =>
            `${t(`eInvoices.states.${name}`)}${name === 'issued' ? '' : ` (${rowsIn(name).length})`}`
          }
          value={list}
          onChange={setChosen}
        />
        {list === 'refused' && rowsIn(list).length > 1 && (
          <ActionButton action={retryAll}>{t('eInvoices.retryAll')}</ActionButton>
        )}
      </Group>
      {list === 'issued' ? (
        <ListTable paged={issued} columns={columns} empty={empty} />
      ) : (
        <div className="panel list-panel">
          {rowsIn(list).length > 0 ? <LongRows rows={rowsIn(list)} columns={columns} /> : empty}
        </div>
      )}
    </MoneyPage>
  );
}
