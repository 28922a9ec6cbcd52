import { useMediaQuery } from '@mantine/hooks';
import './desk.css';
import { Button, Group, Stack } from '@mantine/core';
import type { Order } from '@shared/orders/order';
import type { Mode } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { type RowSelectionState, functionalUpdate, useTable } from '@tanstack/react-table';
import { type ReactElement, memo, useCallback, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging, Reader } from '../../../books/queries/lists';
import { type OrderFilter, findOrders } from '../../../books/queries/orders';
import { readSales } from '../../../books/queries/reports';
import { ExportButton } from '../../../controls/ExportButton';
import { Empty, Hint, Page } from '../../../controls/Page';
import { go } from '../../../controls/navigation';
import { useSession } from '../../../controls/session';
import { useLiveQuery } from '../../../controls/useLiveQuery';
import { usePaged } from '../../../controls/usePaged';
import { usePreferences } from '../../../host/preferences';
import { BulkBar } from '../bulk/BulkBar';
import { ColumnChooser } from './ColumnChooser';
import { ClearFilters, Filters, isFiltered } from './Filters';
import { OrderTable } from './OrderTable';
import { StatusCards, TypeCards } from './SummaryCards';
import { type DataColumn, features, orderColumns } from './columns';
import { useDeskFilter } from './deskState';

const NO_ORDERS: Order[] = [];
const NO_SELECTION: RowSelectionState = {};

function Takings({ mode }: { mode: Mode }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const today = useLiveQuery(() => {
    const day = shopDay(new Date().toISOString(), shop.timeZone);
    return readSales(books.db, mode, { from: day, to: day });
  }, [books, mode]);
  return (
    <Hint>{today && t('orders.today', { count: today.invoices, amount: formats.money(today.net) })}</Hint>
  );
}

interface ToolsProps {
  filter: OrderFilter;
  selected: Order[];
  onDone: () => void;
}

const Tools = memo(function Tools({ filter, selected, onDone }: ToolsProps): ReactElement {
  return (
    <Group gap={6} align="flex-start" wrap="nowrap" mt={-4}>
      <TypeCards mode={filter.mode} />
      {isFiltered(filter) && <ClearFilters />}
      <BulkBar filter={filter} selected={selected} onDone={onDone} />
      <ColumnChooser />
    </Group>
  );
});

/** A component of its own, so that loading a page of rows does not render the filters and cards again. */
function OrderList({ filter, read }: { filter: OrderFilter; read: Reader<Order> }): ReactElement {
  const { t } = useTranslation();
  // The first page is barely more than a screenful, because a search with few matches scans many orders for each row.
  const paged = usePaged(read, 18);

  // A selection belongs to the filter under which it was made.
  const [selection, setSelection] = useState({ filter, rows: NO_SELECTION });
  const rowSelection = selection.filter === filter ? selection.rows : NO_SELECTION;
  const deselect = useCallback(() => setSelection({ filter, rows: NO_SELECTION }), [filter]);
  const hidden = usePreferences((preferences) => preferences.hiddenOrderColumns);
  // On a small screen the other columns need this room.
  const isNarrow = useMediaQuery('(max-width: 1199px)', undefined, { getInitialValueInEffect: false });
  const columnVisibility = useMemo(
    () => Object.fromEntries([...hidden, ...(isNarrow ? ['phone', 'channel'] : [])].map((id) => [id, false])),
    [hidden, isNarrow],
  );
  const sorting = useMemo(
    () => [{ id: filter.sort?.by ?? 'date', desc: filter.sort?.descending ?? true }],
    [filter.sort],
  );
  const table = useTable({
    features,
    columns: useMemo(() => orderColumns(t), [t]),
    data: paged.rows ?? NO_ORDERS,
    getRowId: ({ id }) => id,
    getRowCanExpand: () => true,
    autoResetExpanded: false,
    manualSorting: true,
    enableMultiSort: false,
    enableSortingRemoval: false,
    state: { rowSelection, columnVisibility, sorting },
    onRowSelectionChange: (update) => setSelection({ filter, rows: functionalUpdate(update, rowSelection) }),
    onSortingChange: (update) => {
      const [sort] = functionalUpdate(update, sorting);
      useDeskFilter.setState({ sort: sort && { by: sort.id as DataColumn, descending: sort.desc } });
    },
  });
  const selected = table.getSelectedRowModel().rows.map(({ original }) => original);
  const empty = isFiltered(filter) ? (
    <Empty title={t('common.noMatch')} hint={t('orders.noMatchHint')} />
  ) : (
    <Empty title={t('orders.empty')} hint={t('orders.emptyHint')} />
  );

  return (
    <>
      <Tools filter={filter} selected={selected.length > 0 ? selected : NO_ORDERS} onDone={deselect} />
      <OrderTable
        table={table}
        search={paged.readBy}
        empty={paged.rows && empty}
        isStale={paged.isStale}
        onNearEnd={paged.loadMore}
      />
    </>
  );
}

export function OrderDesk(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop } = session;
  const chosen = useDeskFilter();
  const filter: OrderFilter = useMemo(
    () => ({ ...chosen, mode: chosen.mode ?? shop.mode }),
    [chosen, shop.mode],
  );
  const read = useCallback(
    (paging: Paging) => findOrders(books, shop, filter, paging),
    [books, shop, filter],
  );
  return (
    <Page
      title={t('screens.orders')}
      actions={
        <>
          <Takings mode={filter.mode} />
          <Button variant="default" size="xs" onClick={() => go('orders', 'history')}>
            {t('importing.history')}
          </Button>
          <ExportButton size="xs" read={read} layout={(layouts) => layouts.orders(session)} />
        </>
      }
    >
      <Stack gap={8} mt={-4}>
        <StatusCards mode={filter.mode} />
        <Filters />
      </Stack>
      <OrderList filter={filter} read={read} />
    </Page>
  );
}
