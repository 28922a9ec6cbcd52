import { Button, Group } from '@mantine/core';
import { STOCK_DOCUMENT_KINDS, type StockDocumentKind } from '@shared/purchasing/stockDocument';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { findStockDocuments, listPurchaseOrders } from '../../books/queries/purchases';
import { PickOne } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { ListTable } from '../../controls/ListTable';
import { AddButton, Empty } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useScreenState } from '../../controls/useScreenState';
import { usePaged } from '../../controls/usePaged';
import { OrderBadge } from './OrderPage';

export function DocumentList(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [query, setQuery] = useScreenState('query', '');
  const [kind, setKind] = useScreenState<StockDocumentKind | null>('kind', null);
  const paged = usePaged(
    useCallback((paging: Paging) => findStockDocuments(books, query, kind, paging), [books, query, kind]),
  );
  return (
    <>
      <Group gap="sm" wrap="nowrap">
        <SearchBox placeholder={t('purchases.search')} value={query} onChange={setQuery} />
        <PickOne
          aria-label={t('fields.kind')}
          none={t('purchases.allKinds')}
          options={STOCK_DOCUMENT_KINDS.map((value) => ({ value, label: t(`purchases.kinds.${value}`) }))}
          value={kind}
          onChange={setKind}
        />
        <Button variant="default" flex="none" onClick={() => go('stock', 'sheet:supplierReturn')}>
          {t('purchases.start.supplierReturn')}
        </Button>
        <ExportButton read={paged.read} layout={(layouts, session) => layouts.stockDocuments(session)} />
      </Group>
      <ListTable
        paged={paged}
        onOpen={({ id }) => go('stock', `document:${id}`)}
        isFiltered={query !== '' || kind !== null}
        empty={<Empty title={t('purchases.noDocuments')} hint={t('purchases.noDocumentsHint')} />}
        columns={[
          {
            heading: t('purchases.number'),
            cell: ({ number }) => <span className="order-number">{number}</span>,
          },
          { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
          { heading: t('fields.kind'), cell: (row) => t(`purchases.kinds.${row.kind}`) },
          {
            heading: t('purchases.supplierOrReason'),
            cell: ({ supplier, reason }) => (reason ? t(`purchases.reasons.${reason}`) : supplier?.name),
          },
          { heading: t('totals.total'), isAmount: true, cell: ({ totals }) => formats.money(totals.total) },
        ]}
      />
    </>
  );
}

export function OrderList(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const paged = usePaged(useCallback((paging: Paging) => listPurchaseOrders(books.db, paging), [books]));
  return (
    <>
      <AddButton
        minor
        label={t('purchases.start.purchaseOrder')}
        onClick={() => go('stock', 'sheet:purchaseOrder')}
      />
      <ListTable
        paged={paged}
        onOpen={({ id }) => go('stock', `order:${id}`)}
        empty={<Empty title={t('purchases.noOrders')} hint={t('purchases.noOrdersHint')} />}
        columns={[
          {
            heading: t('purchases.number'),
            cell: ({ number }) => <span className="order-number">{number}</span>,
          },
          { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
          { heading: t('fields.supplier'), cell: ({ supplier }) => supplier.name },
          { heading: t('columns.status'), cell: (order) => <OrderBadge order={order} /> },
          { heading: t('totals.total'), isAmount: true, cell: ({ total }) => formats.money(total) },
        ]}
      />
    </>
  );
}
