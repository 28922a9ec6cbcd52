import type { Order } from '@shared/orders/order';
import { FlexRender, type ReactTable, type Row } from '@tanstack/react-table';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, type ReactNode, memo, useEffect, useLayoutEffect, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { RowDetails } from './RowDetails';
import { AMOUNT_COLUMNS, TRACKS, type features } from './columns';

const ROW_HEIGHT = 39;

interface OrderTableProps {
  table: ReactTable<typeof features, Order>;
  /** The list goes back to its top when this changes. */
  filter: unknown;
  empty: ReactNode;
  isStale: boolean;
  onNearEnd: () => void;
}

const classOf = (id: string): string | undefined => (AMOUNT_COLUMNS.has(id) ? 'amount' : undefined);

interface CellsProps {
  row: Row<typeof features, Order>;
  /** All else that the cells depend on. */
  shows: readonly unknown[];
}

// The table makes its rows anew with each page loaded, so they are compared by what they show.
const Cells = memo(
  function Cells({ row }: CellsProps): ReactNode {
    return row.getVisibleCells().map((cell) => (
      <div key={cell.id} role="cell" className={classOf(cell.column.id)}>
        <FlexRender cell={cell} />
      </div>
    ));
  },
  (before, next) =>
    before.row.original === next.row.original &&
    before.shows.every((value, index) => value === next.shows[index]),
);

export function OrderTable({ table, filter, empty, isStale, onNearEnd }: OrderTableProps): ReactElement {
  const { t } = useTranslation();
  const scroller = useRef<HTMLDivElement>(null);
  const { rows } = table.getRowModel();
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    getItemKey: (index) => rows[index]?.id ?? index,
    overscan: 3,
  });
  const visible = virtualizer.getVirtualItems();
  const isNearEnd = (visible.at(-1)?.index ?? 0) >= rows.length - 1;
  // Before the paint, so that the database reads meanwhile.
  useLayoutEffect(() => {
    if (isNearEnd) onNearEnd();
  }, [isNearEnd, onNearEnd]);
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [filter]);

  const columns = table.getVisibleLeafColumns();
  const gridTemplateColumns = columns.map(({ id }) => TRACKS[id as keyof typeof TRACKS]).join(' ');
  return (
    <div ref={scroller} className="panel list-panel">
      <div role="table" aria-busy={isStale} aria-label={t('screens.orders')}>
        <div role="row" className="order-row order-head" style={{ gridTemplateColumns }}>
          {table.getLeafHeaders().map((header) => {
            const sorted = header.column.getIsSorted();
            return (
              <div
                key={header.id}
                role="columnheader"
                className={classOf(header.id)}
                aria-sort={sorted ? (sorted === 'asc' ? 'ascending' : 'descending') : undefined}
              >
                {header.column.getCanSort() ? (
                  <button type="button" className="plain" onClick={header.column.getToggleSortingHandler()}>
                    <table.FlexRender header={header} />
                    <span aria-hidden>{sorted && (sorted === 'asc' ? ' ↑' : ' ↓')}</span>
                  </button>
                ) : (
                  <table.FlexRender header={header} />
                )}
              </div>
            );
          })}
        </div>
        <div role="rowgroup" style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
          {visible.map(({ key, index, start }) => {
            const row = rows[index];
            return (
              row && (
                <div
                  key={key}
                  ref={virtualizer.measureElement}
                  role="row"
                  className="order-row"
                  data-index={index}
                  data-marked={row.getIsSelected() || row.getIsExpanded() || undefined}
                  style={{ gridTemplateColumns, position: 'absolute', transform: `translateY(${start}px)` }}
                  onClick={({ target }) =>
                    (target as Element).closest('button, input, .row-details, [role=menu]') ??
                    row.toggleExpanded()
                  }
                >
                  <Cells row={row} shows={[columns, row.getIsSelected(), row.getIsExpanded()]} />
                  {row.getIsExpanded() && <RowDetails order={row.original} />}
                </div>
              )
            );
          })}
        </div>
      </div>
      {rows.length === 0 && <div style={{ height: '80%' }}>{empty}</div>}
    </div>
  );
}
