import { Button, Group } from '@mantine/core';
import type { PastOrder } from '@shared/importing/pastOrder';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../../books/queries/lists';
import { findPastOrders } from '../../../books/queries/orders';
import { ExportButton } from '../../../controls/ExportButton';
import { ListTable } from '../../../controls/ListTable';
import { Empty, Page } from '../../../controls/Page';
import { SearchBox } from '../../../controls/SearchBox';
import { go } from '../../../controls/navigation';
import { useSession } from '../../../controls/session';
import { usePaged } from '../../../controls/usePaged';
import { buyerName, linesSummary } from '../../../language/pastOrders';

/** Orders brought in from another system. Only a later import changes them. */
export function HistoryList(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [query, setQuery] = useState('');
  const [openId, setOpenId] = useState<string | null>(null);
  const paged = usePaged(
    useCallback((paging: Paging) => findPastOrders(books, shop, query, paging), [books, shop, query]),
  );
  const actions = (
    <>
      <ExportButton read={paged.read} layout={(layouts, session) => layouts.history(session)} />
      <Button onClick={() => go('import', 'orders')}>{t('common.import')}</Button>
    </>
  );

  return (
    <Page hasBack title={t('importing.history')} actions={actions}>
      <SearchBox autoFocus placeholder={t('billing.searchDue')} value={query} onChange={setQuery} />
      <ListTable
        paged={paged}
        keyOf={({ id }) => id}
        onOpen={({ id }) => setOpenId(id === openId ? null : id)}
        detailsOf={({ id, lines }) =>
          id === openId &&
          [...lines.entries()].map(([index, { quantity, name, sku, amount, returned = '0' }]) => (
            <Group key={index} justify="space-between" maw={640}>
              {formats.number(quantity)} × {[name, sku].filter(Boolean).join(' · ')}
              {returned !== '0' && ` · ${t('importing.returned', { quantity: formats.number(returned) })}`}
              <span className="amount">{amount !== null && formats.money(amount)}</span>
            </Group>
          ))
        }
        empty={
          query ? (
            <Empty title={t('common.noMatch')} />
          ) : (
            <Empty title={t('importing.noHistory')} hint={t('importing.hints.orders')} />
          )
        }
        columns={[
          { heading: t('columns.number'), cell: ({ number }) => <b>{number}</b> },
          { heading: t('columns.date'), cell: ({ day, time }) => `${formats.day(day)} ${time}` },
          ...(paged.rows?.some(({ marketplace }) => marketplace)
            ? [
                {
                  heading: t('fields.channel'),
                  cell: ({ marketplace }: PastOrder) =>
                    marketplace &&
                    `${t(`channels.${marketplace.channel}`)}${marketplace.trade ? '' : ` · ${t('importing.purposes.history')}`}`,
                },
                {
                  heading: t('importing.totals.fees'),
                  isAmount: true,
                  cell: ({ marketplace }: PastOrder) =>
                    marketplace?.fees ? formats.money(marketplace.fees) : '',
                },
              ]
            : []),
          { heading: t('columns.customer'), cell: buyerName },
          { heading: t('fields.lines'), cell: linesSummary },
          { heading: t('columns.status'), cell: ({ status }) => status },
          {
            heading: t('columns.refunded'),
            isAmount: true,
            cell: ({ refunded }) => (refunded > 0 ? formats.money(refunded) : ''),
          },
          { heading: t('columns.total'), isAmount: true, cell: ({ total }) => formats.money(total) },
        ]}
      />
    </Page>
  );
}
