import { formatPhone } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import { IconChevronDown, IconChevronUp, IconPrinter } from '@tabler/icons-react';
import {
  type ColumnDef,
  columnVisibilityFeature,
  createColumnHelper,
  rowExpandingFeature,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
} from '@tanstack/react-table';
import type { TFunction } from 'i18next';
import type { ReactNode } from 'react';
import { go } from '../../app/navigation';
import type { Session } from '../../app/session';
import type { OrderSort } from '../../db/indexes';
import { issuedDocument } from '../../documents/printables';
import { showDocument } from '../../documents/showDocument';
import { PaymentBadge, StatusBadge, productTypeName } from '../badges';

export const features = tableFeatures({
  columnVisibilityFeature,
  rowExpandingFeature,
  rowSelectionFeature,
  rowSortingFeature,
});

export type DataColumn = OrderSort | 'date';

/** Each column's grid track. All shrink, so that any choice of them fits without scrolling sideways. */
export const TRACKS: Record<DataColumn | 'select' | 'actions', string> = {
  select: '38px',
  number: 'minmax(0, 152fr)',
  customer: 'minmax(0, 180fr)',
  email: 'minmax(0, 170fr)',
  phone: 'minmax(0, 120fr)',
  type: 'minmax(0, 110fr)',
  items: 'minmax(0, 76fr)',
  total: 'minmax(0, 116fr)',
  status: 'minmax(0, 138fr)',
  payment: 'minmax(0, 150fr)',
  channel: 'minmax(0, 92fr)',
  date: 'minmax(0, 140fr)',
  actions: '78px',
};

export const AMOUNT_COLUMNS: ReadonlySet<string> = new Set<DataColumn>(['items', 'total']);

export const OPTIONAL_COLUMNS = Object.keys(TRACKS).filter(
  (id): id is DataColumn => !['select', 'number', 'actions'].includes(id),
);

const helper = createColumnHelper<typeof features, Order>();

export function orderColumns(
  t: TFunction,
  { books, shop, formats }: Session,
): ColumnDef<typeof features, Order>[] {
  // The index does the sorting; the accessor only makes the column sortable.
  const column = (id: DataColumn, show: (order: Order) => ReactNode): ColumnDef<typeof features, Order> => ({
    id,
    accessorFn: (order) => order.id,
    header: t(`orders.columns.${id}`),
    cell: ({ row }) => show(row.original),
    sortDescFirst: ['number', 'items', 'total', 'date'].includes(id),
  });
  return [
    helper.display({
      id: 'select',
      header: ({ table }) => (
        <input
          ref={(box) => {
            if (box) box.indeterminate = table.getIsSomeRowsSelected() && !table.getIsAllRowsSelected();
          }}
          type="checkbox"
          className="tick"
          aria-label={t('orders.selectShown')}
          checked={table.getIsAllRowsSelected()}
          onChange={table.getToggleAllRowsSelectedHandler()}
        />
      ),
      cell: ({ row }) => (
        <input
          type="checkbox"
          className="tick"
          aria-label={t('orders.select', { number: row.original.number })}
          checked={row.getIsSelected()}
          onChange={row.getToggleSelectedHandler()}
        />
      ),
    }),
    column('number', ({ id, number }) => (
      <button type="button" className="plain order-number" onClick={() => go('orders', id)}>
        {number}
      </button>
    )),
    column(
      'customer',
      ({ customer, delivery }) => customer?.name ?? delivery?.recipient ?? t('common.walkIn'),
    ),
    column('email', ({ customer }) => customer?.email),
    column('phone', ({ customer, delivery }) =>
      formatPhone(customer?.phone || (delivery?.phone ?? ''), shop.country),
    ),
    column('type', ({ productTypes }) => productTypes.map(productTypeName).join(', ')),
    column('items', ({ itemCount }) => itemCount),
    column('total', ({ totals }) => formats.money(totals.total)),
    column('status', ({ status }) => <StatusBadge status={status} />),
    column('payment', (order) => <PaymentBadge order={order} />),
    column('channel', ({ channel }) => t(`channels.${channel}`)),
    column('date', ({ createdAt }) => formats.dateTime(createdAt)),
    helper.display({
      id: 'actions',
      header: () => <span className="unseen">{t('orders.columns.actions')}</span>,
      cell: ({ row }) => {
        const { invoice, number } = row.original;
        return (
          <span className="order-actions">
            {invoice && (
              <button
                type="button"
                className="plain icon-button"
                title={invoice.number}
                aria-label={`${t('orders.invoice')} ${invoice.number}`}
                onClick={() => showDocument(issuedDocument(books, invoice))}
              >
                <IconPrinter size={17} />
              </button>
            )}
            <button
              type="button"
              className="plain icon-button"
              aria-label={t('orders.details', { number })}
              aria-expanded={row.getIsExpanded()}
              onClick={() => row.toggleExpanded()}
            >
              {row.getIsExpanded() ? <IconChevronUp size={17} /> : <IconChevronDown size={17} />}
            </button>
          </span>
        );
      },
    }),
  ];
}
