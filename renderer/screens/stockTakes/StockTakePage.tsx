import { Button, FileButton, Group, Progress, SimpleGrid, Text } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import { unitText } from '@shared/catalogue/units';
import { toMajor } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { figure } from '@shared/sheets/writeCsv';
import { onShelfOf } from '@shared/stock/stock';
import type { CountEntry, StockTake } from '@shared/stock/stockTake';
import { type ReactElement, useCallback, useMemo, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { permit } from '../../books/commands/staff';
import { cancelStockTake } from '../../books/commands/stockTakes';
import type { Paging } from '../../books/queries/lists';
import { countEntryIds, listDifferences, readCountSheet } from '../../books/queries/stock';
import { Choice } from '../../controls/Choice';
import { ExportButton, ExportMenu } from '../../controls/ExportButton';
import { Stat } from '../../controls/Figures';
import { ListTable } from '../../controls/ListTable';
import { LongRows } from '../../controls/LongRows';
import { Empty, Page, Warning } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { warn } from '../../controls/notify';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { SHEET_TYPES } from '../../controls/sheetFiles';
import { ActionButton, ErrorNote, useAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { usePaged } from '../../controls/usePaged';
import { useRow } from '../../controls/useQuery';
import { useSlowQuery } from '../../controls/useSlowQuery';
import { MAX_PRINTED_DIFFERENCES, stockTakePaper } from '../../documents/stockTakePaper';
import { i18n } from '../../language/i18n';
import { type ExportLayout, type Exported, layoutOf } from '../../spreadsheets/saving';
import { useSignedIn } from '../staff/signedIn';
import { CountBar } from './CountBar';
import { BookDialog, FileDialog, totalsIn } from './CountDialogs';
import { TakeBadge } from './StockTakeList';
import { type SheetRow, useCountColumns } from './columns';
import { afterCounts, readCountFile, setCounts } from './counting';

const VIEWS = ['counted', 'differing', 'uncounted'] as const;

/** Its column of counts can be filled in and the file read back. */
function countLayout({ number }: StockTake, currency: string | null): ExportLayout<SheetRow> {
  const { t } = i18n;
  return layoutOf<SheetRow>(number, [
    [t('columns.name'), itemName],
    [t('columns.sku'), ({ variant }) => variant.sku],
    [t('columns.barcode'), ({ variant }) => variant.barcode],
    [t('fields.unitName'), ({ product }) => unitText(product)],
    [
      t('counts.expected'),
      ({ expected, level }) => figure(expected === undefined ? onShelfOf(level) : expected),
    ],
    [t('counts.counted'), ({ counted }) => figure(counted)],
    [t('shifts.difference'), ({ difference }) => figure(difference)],
    [
      t('counts.value'),
      ({ value }) => figure(value === undefined || currency === null ? null : toMajor(value, currency)),
    ],
  ]);
}

function Totals({
  counted,
  over,
  short,
}: {
  counted: ReactElement | string;
  over: number;
  short: number;
}): ReactElement {
  const { t } = useTranslation();
  const { money } = useSession().formats;
  const seesCosts = useSignedIn().may('stock');
  return (
    <SimpleGrid cols={4} spacing="xs">
      <Stat label={t('counts.views.counted')}>{counted}</Stat>
      {seesCosts && (
        <>
          <Stat label={t('counts.over')}>{money(over)}</Stat>
          <Stat label={t('counts.short')}>{money(0 - short)}</Stat>
          <Stat label={t('counts.value')}>{money(over - short)}</Stat>
        </>
      )}
    </SimpleGrid>
  );
}

function Heading({ take }: { take: StockTake }): ReactElement {
  const { t } = useTranslation();
  return (
    <>
      <TakeBadge take={take} />
      <Text size="sm" c="dimmed" maw={160} truncate>
        {take.category ?? t('counts.wholeShop')}
      </Text>
    </>
  );
}

function Counting({ take }: { take: StockTake }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const seesCosts = useSignedIn().may('stock');
  const [seen] = useState(() => new Map<string, CountEntry>());
  const [view, setView] = useState<(typeof VIEWS)[number]>('counted');
  const box = useRef<HTMLInputElement>(null);
  const resetFile = useRef<() => void>(null);
  const action = useAction();
  const columns = useCountColumns(take);
  const read = useCallback(() => readCountSheet(books, shop, take, seen), [books, shop, take, seen]);
  const { value: sheet } = useSlowQuery(
    read,
    useStore(books.state, ({ sequence }) => sequence),
  );
  const { lines = [], uncounted = [] } = sheet ?? {};
  const totals = useMemo(() => (sheet ? totalsIn(sheet) : { differing: 0, over: 0, short: 0 }), [sheet]);
  const rows: SheetRow[] = useMemo(() => {
    if (!sheet || view !== 'differing') return (view === 'counted' ? sheet?.lines : sheet?.uncounted) ?? [];
    return sheet.lines
      .filter(({ difference }) => difference !== '0')
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }, [sheet, view]);
  const sizes = { counted: lines.length, differing: totals.differing, uncounted: uncounted.length };
  const all = lines.length + uncounted.length;

  const openFile = (file: Blob | null): void => {
    resetFile.current?.();
    if (!file) return;
    action.run(async () => {
      const counts = await readCountFile(session, take, file);
      openDialog(<FileDialog take={take} file={counts} />);
    });
  };
  const review = (): void => {
    // Leaving the field records the number that was last typed. The dialog gives the focus back to the search box.
    box.current?.focus();
    afterCounts(session, async () => {
      const latest = await read();
      if (latest.lines.length === 0) throw new Refusal('noLines');
      openDialog(<BookDialog sheet={latest} />);
    });
  };
  const zeroRest = (): void =>
    ask({
      title: t('counts.zeroRest'),
      text: t('counts.zeroRestHint', { count: uncounted.length }),
      onYes: async () => {
        await setCounts(
          books,
          take,
          (await read()).uncounted.map(({ variant }) => ({ variantId: variant.id, quantity: '0' })),
        );
        setView('differing');
      },
    });
  const cancel = (): void =>
    ask({
      title: t('counts.cancel'),
      text: t('counts.cancelHint'),
      danger: true,
      onYes: (once) => books.run(cancelStockTake, { id: take.id }, once),
    });
  const exported = (): Exported => {
    const { name, headings, linesOf } = countLayout(take, seesCosts ? shop.currency : null);
    return { name, rows: [headings, ...[...lines, ...uncounted].flatMap(linesOf)] };
  };
  useShortcuts({ F9: review });

  return (
    <Page
      hasBack
      title={take.number}
      beside={<Heading take={take} />}
      actions={
        <>
          <Button variant="subtle" color="gray" onClick={cancel}>
            {t('counts.cancel')}
          </Button>
          <FileButton resetRef={resetFile} accept={SHEET_TYPES} onChange={openFile}>
            {(props) => (
              <Button variant="default" loading={action.busy} {...props}>
                {t('counts.fromFile')}
              </Button>
            )}
          </FileButton>
          <Button rightSection={<Shortcut keys="F9" />} onClick={review}>
            {t('counts.book')}
          </Button>
        </>
      }
    >
      {take.booked > 0 ? (
        <Warning flex="none">{t('counts.partBooked')}</Warning>
      ) : (
        <CountBar take={take} box={box} onCells={openFile} />
      )}
      <ErrorNote error={action.error} />
      <Totals
        {...totals}
        counted={
          <Group gap="xs" wrap="nowrap">
            <span className="amount">{`${formats.count(lines.length)} / ${formats.count(all)}`}</span>
            <Progress
              flex={1}
              aria-label={t('catalogue.progress')}
              value={all > 0 ? (100 * lines.length) / all : 0}
            />
          </Group>
        }
      />
      <Group gap="xs">
        <Choice
          hideLabel
          label={t('counts.show')}
          options={VIEWS}
          labelOf={(name) => `${t(`counts.views.${name}`)} (${formats.count(sizes[name])})`}
          value={view}
          onChange={setView}
        />
        <Group gap="xs" ml="auto">
          {view === 'uncounted' && uncounted.length > 0 && (
            <Button size="xs" variant="default" onClick={zeroRest}>
              {t('counts.zeroRest')}
            </Button>
          )}
          <ExportMenu size="xs" content={exported} />
        </Group>
      </Group>
      <div className="panel list-panel tight-rows" aria-busy={!sheet}>
        {sheet && rows.length === 0 && (
          <Empty
            title={t(`counts.empty.${view}`)}
            hint={view === 'counted' ? t('counts.emptyHint') : undefined}
          />
        )}
        {rows.length > 0 && (
          <LongRows key={view} rows={rows} keyOf={({ variant }) => variant.id} columns={columns} />
        )}
      </div>
    </Page>
  );
}

function Closed({ take }: { take: StockTake }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const { id, status, closing } = take;
  const columns = useCountColumns(take);
  const paged = usePaged<SheetRow>(
    useCallback((paging: Paging) => listDifferences(books, id, paging), [books, id]),
  );
  const entries = useLiveQuery(async () => (await countEntryIds(books.db, id)).length, [books, id]) ?? 0;
  const print = async (): Promise<void> => {
    await books.run(permit, 'stock');
    const limit = MAX_PRINTED_DIFFERENCES;
    const { rows } = await listDifferences(books, id, { after: null, limit: limit + 1 });
    if (rows.length > limit) warn(t('counts.tooLongToPrint', { limit: formats.count(limit) }));
    else showDocument(stockTakePaper(shop, take, rows));
  };
  return (
    <Page
      hasBack
      title={take.number}
      beside={<Heading take={take} />}
      actions={
        <>
          {status === 'booked' && <ActionButton action={print}>{t('documents.print')}</ActionButton>}
          <ExportButton read={paged.read} layout={() => countLayout(take, shop.currency)} />
        </>
      }
    >
      {status === 'booked' && entries > (closing?.entries ?? 0) && (
        <Warning flex="none">{t('counts.late')}</Warning>
      )}
      <Totals {...take} counted={formats.count(take.booked)} />
      <ListTable
        paged={paged}
        keyOf={({ variant }) => variant.id}
        columns={columns}
        empty={<Empty title={t(status === 'booked' ? 'counts.empty.differing' : 'counts.nothingBooked')} />}
      />
    </Page>
  );
}

export function StockTakePage({ id }: { id: string }): ReactElement | null {
  const take = useRow('stockTakes', id);
  if (!take) return null;
  return take.status === 'open' ? <Counting take={take} /> : <Closed take={take} />;
}
