import { Button, Group } from '@mantine/core';
import type { DueInvoice } from '@shared/billing/dueInvoice';
import { sumBy } from '@shared/money/money';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type OwedInvoice, findDueInvoices, unpaidBy } from '../../books/queries/billing';
import type { Paging } from '../../books/queries/lists';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { type ListColumn, ListTable, RowsTable } from '../../controls/ListTable';
import { Empty, Section } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useCheckedRows } from '../../controls/useCheckedRows';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { periodText } from '../../documents/planWording';
import { DueBadge } from './badges';
import { showDuePayment } from './dueActions';

function useDueColumns(): ListColumn<OwedInvoice>[] {
  const { t } = useTranslation();
  const { formats } = useSession();
  return [
    { heading: t('billing.dueInvoice'), cell: ({ number }) => <b>{number}</b> },
    {
      heading: t('fields.lines'),
      cell: ({ quote, renewal }) => (
        <>
          {quote.lines.map(goodsName).slice(0, 3).join(', ')}
          <Detail>{renewal && periodText(renewal.period, formats)}</Detail>
        </>
      ),
    },
    { heading: t('billing.dueAt'), cell: ({ dueAt }) => formats.dateTime(dueAt) },
    { heading: t('orders.columns.status'), cell: (due) => <DueBadge due={due} /> },
    {
      heading: t('fields.amount'),
      isAmount: true,
      cell: ({ status, owed, quote }) => formats.money(status === 'due' ? owed : quote.totals.total),
    },
  ];
}

export function DueList(): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const [status, setStatus] = useState<DueInvoice['status']>('due');
  const [query, setQuery] = useState('');
  const paged = usePaged(
    useCallback(
      (paging: Paging) => findDueInvoices(books, shop, status, query, paging),
      [books, shop, status, query],
    ),
  );
  const columns = useDueColumns().toSpliced(1, 0, {
    heading: t('common.customer'),
    cell: ({ quote }) => quote.customer?.name,
  });
  return (
    <>
      <Group gap="sm">
        <Choice
          hideLabel
          label={t('orders.columns.status')}
          options={['due', 'paid', 'cancelled']}
          labelOf={(option) => t(`billing.dueStatus.${option}`)}
          value={status}
          onChange={setStatus}
        />
        <SearchBox placeholder={t('billing.searchDue')} value={query} onChange={setQuery} />
        <ExportButton read={paged.read} layout={(layouts, session) => layouts.dueInvoices(session)} />
      </Group>
      <ListTable
        paged={paged}
        onOpen={({ id }) => go('billing', id)}
        empty={<Empty title={t('billing.noDue')} hint={t('billing.noDueHint')} />}
        columns={columns}
      />
    </>
  );
}

/** A customer's unpaid invoices, to pay together. */
export function CustomerCart({ customerId }: { customerId: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { shop, formats } = session;
  const dues = useQuery(unpaidBy, customerId, shop.mode) ?? [];
  const { chosen, column } = useCheckedRows(dues, ({ number }) => number);
  const columns = useDueColumns();
  if (dues.length === 0) return null;

  const owed = sumBy(chosen, (due) => due.owed);
  const pay = (
    <Button size="xs" variant="light" onClick={() => showDuePayment(session, chosen)}>
      {owed > 0 ? `${t('sell.pay')} ${formats.money(owed)}` : t('billing.claim')}
    </Button>
  );
  return (
    <Section title={t('billing.unpaid')} action={pay}>
      <RowsTable rows={dues} onOpen={({ id }) => go('billing', id)} columns={[column, ...columns]} />
    </Section>
  );
}
