import { z } from 'zod';
import { daySchema, decimalSchema, idSchema, optionalText, percentSchema, requiredText } from '../input';
import { dec, toMajor, toMinor } from '../money/money';
import type { Day } from '../time/days';

export const MAX_LIST_PRICES = 2000;

/** A price list can hold a customer group's prices, quantity breaks, a dated sale, or any mix of them. */
export const priceListSchema = z
  .object({
    id: idSchema,
    name: requiredText(40),
    /** Empty for everyone. */
    group: optionalText(60).default(''),
    startsOn: daySchema.nullable().default(null),
    endsOn: daySchema.nullable().default(null),
    /** The discount on products that the list has no price for, in `category` or, if that is empty, the whole shop. */
    percentOff: percentSchema.nullable().default(null),
    category: optionalText(100).default(''),
  })
  .refine(({ startsOn, endsOn }) => !startsOn || !endsOn || startsOn <= endsOn, {
    error: 'beforeStart',
    path: ['endsOn'],
  });
export type PriceList = z.output<typeof priceListSchema>;

export const priceStepSchema = z.object({ minQuantity: decimalSchema.default('1'), price: decimalSchema });

/** One variant's prices on one list. */
export interface ListPrice {
  id: string;
  listId: string;
  productId: string;
  variantId: string;
  steps: z.output<typeof priceStepSchema>[];
}

export function listPriceId(listId: string, variantId: string): string {
  return `${listId}|${variantId}`;
}

export function groupKey(group: string): string {
  return group.normalize('NFC').toLowerCase();
}

export function isInForce({ startsOn, endsOn }: PriceList, day: Day): boolean {
  return (startsOn ?? day) <= day && day <= (endsOn ?? day);
}

export interface Pricing {
  priceLists: readonly PriceList[];
  listPrices: readonly ListPrice[];
}

interface Wanted {
  variantId: string;
  category: string;
  regularPrice: string;
  /** The variant's total quantity across the basket's lines. */
  quantity: string;
  group: string;
  day: Day;
  currency: string;
}

/** The lowest price on any list, if it is below the regular price. A step from 1 also covers quantities below 1. */
export function bestListPrice(
  wanted: Wanted,
  { priceLists, listPrices }: Pricing,
): { name: string; price: string } | null {
  const { variantId, category, regularPrice, quantity, group, day, currency } = wanted;
  const offers = priceLists
    .filter((list) => isInForce(list, day) && (list.group === '' || groupKey(list.group) === groupKey(group)))
    .flatMap(({ id, name, percentOff, category: only }) => {
      const steps = (listPrices.find((row) => row.id === listPriceId(id, variantId))?.steps ?? []).filter(
        ({ minQuantity }) => dec(minQuantity).lte(1) || dec(minQuantity).lte(quantity),
      );
      if (steps.length > 0 || percentOff === null || (only !== '' && only !== category))
        return steps.map(({ price }) => ({ name, price }));
      const price = toMinor(dec(regularPrice).times(dec(100).minus(percentOff)).div(100), currency);
      return [{ name, price: toMajor(price, currency) }];
    });
  const [best] = offers.sort((a, b) => dec(a.price).comparedTo(b.price));
  return best && dec(best.price).lt(regularPrice) ? best : null;
}
