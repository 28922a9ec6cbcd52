import { Group, Text } from '@mantine/core';
import { type StockItem, checkedQuantity, inBaseUnits, stockIdOf, unitText } from '@shared/catalogue/units';
import { dec } from '@shared/money/money';
import type { Match } from '@shared/purchasing/matching';
import type { StockTake } from '@shared/stock/stockTake';
import { type ReactElement, type RefObject, useLayoutEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { recordCounts } from '../../books/commands/stockTakes';
import { NumberField } from '../../controls/NumberFields';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ItemSearch } from '../stock/ItemSearch';
import { afterCounts, countableItem, track } from './counting';

/** The last scan. `recorded` is the quantity that it added to the count, and `typed` is the user's correction. */
interface Scan {
  item: StockItem;
  recorded: string;
  typed: string | null;
}

/** Each scan immediately adds one to the count. A number typed after the scan replaces that one. */
export function CountBar({
  take,
  box,
  onCells,
}: {
  take: StockTake;
  box: RefObject<HTMLInputElement | null>;
  onCells: (file: Blob) => void;
}): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, formats } = session;
  const holder = useRef<HTMLDivElement>(null);
  const last = useRef<Scan | null>(null);
  const [shown, setShown] = useState<Scan | null>(null);
  const [turn, setTurn] = useState(0);
  useLayoutEffect(() => {
    const field = turn > 0 ? holder.current?.querySelector('input') : null;
    field?.focus();
    field?.select();
  }, [turn]);

  const show = (scan: Scan): void => setShown((last.current = scan));
  const add = (item: StockItem, quantity: string): Promise<void> =>
    books.run(recordCounts, {
      stockTakeId: take.id,
      isAdded: true,
      lines: [{ variantId: stockIdOf(item), quantity: inBaseUnits(quantity, item).toFixed() }],
    });
  /** Records the typed number. An invalid number is refused and removed from the field. */
  const settle = (): void => {
    const scan = last.current;
    if (!scan || scan.typed === null || scan.typed === scan.recorded) return;
    try {
      const recorded = checkedQuantity(scan.typed, scan.item);
      show({ ...scan, recorded, typed: recorded });
      afterCounts(session, () =>
        add(
          scan.item,
          dec(recorded)
            .minus(scan.recorded || 0)
            .toFixed(),
        ),
      );
    } catch (error) {
      show({ ...scan, typed: scan.recorded || null });
      notifyError(error, formats);
    }
  };
  const pick = (match: Match, given: string | null): void => {
    settle();
    try {
      const item = countableItem(take, match);
      // Loose goods have to be weighed or measured, so nothing is counted until a number is typed.
      const recorded = given === null ? (item.unit === 'piece' ? '1' : '') : checkedQuantity(given, item);
      show({ item, recorded, typed: recorded || null });
      setTurn((before) => before + 1);
      afterCounts(session, async () => {
        await track(books, [match]);
        if (recorded) await add(item, recorded);
      });
    } catch (error) {
      notifyError(error, formats);
    }
  };

  return (
    <Group gap="sm" wrap="nowrap" flex="none">
      <ItemSearch box={box} onPick={pick} onCells={onCells} />
      {shown && (
        <Group ref={holder} gap="xs" wrap="nowrap" w="50%" flex="none" justify="flex-end">
          <Text fw={600} lineClamp={2} ta="right" lh={1.25}>
            {shown.item.name}
          </Text>
          <NumberField
            size="md"
            w={100}
            flex="none"
            aria-label={t('counts.thisScan')}
            value={shown.typed}
            onChange={(typed) => show({ ...shown, typed })}
            onBlurCapture={settle}
            onKeyDown={(event) => event.key === 'Enter' && box.current?.focus()}
          />
          <Text size="sm" c="dimmed" flex="none">
            {unitText(shown.item)}
          </Text>
        </Group>
      )}
    </Group>
  );
}
