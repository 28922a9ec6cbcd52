import { Button, Group, Text } from '@mantine/core';
import { STOCK_ENTRIES, availableOf, isLow } from '@shared/stock/stock';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../app/session';
import { Badge } from '../controls/Badge';
import { Choice } from '../controls/Choice';
import { ListTable } from '../controls/ListTable';
import { Empty, Page } from '../controls/Page';
import { SearchBox } from '../controls/SearchBox';
import { openDialog } from '../controls/dialogs';
import { useLiveQuery } from '../controls/useLiveQuery';
import { usePaged } from '../controls/usePaged';
import { ExportButton } from '../exporting/ExportButton';
import { type StockRow, countLowStock, findStock, listLowStock } from '../queries/catalogue';
import type { Paging } from '../queries/lists';
import { EntryDialog, MovementsDialog, stockName } from './StockDialogs';

function showMovements(row: StockRow): void {
  openDialog((close) => <MovementsDialog row={row} onClose={close} />);
}

function Actions({ row }: { row: StockRow }): ReactElement {
  const { t } = useTranslation();
  return (
    <Group gap={4} justify="flex-end" wrap="nowrap" my={-4}>
      {STOCK_ENTRIES.map((kind) => (
        <Button
          key={kind}
          size="xs"
          variant="default"
          onClick={() => openDialog((close) => <EntryDialog row={row} kind={kind} onClose={close} />)}
        >
          {t(`stock.actions.${kind}`)}
        </Button>
      ))}
      <Button size="xs" variant="subtle" onClick={() => showMovements(row)}>
        {t('stock.history')}
      </Button>
    </Group>
  );
}

export default function StockScreen(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [query, setQuery] = useState('');
  const [view, setView] = useState<'all' | 'low'>('all');
  const low = useLiveQuery(() => countLowStock(books.db), [books]) ?? 0;
  const paged = usePaged(
    useCallback(
      (paging: Paging) =>
        view === 'low' ? listLowStock(books.db, paging) : findStock(books.db, query, paging),
      [books, query, view],
    ),
  );
  const empty =
    view === 'low' ? (
      <Empty title={t('stock.noneLow')} hint={t('stock.noneLowHint')} />
    ) : query ? (
      <Empty title={t('common.noMatch')} />
    ) : (
      <Empty title={t('stock.empty')} hint={t('stock.emptyHint')} />
    );
  return (
    <Page
      title={t('screens.stock')}
      actions={<ExportButton read={paged.read} layout={(layouts) => layouts.stock()} />}
    >
      <Group gap="sm">
        <SearchBox
          autoFocus
          placeholder={t('products.search')}
          value={query}
          onChange={(next) => {
            setQuery(next);
            setView('all');
          }}
        />
        <Choice
          hideLabel
          label={t('screens.stock')}
          options={['all', 'low']}
          labelOf={(option) => (option === 'all' ? t('common.all') : `${t('stock.low')} (${low})`)}
          value={view}
          onChange={setView}
        />
      </Group>
      <ListTable
        paged={paged}
        keyOf={({ variant }) => variant.id}
        empty={empty}
        columns={[
          {
            heading: t('fields.name'),
            cell: (row) => (
              <Group gap="xs">
                <Text inherit fw={550}>
                  {stockName(row)}
                </Text>
                {isLow(row.level) && <Badge color="red">{t('stock.low')}</Badge>}
              </Group>
            ),
          },
          { heading: t('fields.sku'), cell: ({ variant }) => variant.sku },
          { heading: t('stock.onHand'), isAmount: true, cell: ({ level }) => formats.number(level.onHand) },
          {
            heading: t('stock.reserved'),
            isAmount: true,
            cell: ({ level }) => formats.number(level.reserved),
          },
          {
            heading: t('stock.available'),
            isAmount: true,
            cell: ({ level }) => <b>{formats.number(availableOf(level))}</b>,
          },
          { heading: '', width: 400, cell: (row) => <Actions row={row} /> },
        ]}
      />
    </Page>
  );
}
