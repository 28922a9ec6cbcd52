import type { Decimal } from 'decimal.js';
import type { Product } from '../catalogue/product';
import { inBaseUnits, stockIdOf, stockedVariants } from '../catalogue/units';
import { type Minor, dec } from '../money/money';
import type { Order, Sold } from '../orders/order';
import { goodsName } from '../selling/goods';
import type { Fact } from '../shop/moment';
import { type Average, type Costing, nextCost } from './cost';

/** The sum of a variant's stock movements. Its id is the variant's. */
export interface StockLevel {
  id: string;
  productId: string;
  /** Not sold. Unconfirmed orders have `reserved` some of it. */
  onHand: string;
  reserved: string;
  /** Sold, and still on the shelf. */
  toPack: string;
  /** The id of the latest count, or empty. */
  countId: string;
  /** The variant's low-stock mark, or null while it is not on sale or not tracked. */
  lowAt: string | null;
  /** Absent until the variant is first bought. */
  average?: Average;
}

export const NO_STOCK = { onHand: '0', reserved: '0', toPack: '0', countId: '' };

export const STOCK_ENTRIES = ['receive', 'adjust', 'count'] as const;
export type StockEntry = (typeof STOCK_ENTRIES)[number];

export interface StockChange {
  variantId: string;
  kind:
    | StockEntry
    | 'opening'
    | 'reserve'
    | 'release'
    | 'sale'
    | 'return'
    | 'toPack'
    | 'ship'
    | 'purchase'
    | 'supplierReturn'
    | 'writeOff'
    | 'revalue';
  onHand: string;
  reserved: string;
  toPack: string;
  /** For a count, the quantity found on the shelf. `onHand` is then only the difference as seen by that till. */
  counted: string | null;
  costing?: Costing;
  /**
   * The change in stock value, as seen by the till that made it. It is absent on an order's movements, whose cost is
   * on the order's lines, and on movements from earlier releases.
   */
  value?: Minor;
  /** A count of goods that were never entered sets the opening stock, and is not booked as a gain. */
  isFirstCount?: true;
}

export interface StockMovement extends Fact, StockChange {
  onHandAfter: string;
  reason: string;
  order: { id: string; number: string } | null;
  /** The stock document or stock-take that made it. */
  document?: { id: string; number: string };
}

/** The quantity that is physically on the shelf. For a movement, the change in that quantity. */
export function onShelfOf({ onHand, toPack }: Pick<StockLevel, 'onHand' | 'toPack'>): string {
  return dec(onHand).plus(toPack).toFixed();
}

/** Marks a count as the first if the level has never been counted or bought, and has no stock on hand. */
export function ifFirstCount({ onHand, countId, average }: StockLevel): Pick<StockChange, 'isFirstCount'> {
  return countId === '' && !average && dec(onHand).lte(0) ? { isFirstCount: true } : {};
}

export function availableOf(level: StockLevel): string {
  return dec(level.onHand).minus(level.reserved).toFixed();
}

export function lowMarkOf(product: Product, variantId: string): string | null {
  return product.tracksStock
    ? (stockedVariants(product).find(({ id }) => id === variantId)?.lowStock ?? null)
    : null;
}

export function isLow(level: StockLevel): boolean {
  return level.lowAt !== null && dec(availableOf(level)).lte(level.lowAt);
}

type Moved = StockChange & { id: string };

/**
 * A count records the shelf at an instant, so it already includes every earlier movement, however late that arrives
 * from another till. Movements are ordered by id, since ids follow a clock that tills keep in step. For a count that
 * arrives late, `since` gives the later movements that the level already includes. The average cost is right only if
 * movements are applied in id order: see `applyArrivals`.
 */
export function applyMovement(level: StockLevel, movement: Moved, since: readonly Moved[] = []): StockLevel {
  const { id, counted, costing } = movement;
  const isNew = id > level.countId;
  const changes = (counted === null ? [movement] : since).filter((other) => other.counted === null);
  const onShelf = isNew
    ? changes.reduce((total, other) => total.plus(onShelfOf(other)), dec(counted ?? onShelfOf(level)))
    : dec(onShelfOf(level));
  const toPack = dec(level.toPack).plus(movement.toPack);
  return {
    ...level,
    onHand: onShelf.minus(toPack).toFixed(),
    reserved: dec(level.reserved).plus(movement.reserved).toFixed(),
    toPack: toPack.toFixed(),
    countId: isNew && counted !== null ? id : level.countId,
    ...(costing && { average: { id, cost: nextCost(level, movement.onHand, costing) } }),
  };
}

/** Whether a change leaves less to sell than before. Turning a reservation into a sale does not. */
export function takesStock(change: StockChange): boolean {
  return dec(change.onHand).lt(change.reserved);
}

/** How much of a variant's stock an order keeps from other buyers, in all or in one state. */
export function heldBy(sold: Sold | null, variantId: string, state?: Order['stock']): Decimal {
  if (!sold || sold.order.stock === 'none' || (state && sold.order.stock !== state)) return dec(0);
  return sold.items
    .filter((item) => item.tracksStock && stockIdOf(item) === variantId)
    .reduce((held, item) => held.plus(inBaseUnits(dec(item.quantity).minus(item.restocked), item)), dec(0));
}

function kindOf(onHand: Decimal, reserved: Decimal, toPack: Decimal): StockChange['kind'] | null {
  if (!onHand.isZero()) return onHand.lt(0) ? 'sale' : 'return';
  if (!reserved.isZero()) return reserved.gt(0) ? 'reserve' : 'release';
  if (!toPack.isZero()) return toPack.gt(0) ? 'toPack' : 'ship';
  return null;
}

/** The stock movements for the difference between an order's old and new state. */
export function stockChanges(before: Sold | null, after: Sold): (StockChange & { name: string })[] {
  const names = new Map<string, string>();
  for (const item of [...(before?.items ?? []), ...after.items]) {
    const id = stockIdOf(item);
    if (item.tracksStock && id) names.set(id, item.pack ? item.name : goodsName(item));
  }
  return [...names].flatMap(([variantId, name]) => {
    const more = (state: Order['stock']): Decimal =>
      heldBy(after, variantId, state).minus(heldBy(before, variantId, state));
    const [reserved, toPack] = [more('reserved'), more('toPack')];
    const onHand = dec(0).minus(more('deducted')).minus(toPack);
    const kind = kindOf(onHand, reserved, toPack);
    const change = { onHand: onHand.toFixed(), reserved: reserved.toFixed(), toPack: toPack.toFixed() };
    return kind ? [{ variantId, name, kind, ...change, counted: null }] : [];
  });
}

/** Journals before version 3 did not distinguish goods waiting to be packed from goods that had left. */
export function hidesGoodsToPack({ stock, shippedAt }: Order): boolean {
  return stock === 'deducted' && shippedAt === null;
}

export function byVariant<Row extends { variantId: string }>(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) if (!groups.get(row.variantId)?.push(row)) groups.set(row.variantId, [row]);
  return groups;
}

/** A level recalculated from all its movements, which must be in id order. */
export function levelAfter({ id, productId, lowAt }: StockLevel, movements: readonly Moved[]): StockLevel {
  const start: StockLevel = { id, productId, ...NO_STOCK, lowAt };
  return movements.reduce((level, movement) => applyMovement(level, movement), start);
}
