import type { Order } from '@shared/orders/order';
import type { ReactTable } from '@tanstack/react-table';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Cells } from './Cells';
import { RowDetails } from './RowDetails';
import { type ColumnId, TRACKS, classOf, type features } from './columns';

const ROW_HEIGHT = 39;

interface OrderTableProps {
  table: ReactTable<typeof features, Order>;
  /** Changes when a new search's first rows arrive, which scrolls the list back to the top. */
  search: unknown;
  empty: ReactNode;
  isStale: boolean;
  onNearEnd: () => void;
}

/** React keys for the visible rows. They restart after a search or a long scroll, so that new rows reuse the old elements. */
function useSlots(search: unknown, ids: readonly string[]): (id: string) => number {
  const [held, setHeld] = useState({ search, slots: new Map<string, number>() });
  const { slots } = held;
  if (held.search !== search || (slots.size > 0 && !ids.some((id) => slots.has(id))))
    setHeld({ search, slots: new Map() });
  return (id) => slots.get(id) ?? slots.set(id, slots.size).size - 1;
}

export function OrderTable({ table, search, empty, isStale, onNearEnd }: OrderTableProps): ReactElement {
  const { t } = useTranslation();
  const scroller = useRef<HTMLDivElement>(null);
  const { rows } = table.getRowModel();
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    // Only an open row is measured, and its height is forgotten when it closes.
    getItemKey: (index) => (rows[index]?.getIsExpanded() ? rows[index].id : index),
    overscan: 1,
  });
  const [shown, setShown] = useState({ search });
  if (shown.search !== search) {
    setShown({ search });
    // Reset the offset now. The scroll event comes a frame later, and until then pages would load down to the old offset.
    virtualizer.scrollOffset = 0;
  }
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [search]);
  const visible = virtualizer.getVirtualItems();
  const slotOf = useSlots(
    search,
    visible.map(({ index }) => rows[index]?.id ?? ''),
  );
  const isNearEnd = (visible.at(-1)?.index ?? 0) >= rows.length - 1;
  // A layout effect, so that the database read starts before the paint and overlaps with it.
  useLayoutEffect(() => {
    if (isNearEnd) onNearEnd();
  }, [isNearEnd, onNearEnd]);

  const columns = table.getVisibleLeafColumns();
  const gridTemplateColumns = columns.map(({ id }) => TRACKS[id as ColumnId]).join(' ');
  return (
    <div
      ref={scroller}
      className="panel list-panel"
      // Load the next page one screen before the end, and before the newly visible rows are rendered.
      onScroll={({ currentTarget: { scrollTop, clientHeight, scrollHeight } }) =>
        scrollTop + 2 * clientHeight > scrollHeight && onNearEnd()
      }
    >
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
          {visible.map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <div
                  key={slotOf(row.id)}
                  ref={row.getIsExpanded() ? virtualizer.measureElement : undefined}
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
                  <Cells
                    row={row}
                    columns={columns}
                    isSelected={row.getIsSelected()}
                    isExpanded={row.getIsExpanded()}
                  />
                  {row.getIsExpanded() && <RowDetails key={row.id} order={row.original} />}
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
