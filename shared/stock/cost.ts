import type { Decimal } from 'decimal.js';
import type { Product, Variant } from '../catalogue/product';
import { inBaseUnits } from '../catalogue/units';
import { type Minor, dec, toMinor } from '../money/money';

/** A variant's moving average cost, and the id of the last movement that set it. */
export interface Average {
  id: string;
  cost: string;
}

/** The cost data on a movement that changes the average: a purchase, a return to the supplier or a corrected cost. */
export interface Costing {
  /** Of one base unit, with its share of discount, freight and tax. */
  unitCost: string;
  /** The catalogue's cost, which values the existing stock until there is an average. */
  listCost: string | null;
}

export function costText(cost: Decimal): string {
  return cost.toDecimalPlaces(6).toFixed();
}

/**
 * The average cost after goods come in or go back to the supplier. If stock is at or below zero, incoming goods alone
 * set the cost. A return that would leave no stock or no value does not change the cost.
 */
export function nextCost(
  { onHand, average }: { onHand: string; average?: Average },
  quantity: string,
  { unitCost, listCost }: Costing,
): string {
  const [held, moved] = [dec(onHand), dec(quantity)];
  const before = average?.cost ?? listCost;
  if (before === null || moved.isZero() || (moved.gt(0) && held.lte(0))) return unitCost;
  const worth = held.times(before).plus(moved.times(unitCost));
  const left = held.plus(moved);
  return left.gt(0) && worth.gte(0) ? costText(worth.div(left)) : before;
}

/** The cost of a variant or of a pack of one: the average once there is one, and until then the catalogue's. */
export function costOf(
  product: Product,
  variant: Variant,
  level: { average?: Average } | undefined,
): string | null {
  const { pack } = variant;
  if (!pack) return level?.average?.cost ?? variant.cost;
  const each = level?.average?.cost ?? product.variants.find(({ id }) => id === pack.of)?.cost ?? null;
  return each === null ? variant.cost : costText(inBaseUnits(each, variant));
}

export function worthOf(quantity: Decimal.Value, cost: string | null, currency: string): Minor {
  return cost === null ? 0 : toMinor(dec(quantity).times(cost), currency);
}
