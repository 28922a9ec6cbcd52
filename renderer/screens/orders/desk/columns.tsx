import type { Order } from '@shared/orders/order';
import {
  type ColumnDef,
  columnVisibilityFeature,
  rowExpandingFeature,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
} from '@tanstack/react-table';
import type { TFunction } from 'i18next';
import type { OrderSort } from '../../../books/queries/orders';

export const features = tableFeatures({
  columnVisibilityFeature,
  rowExpandingFeature,
  rowSelectionFeature,
  rowSortingFeature,
});

export type DataColumn = OrderSort | 'date';
export type ColumnId = DataColumn | 'select' | 'actions';

/** Each column's grid track. All shrink, so that any choice of them fits without scrolling sideways. */
export const TRACKS: Record<ColumnId, string> = {
  select: '38px',
  number: 'minmax(0, 152fr)',
  customer: 'minmax(0, 180fr)',
  email: 'minmax(0, 170fr)',
  phone: 'minmax(0, 120fr)',
  type: 'minmax(0, 110fr)',
  items: 'minmax(0, 76fr)',
  total: 'minmax(0, 116fr)',
  status: 'minmax(136px, 138fr)',
  payment: 'minmax(0, 150fr)',
  channel: 'minmax(0, 92fr)',
  date: 'minmax(138px, 140fr)',
  actions: '78px',
};

const CLASSES: Partial<Record<ColumnId, string>> = {
  select: 'order-buttons',
  items: 'amount',
  total: 'amount',
  actions: 'order-buttons',
};

export function classOf(id: string): string | undefined {
  return CLASSES[id as ColumnId];
}

export const OPTIONAL_COLUMNS = Object.keys(TRACKS).filter(
  (id): id is DataColumn => !['select', 'number', 'actions'].includes(id),
);

/** The headings, and how each column sorts. */
export function orderColumns(t: TFunction): ColumnDef<typeof features, Order>[] {
  return [
    {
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
    },
    // The index does the sorting; the accessor only makes the column sortable.
    ...(['number', ...OPTIONAL_COLUMNS] as const).map((id) => ({
      id,
      accessorFn: (order: Order) => order.id,
      header: t(`orders.columns.${id}`),
      sortDescFirst: ['number', 'items', 'total', 'date'].includes(id),
    })),
    { id: 'actions', header: () => <span className="unseen">{t('orders.columns.actions')}</span> },
  ];
}
