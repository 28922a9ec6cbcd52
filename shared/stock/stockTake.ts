import { z } from 'zod';
import { idSchema } from '../input';
import { type Minor, dec } from '../money/money';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Instant } from '../time/days';
import { type StockLevel, type StockMovement, onShelfOf } from './stock';

/** A count of the whole shop or of one category. Its differences are booked as movements that refer to it. */
export interface StockTake extends Fact {
  number: string;
  sequence: number;
  mode: Mode;
  category: string | null;
  status: 'open' | 'booked' | 'cancelled';
  /** How many variants are booked so far, and the cost of what was over and what was short. */
  booked: number;
  over: Minor;
  short: Minor;
  /** `entries` is how many count entries the closing till had seen, which reveals any that arrived too late. */
  closing: { at: Instant; entries: number } | null;
}

/** Whether two stock-takes would count some of the same goods. Null is the whole shop. */
export function takesOverlap(category: string | null, other: string | null): boolean {
  return category === null || other === null || category === other;
}

export const MAX_COUNTS_AT_ONCE = 2000;

export const countEntrySchema = z.object({
  stockTakeId: idSchema,
  /** A scan adds to what has been counted, and a typed total or a file replaces it. */
  isAdded: z.boolean(),
  /** The counts are of the shelf as it was when the stock-take began. */
  isFromStart: z.boolean().default(false),
  /** In base units. Null takes a variant off the sheet. */
  lines: z
    .array(
      z.object({
        variantId: idSchema,
        quantity: z
          .string()
          .regex(/^-?\d{1,12}(\.\d{1,12})?$/, 'number')
          .nullable(),
      }),
    )
    .max(MAX_COUNTS_AT_ONCE),
});

/** One scan, one typed count or a part of a file. Any till may add one. */
export type CountEntry = Fact & z.output<typeof countEntrySchema>;

export const countSchema = z.object({
  variantId: idSchema,
  counted: z.string().regex(/^\d{1,13}(\.\d{1,12})?$/, 'number'),
  /** The id and time of the instant that the count describes, which is when the variant was first counted. */
  instant: idSchema,
  at: z.iso.datetime(),
});
export type Count = z.output<typeof countSchema>;

/** The total counted for each variant, with the most recently counted variant last. */
export function countsIn(take: StockTake, entries: readonly CountEntry[]): Map<string, Count> {
  const counts = new Map<string, Count>();
  for (const entry of entries) {
    const { id: instant, at } = entry.isFromStart ? take : entry;
    for (const { variantId, quantity } of entry.lines) {
      const earlier = entry.isAdded ? counts.get(variantId) : undefined;
      counts.delete(variantId);
      if (quantity === null) continue;
      const total = earlier ? dec(earlier.counted).plus(quantity).toFixed() : quantity;
      const counted = total.startsWith('-') ? '0' : total;
      counts.set(
        variantId,
        earlier && earlier.counted !== '0' ? { ...earlier, counted } : { variantId, counted, instant, at },
      );
    }
  }
  return counts;
}

/** An id that sorts straight after the count's instant, so every till treats later movements as after the count. */
export function countMovementId({ instant, variantId }: Count): string {
  return `${instant}-${variantId}`;
}

/**
 * The expected shelf quantity at the time of a count, given the variant's recent movements. Null if the count is
 * already booked, or a later count has replaced it.
 */
export function expectedAt(
  count: Count,
  level: StockLevel,
  recent: readonly StockMovement[] = [],
): string | null {
  const id = countMovementId(count);
  if (level.countId >= id) return null;
  const shelf = level.toPack === '0' ? level.onHand : onShelfOf(level);
  return recent.reduce(
    (total, movement) => (movement.id > id ? dec(total).minus(onShelfOf(movement)).toFixed() : total),
    shelf,
  );
}
