import { Button, FileButton, Group, Text } from '@mantine/core';
import type { Match } from '@shared/purchasing/matching';
import { costOf } from '@shared/stock/cost';
import { type ReactElement, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { allProducts, cachedLevel } from '../../books/queries/catalogue';
import { readLastBought } from '../../books/queries/purchases';
import { Badge } from '../../controls/Badge';
import { Empty, Page, Warning } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { replacePlace } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { SHEET_TYPES } from '../../controls/sheetFiles';
import { ActionButton, ErrorNote, useAction } from '../../controls/useAction';
import { useQuery } from '../../controls/useQuery';
import { itemFromSearch, showQuickProduct } from '../products/QuickProduct';
import { afterScans } from '../sell/adding';
import { FileNotes, NO_NOTES } from '../stock/FileNotes';
import { ItemSearch } from '../stock/ItemSearch';
import { SheetLines } from './SheetLines';
import { SheetSide } from './SheetSide';
import { bookSheet } from './booking';
import { doubtOn } from './doubts';
import { addFile, addSuggestions, createMissing, usualCost, withScan } from './filling';
import {
  type Sheet,
  type SheetKind,
  blankSheet,
  itemOf,
  loadSheet,
  putSheet,
  sheetChanger,
  useSheets,
} from './sheet';

const DOUBTS_SHOWN = 8;

function OpenSheet({ sheet }: { sheet: Sheet }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop } = session;
  const { kind, lines, source } = sheet;
  const box = useRef<HTMLInputElement>(null);
  const resetFile = useRef<() => void>(null);
  const [scanned, setScanned] = useState<{ id: string; turn: number } | null>(null);
  const history = useQuery(readLastBought);
  const change = useMemo(() => sheetChanger(books, kind), [books, kind]);
  const toSearch = useCallback(() => box.current?.focus(), []);
  const [booking, reading] = [useAction(), useAction()];
  const latest = (): Sheet => useSheets.getState()[kind] ?? sheet;
  const bringsGoods = kind === 'purchase' || kind === 'purchaseOrder';
  const missing = lines.filter(({ item }) => !item);

  const add = (match: Match, quantity: string | null = null): void => {
    const { product, variant } = match;
    const cost =
      kind === 'writeOff'
        ? costOf(product, variant, cachedLevel(books, variant))
        : usualCost(session, match, history);
    change((current) => ({ lines: withScan(current, itemOf(match), quantity ?? '1', cost) }));
    const id = latest().lines[0]?.id ?? '';
    setScanned((last) => ({ id, turn: (last?.turn ?? 0) + 1 }));
  };
  const read = (file: Blob | null): void => {
    resetFile.current?.();
    if (file) reading.run(() => addFile(session, latest(), file, change));
  };
  const bookNow = async (): Promise<void> => {
    replacePlace('stock', await bookSheet(session, latest()));
    putSheet(books, blankSheet(kind, shop));
  };
  const book = (): void =>
    afterScans(session, () => {
      const doubts = latest().lines.flatMap((line) => {
        const doubt = doubtOn(line, latest(), session);
        return doubt ? [`${line.item?.name}: ${doubt.text}`] : [];
      });
      if (doubts.length === 0) return booking.run(bookNow);
      return ask({
        title: t('purchases.doubts', { count: doubts.length }),
        text: doubts.slice(0, DOUBTS_SHOWN).join('\n'),
        yes: t('purchases.bookAnyway'),
        onYes: bookNow,
      });
    });
  const clear = (): void =>
    ask({
      title: t('purchases.clear'),
      text: t('purchases.clearHint'),
      danger: true,
      onYes: () => putSheet(books, blankSheet(kind, shop)),
    });
  useShortcuts({ F9: book, F3: toSearch });

  return (
    <Page
      hasBack
      title={t(sheet.undoneId ? 'purchases.undoTitle' : `purchases.start.${kind}`)}
      beside={
        <>
          {source && <Badge color="gray">{source.number}</Badge>}
          {lines.length > 0 && (
            <Text c="dimmed" size="sm">
              {t('purchases.lineCount', { count: lines.length })}
            </Text>
          )}
        </>
      }
      actions={
        <>
          {(lines.length > 0 || source) && (
            <Button variant="subtle" color="gray" onClick={clear}>
              {t('purchases.clear')}
            </Button>
          )}
          {kind === 'purchaseOrder' && (
            <ActionButton action={() => addSuggestions(session, latest(), change)}>
              {t('purchases.suggest')}
            </ActionButton>
          )}
          {kind !== 'writeOff' && (
            <FileButton resetRef={resetFile} accept={`${SHEET_TYPES},.xml`} onChange={read}>
              {(props) => (
                <Button variant="default" loading={reading.busy} {...props}>
                  {t('purchases.fromFile')}
                </Button>
              )}
            </FileButton>
          )}
        </>
      }
    >
      <div className="sheet">
        <div>
          <Group flex="none">
            <ItemSearch
              box={box}
              onPick={add}
              onNew={bringsGoods ? (text) => showQuickProduct(itemFromSearch(text), add) : undefined}
              onCells={kind === 'writeOff' ? undefined : read}
            />
          </Group>
          <ErrorNote error={reading.error} />
          <FileNotes notes={sheet.notes} onClose={() => change({ notes: NO_NOTES })} />
          {missing.length > 0 && (
            <Warning flex="none">
              <Group justify="space-between" wrap="nowrap">
                {t('purchases.missing', { count: missing.length })}
                {bringsGoods && missing.some(({ written }) => written?.name) && (
                  <ActionButton size="xs" flex="none" action={() => createMissing(session, latest(), change)}>
                    {t('purchases.createAll')}
                  </ActionButton>
                )}
              </Group>
            </Warning>
          )}
          <div className="panel list-panel sheet-lines tight-rows">
            {lines.length === 0 ? (
              <Empty title={t('purchases.empty')} hint={t(`purchases.emptyHints.${kind}`)} />
            ) : (
              <SheetLines sheet={sheet} scanned={scanned} change={change} onDone={toSearch} />
            )}
          </div>
          <ErrorNote error={booking.error} />
        </div>
        <div className="panel sheet-side">
          <SheetSide key={sheet.id} sheet={sheet} change={change} />
          <Button
            size="md"
            flex="none"
            loading={booking.busy}
            rightSection={<Shortcut keys="F9" />}
            onClick={book}
          >
            {t(sheet.undoneId ? 'purchases.undoTitle' : `purchases.book.${kind}`)}
          </Button>
        </div>
      </div>
    </Page>
  );
}

/** The one sheet on which deliveries, returns, write-offs and purchase orders are filled in. */
export function SheetPage({ kind }: { kind: SheetKind }): ReactElement | null {
  const { books, shop } = useSession();
  const sheet = useSheets((sheets) => sheets[kind]);
  const [isLoaded, setLoaded] = useState(false);
  useEffect(() => {
    if (!isLoaded)
      Promise.all([loadSheet({ books, shop }, kind), allProducts(books)]).then(
        () => setLoaded(true),
        notifyError,
      );
  }, [books, shop, kind, isLoaded]);
  return sheet && isLoaded ? <OpenSheet sheet={sheet} /> : null;
}
