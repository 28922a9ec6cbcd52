import type { Decimal } from 'decimal.js';
import { type Product, sellableVariants } from '../catalogue/product';
import { dec } from '../money/money';
import type { OrderFile } from '../orders/order';
import { goodsName } from '../selling/goods';
import type { Fact } from '../shop/moment';

/** The running sum of a variant's movements. Its id is the variant's. */
export interface StockLevel {
  id: string;
  productId: string;
  onHand: string;
  reserved: string;
  /** The variant's low-stock mark, or null while it is not on sale or not tracked. */
  lowAt: string | null;
}

export const STOCK_ENTRIES = ['receive', 'adjust', 'count'] as const;
export type StockEntry = (typeof STOCK_ENTRIES)[number];

export interface StockChange {
  variantId: string;
  kind: StockEntry | 'opening' | 'reserve' | 'release' | 'sale' | 'return';
  onHand: string;
  reserved: string;
}

export interface StockMovement extends Fact, StockChange {
  onHandAfter: string;
  reason: string;
  order: { id: string; number: string } | null;
}

export function availableOf(level: StockLevel): string {
  return dec(level.onHand).minus(level.reserved).toFixed();
}

export function lowMarkOf(product: Product, variantId: string): string | null {
  return product.tracksStock
    ? (sellableVariants(product).find(({ id }) => id === variantId)?.lowStock ?? null)
    : null;
}

export function isLow(level: StockLevel): boolean {
  return level.lowAt !== null && dec(availableOf(level)).lte(level.lowAt);
}

export function applyChange(level: StockLevel, change: StockChange): StockLevel {
  return {
    ...level,
    onHand: dec(level.onHand).plus(change.onHand).toFixed(),
    reserved: dec(level.reserved).plus(change.reserved).toFixed(),
  };
}

/** Whether a change leaves less to sell than before. Turning a reservation into a sale does not. */
export function takesStock(change: StockChange): boolean {
  return dec(change.onHand).lt(change.reserved);
}

type Sold = Pick<OrderFile, 'order' | 'items'>;

/** How much of a variant an order keeps from other buyers. */
export function heldBy(sold: Sold | null, variantId: string, state?: 'reserved' | 'deducted'): Decimal {
  if (!sold || sold.order.stock === 'none' || (state && sold.order.stock !== state)) return dec(0);
  return sold.items
    .filter((item) => item.tracksStock && item.variantId === variantId)
    .reduce((held, { quantity, restocked }) => held.plus(quantity).minus(restocked), dec(0));
}

/** The movements that take stock from what an order held before to what it holds now. */
export function stockChanges(before: Sold | null, after: Sold): (StockChange & { name: string })[] {
  const names = new Map<string, string>();
  for (const item of [...(before?.items ?? []), ...after.items]) {
    if (item.tracksStock && item.variantId) names.set(item.variantId, goodsName(item));
  }
  return [...names].flatMap(([variantId, name]) => {
    const onHand = heldBy(before, variantId, 'deducted').minus(heldBy(after, variantId, 'deducted'));
    const reserved = heldBy(after, variantId, 'reserved').minus(heldBy(before, variantId, 'reserved'));
    if (onHand.isZero() && reserved.isZero()) return [];
    const kind = onHand.isZero()
      ? reserved.gt(0)
        ? 'reserve'
        : 'release'
      : onHand.lt(0)
        ? 'sale'
        : 'return';
    return [{ variantId, name, kind, onHand: onHand.toFixed(), reserved: reserved.toFixed() }];
  });
}
