import { Group } from '@mantine/core';
import { STOCK_ENTRIES, availableOf, isLow, onShelfOf } from '@shared/stock/stock';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type StockRow, countLowStock, findStock, listLowStock } from '../../books/queries/catalogue';
import type { Paging } from '../../books/queries/lists';
import { Badge } from '../../controls/Badge';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { ListTable, SCREENFUL } from '../../controls/ListTable';
import { Empty, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { usePaged } from '../../controls/usePaged';
import { labelOf } from '../../language/i18n';
import { EntryDialog, MovementsDialog, stockName } from './StockDialogs';

function showMovements(row: StockRow): void {
  openDialog((close) => <MovementsDialog row={row} onClose={close} />);
}

function actionsFor(row: StockRow): ReactElement {
  return (
    <span className="row-buttons">
      {STOCK_ENTRIES.map((kind) => (
        <button
          key={kind}
          type="button"
          className="plain"
          onClick={() => openDialog((close) => <EntryDialog row={row} kind={kind} onClose={close} />)}
        >
          {labelOf(`stock.actions.${kind}`)}
        </button>
      ))}
      <button type="button" className="plain" data-subtle onClick={() => showMovements(row)}>
        {labelOf('stock.history')}
      </button>
    </span>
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
      (paging: Paging) => (view === 'low' ? listLowStock(books.db, paging) : findStock(books, query, paging)),
      [books, query, view],
    ),
    SCREENFUL,
  );
  const empty =
    view === 'low' ? (
      <Empty title={t('stock.noneLow')} hint={t('stock.noneLowHint')} />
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
        isFiltered={view === 'all' && query !== ''}
        empty={empty}
        columns={[
          {
            heading: t('fields.name'),
            cell: (row) => (
              <span className="row-name">
                {stockName(row)}
                {isLow(row.level) && <Badge color="red">{t('stock.low')}</Badge>}
              </span>
            ),
          },
          { heading: t('fields.sku'), cell: ({ variant }) => variant.sku },
          {
            heading: t('stock.onShelf'),
            isAmount: true,
            cell: ({ level }) => formats.number(onShelfOf(level)),
          },
          { heading: t('stock.toPack'), isAmount: true, cell: ({ level }) => formats.number(level.toPack) },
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
          { heading: '', width: 320, cell: actionsFor },
        ]}
      />
    </Page>
  );
}
