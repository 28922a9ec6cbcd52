import { z } from 'zod';
import { amountSchema, decimalSchema, idSchema, optionalText, signedDecimalSchema } from '../input';
import { dec, toMajor } from '../money/money';
import { Refusal } from '../refusal';
import { type Product, type Variant, itemName } from './product';
import { inBaseUnits } from './units';

export const PRICE_CHANGES = ['percent', 'amount', 'markup', 'set'] as const;
export const STATUS_CHANGES = ['archive', 'restore', 'track', 'untrack'] as const;

export const productChangeSchema = z.discriminatedUnion('field', [
  z.object({
    field: z.literal('price'),
    how: z.enum(PRICE_CHANGES),
    value: signedDecimalSchema,
    /** New prices are rounded to a multiple of this. */
    step: amountSchema.default(0),
  }),
  z.object({ field: z.literal('category'), category: optionalText(100) }),
  z.object({ field: z.literal('tax'), taxClassId: idSchema.nullable() }),
  z.object({ field: z.literal('status'), to: z.enum(STATUS_CHANGES) }),
]);
export type ProductChange = z.output<typeof productChangeSchema>;

type PriceChange = Extract<ProductChange, { field: 'price' }>;

export interface ChangeTerms {
  currency: string;
  costOf(this: void, variant: Variant, product: Product): string | null;
}

/** A fixed amount is per base unit, so it is multiplied for a pack. A mark-up skips variants with no cost. */
function newPrice(product: Product, variant: Variant, change: PriceChange, terms: ChangeTerms): string {
  const { how, value, step } = change;
  const base = how === 'markup' ? terms.costOf(variant, product) : variant.price;
  const isOpen = variant.asksPrice && (how === 'percent' || how === 'amount');
  if (base === null || variant.archived || isOpen) return variant.price;
  const exact =
    how === 'percent' || how === 'markup'
      ? dec(value).plus(100).times(base).div(100)
      : inBaseUnits(value, variant).plus(how === 'amount' ? base : 0);
  const price = exact.toNearest(toMajor(Math.max(1, step), terms.currency)).toFixed();
  if (!decimalSchema.safeParse(price).success)
    throw new Refusal('badLine', { context: 'price', name: itemName({ product, variant }) });
  return dec(price).eq(variant.price) ? variant.price : price;
}

/** The product after a change, or the very same object if the change leaves it as it is. */
export function changedProduct(product: Product, change: ProductChange, terms: ChangeTerms): Product {
  const setting = <Key extends keyof Product>(key: Key, value: Product[Key]): Product =>
    product[key] === value ? product : { ...product, [key]: value };
  if (change.field === 'category') return setting('category', change.category);
  if (change.field === 'tax') return setting('taxClassId', change.taxClassId);
  if (change.field === 'status') {
    return change.to === 'archive' || change.to === 'restore'
      ? setting('archived', change.to === 'archive')
      : setting('tracksStock', change.to === 'track');
  }
  const variants = product.variants.map((variant) => {
    const price = newPrice(product, variant, change, terms);
    return price === variant.price ? variant : { ...variant, price, asksPrice: undefined };
  });
  return variants.every((variant, at) => variant === product.variants[at])
    ? product
    : { ...product, variants };
}
