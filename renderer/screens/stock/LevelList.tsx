import { Group } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import { withUnit } from '@shared/catalogue/units';
import { STOCK_ENTRIES, availableOf, isLow, onShelfOf } from '@shared/stock/stock';
import { type ReactElement, useCallback, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { type StockRow, countLowStock, findStock, listLowStock } from '../../books/queries/catalogue';
import type { Paging } from '../../books/queries/lists';
import { Badge } from '../../controls/Badge';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { ListTable, SCREENFUL } from '../../controls/ListTable';
import { Empty } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { openDialog } from '../../controls/dialogs';
import { useLayers } from '../../controls/keys';
import { useSession } from '../../controls/session';
import { useScreenState } from '../../controls/useScreenState';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { labelOf } from '../../language/i18n';
import { useScanner } from '../sell/scanner';
import { EntryDialog, MovementsDialog } from './StockDialogs';

function showMovements(row: StockRow): void {
  openDialog(<MovementsDialog row={row} />);
}

function actionsFor(row: StockRow): ReactElement {
  return (
    <span className="row-buttons">
      {STOCK_ENTRIES.map((kind) => (
        <button
          key={kind}
          type="button"
          className="plain"
          onClick={() => openDialog(<EntryDialog row={row} kind={kind} />)}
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

export function LevelList(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [query, setQuery] = useScreenState('query', '');
  const [view, setView] = useScreenState<'all' | 'low'>('view', 'all');
  const box = useRef<HTMLInputElement>(null);
  const search = (next: string): void => {
    setQuery(next);
    setView('all');
  };
  // A scan replaces the search wherever the focus is, so that its Enter never presses the last product's button.
  useScanner(
    (code) => {
      search(code);
      box.current?.focus();
    },
    () => useLayers.getState().layers.length === 0,
  );
  const low = useQuery(countLowStock) ?? 0;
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
    <>
      <Group gap="sm">
        <SearchBox
          ref={box}
          autoFocus
          placeholder={t('products.search')}
          value={query}
          onChange={search}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.select()}
        />
        <Choice
          hideLabel
          label={t('screens.stock')}
          options={['all', 'low']}
          labelOf={(option) => (option === 'all' ? t('common.all') : `${t('stock.low')} (${low})`)}
          value={view}
          onChange={setView}
        />
        <ExportButton read={paged.read} layout={(layouts) => layouts.stock()} />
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
                {itemName(row)}
                {isLow(row.level) && <Badge color="red">{t('stock.low')}</Badge>}
              </span>
            ),
          },
          { heading: t('fields.sku'), cell: ({ variant }) => variant.sku },
          {
            heading: t('stock.onShelf'),
            isAmount: true,
            cell: ({ product, level }) => withUnit(formats.number(onShelfOf(level)), product),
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
          { heading: '', width: 290, cell: actionsFor },
        ]}
      />
    </>
  );
}
