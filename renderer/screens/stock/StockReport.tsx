import { Center, Group, Loader, SimpleGrid } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import { unitText } from '@shared/catalogue/units';
import { sumBy, toMajor } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { matches, searchFor, termsOf } from '@shared/search/search';
import { figure } from '@shared/sheets/writeCsv';
import { FLOW_PARTS } from '@shared/stock/report';
import { type ReactElement, useCallback, useDeferredValue, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type FlowRow, readStockFlows } from '../../books/queries/stock';
import { ExportMenu } from '../../controls/ExportButton';
import { Detail, Stat } from '../../controls/Figures';
import { LongRows } from '../../controls/LongRows';
import { Empty } from '../../controls/Page';
import { RangeFields, rangePresets } from '../../controls/RangeFields';
import { SearchBox } from '../../controls/SearchBox';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { useSlowQuery } from '../../controls/useSlowQuery';
import { useToday } from '../../controls/useToday';
import type { Exported } from '../../spreadsheets/saving';

export function StockReport(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const today = useToday();
  const [range, setRange] = useState(rangePresets(today).month);
  const [query, setQuery] = useState('');
  const isBackwards = range.from > range.to;
  const { value: flows, isStale } = useSlowQuery(
    useCallback(
      async () => (range.from > range.to ? [] : readStockFlows(books, shop, range)),
      [books, shop, range],
    ),
  );
  const searched = useDeferredValue(query);
  const rows = useMemo(() => {
    const search = searchFor(searched);
    const fits = (row: FlowRow): boolean =>
      matches(termsOf([itemName(row), row.product.category], [row.variant.sku, row.variant.barcode]), search);
    return (search.compact === '' ? flows : flows?.filter(fits)) ?? [];
  }, [flows, searched]);
  const uncosted = rows.filter(({ cost }) => cost === null).length;
  const exported = (): Exported => ({
    name: `stock-${range.from}-${range.to}`,
    rows: [
      [
        t('columns.name'),
        t('columns.sku'),
        t('fields.unitName'),
        ...FLOW_PARTS.flatMap((part) => [
          t(`stock.flows.${part}`),
          t('stock.valueOf', { part: t(`stock.flows.${part}`) }),
        ]),
        t('columns.cost'),
      ],
      ...rows.map((row) => [
        itemName(row),
        row.variant.sku,
        unitText(row.product),
        ...FLOW_PARTS.flatMap((part) => [
          figure(row[part].quantity),
          figure(toMajor(row[part].value, shop.currency)),
        ]),
        figure(row.cost),
      ]),
    ],
  });

  return (
    <>
      <Group gap="sm" wrap="nowrap">
        <SearchBox placeholder={t('products.search')} value={query} onChange={setQuery} />
        <RangeFields today={today} value={range} onChange={setRange} />
        <ExportMenu flex="none" disabled={isStale} content={exported} />
      </Group>
      {isBackwards && <ErrorNote error={new Refusal('invalid', { field: 'to', problem: 'beforeStart' })} />}
      <SimpleGrid cols={4} spacing="xs">
        {FLOW_PARTS.map((part) => (
          <Stat key={part} label={t(`stock.flowValues.${part}`)}>
            {isStale ? '…' : formats.money(sumBy(rows, (row) => row[part].value))}
          </Stat>
        ))}
      </SimpleGrid>
      {uncosted > 0 && <Detail>{t('stock.uncosted', { count: uncosted })}</Detail>}
      <div className="panel list-panel" tabIndex={0} aria-busy={isStale}>
        {isStale && (
          <Center h="100%">
            <Loader />
          </Center>
        )}
        {!isStale && rows.length === 0 && <Empty title={t(query ? 'common.noMatch' : 'reports.nothing')} />}
        {!isStale && rows.length > 0 && (
          <LongRows
            rows={rows}
            keyOf={({ variant }) => variant.id}
            columns={[
              {
                heading: t('fields.name'),
                cell: (row) => (
                  <>
                    {itemName(row)}
                    <Detail>{[row.variant.sku, unitText(row.product)].filter(Boolean).join(' · ')}</Detail>
                  </>
                ),
              },
              ...FLOW_PARTS.map((part) => ({
                heading: t(`stock.flows.${part}`),
                isAmount: true,
                cell: (row: FlowRow) => (
                  <>
                    {formats.number(row[part].quantity)}
                    <Detail>{formats.amount(row[part].value)}</Detail>
                  </>
                ),
              })),
              {
                heading: t('fields.cost'),
                isAmount: true,
                cell: ({ cost }) => (cost === null ? '—' : formats.cost(cost)),
              },
            ]}
          />
        )}
      </div>
    </>
  );
}
