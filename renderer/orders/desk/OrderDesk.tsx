import './desk.css';
import { Button, Checkbox, Group, Popover, Stack, Text } from '@mantine/core';
import type { Order } from '@shared/orders/order';
import type { Mode } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { IconColumns3 } from '@tabler/icons-react';
import { type RowSelectionState, functionalUpdate, useTable } from '@tanstack/react-table';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { go } from '../../app/navigation';
import { setPreferences, usePreferences } from '../../app/preferences';
import { useSession } from '../../app/session';
import { Empty, Page } from '../../controls/Page';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { usePaged } from '../../controls/usePaged';
import { ExportButton } from '../../exporting/ExportButton';
import type { Paging } from '../../queries/lists';
import { type OrderFilter, findOrders } from '../../queries/orders';
import { readSales } from '../../queries/reports';
import { BulkBar } from '../bulk/BulkBar';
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
    <Text size="sm" c="dimmed">
      {t('orders.today', { count: today?.invoices ?? 0, amount: formats.money(today?.net ?? 0) })}
    </Text>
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
  const paged = usePaged(
    useCallback((paging: Paging) => findOrders(books.db, shop, filter, paging), [books, shop, filter]),
    // Little more than fits the screen, since a rare search reads far for each row.
    18,
  );

  // A selection belongs to the filter under which it was made.
  const [selection, setSelection] = useState({ filter, rows: NO_SELECTION });
  const rowSelection = selection.filter === filter ? selection.rows : NO_SELECTION;
  const hidden = usePreferences((preferences) => preferences.hiddenOrderColumns);
  const columnVisibility = useMemo(() => Object.fromEntries(hidden.map((id) => [id, false])), [hidden]);
  const sorting = useMemo(
    () => [{ id: filter.sort?.by ?? 'date', desc: filter.sort?.descending ?? true }],
    [filter.sort],
  );
  const table = useTable({
    features,
    columns: useMemo(() => orderColumns(t, session), [t, session]),
    data: paged.rows ?? NO_ORDERS,
    getRowId: ({ id }) => id,
    getRowCanExpand: () => true,
    autoResetExpanded: false,
    manualSorting: true,
    enableMultiSort: false,
    enableSortingRemoval: false,
    state: { rowSelection, columnVisibility, sorting },
    onRowSelectionChange: (update) => setSelection({ filter, rows: functionalUpdate(update, rowSelection) }),
    onColumnVisibilityChange: (update) =>
      setPreferences({
        hiddenOrderColumns: Object.entries(functionalUpdate(update, columnVisibility)).flatMap(
          ([id, isShown]) => (isShown ? [] : [id]),
        ),
      }),
    onSortingChange: (update) => {
      const [sort] = functionalUpdate(update, sorting);
      useDeskFilter.setState({ sort: sort && { by: sort.id as DataColumn, descending: sort.desc } });
    },
  });

  const columnChooser = (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" size="xs" leftSection={<IconColumns3 size={15} />}>
          {t('orders.chooseColumns')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          {table
            .getAllLeafColumns()
            .filter((column) => column.getCanHide())
            .map((column) => (
              <Checkbox
                key={column.id}
                label={t(`orders.columns.${column.id as DataColumn}`)}
                checked={column.getIsVisible()}
                onChange={column.getToggleVisibilityHandler()}
              />
            ))}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
  const empty = isFiltered(filter) ? (
    <Empty title={t('common.noMatch')} hint={t('orders.noMatchHint')} />
  ) : (
    <Empty title={t('orders.empty')} hint={t('orders.emptyHint')} />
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
          <ExportButton size="xs" read={paged.read} layout={(layouts) => layouts.orders(session)} />
        </>
      }
    >
      <Stack gap={8} mt={-4}>
        <StatusCards mode={filter.mode} />
        <Filters />
        <Group gap={6} align="flex-start" wrap="nowrap">
          <TypeCards mode={filter.mode} />
          {isFiltered(filter) && <ClearFilters />}
          <BulkBar
            filter={filter}
            selected={table.getSelectedRowModel().rows.map(({ original }) => original)}
            onDone={() => setSelection({ filter, rows: NO_SELECTION })}
          />
          {columnChooser}
        </Group>
      </Stack>
      <OrderTable
        table={table}
        filter={filter}
        empty={paged.rows && empty}
        isStale={paged.isStale}
        onNearEnd={paged.loadMore}
      />
    </Page>
  );
}
