import { Decimal } from 'decimal.js';
import { type Packed, inBaseUnits, inPacks, stockIdOf } from '../catalogue/units';
import { type Minor, dec } from '../money/money';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import { type StockLevel, availableOf } from '../stock/stock';
import { type OrderedLine, type StockDocument, quantitiesIn } from './stockDocument';

/** What the shop has asked a supplier for. It moves no stock and no money. */
export interface PurchaseOrder extends Fact {
  number: string;
  sequence: number;
  mode: Mode;
  supplier: { id: string; name: string };
  lines: OrderedLine[];
  total: Minor;
  note: string;
  /** True until everything has arrived, or staff close it. */
  isOpen: boolean;
}

/** Each line with its outstanding quantity, in the line's own unit. A case may have arrived as loose cans. */
export function stillToCome(
  { lines }: PurchaseOrder,
  deliveries: readonly Pick<StockDocument, 'lines'>[],
): (OrderedLine & { left: string; leftInBaseUnits: string })[] {
  const received = quantitiesIn(deliveries.flatMap((delivery) => delivery.lines));
  return lines.map((line) => {
    const [wanted, came] = [inBaseUnits(line.quantity, line), received.get(stockIdOf(line)) ?? dec(0)];
    const taken = came.clampedTo(0, wanted);
    received.set(stockIdOf(line), came.minus(taken));
    const leftInBaseUnits = wanted.minus(taken).toFixed();
    return { ...line, left: inPacks(leftInBaseUnits, line), leftInBaseUnits };
  });
}

export const SALES_DAYS = 28;
export const COVER_DAYS = 14;

/**
 * How many to order, in whole units or packs. A variant is reordered when available plus on-order stock is at its
 * low-stock mark, or would not last `COVER_DAYS` at the sales rate of the last `SALES_DAYS`. It is topped up to
 * `COVER_DAYS` of sales above the mark, or to twice the mark if that is more.
 */
export function suggestedQuantity(
  level: StockLevel,
  sold: Decimal.Value,
  onOrder: Decimal.Value,
  unit: Packed,
): string {
  const [mark, cover] = [dec(level.lowAt ?? 0), dec(sold).times(COVER_DAYS).div(SALES_DAYS)];
  const coming = dec(availableOf(level)).plus(onOrder);
  if (level.lowAt === null || (coming.gt(mark) && coming.gte(cover))) return '0';
  const wanted = mark.plus(cover.gt(mark) ? cover : mark).minus(coming);
  return wanted.gt(0) ? wanted.div(unit.pack?.factor ?? 1).toFixed(0, Decimal.ROUND_UP) : '0';
}
