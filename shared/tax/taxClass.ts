import { z } from 'zod';
import { allDifferent, daySchema, idSchema, percentSchema, requiredText } from '../input';
import type { Day } from '../time/days';

/** A percentage, or null for exempt. Exempt is not the same as 0%, and is totalled apart. */
export type TaxRate = string | null;

export const taxClassSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  /** Each rate holds from its day until the next one starts. */
  rates: z
    .array(z.object({ from: daySchema, percent: percentSchema }))
    .min(1)
    .max(50)
    .refine((rates) => allDifferent(rates.map(({ from }) => from)), 'repeated')
    .transform((rates) => rates.toSorted((a, b) => a.from.localeCompare(b.from))),
});

export type TaxClass = z.output<typeof taxClassSchema>;

export function rateOn(taxClass: TaxClass, day: Day): string | undefined {
  return taxClass.rates.findLast(({ from }) => from <= day)?.percent;
}

/** The shop's tax classes, and the day whose rates are wanted. */
export interface Rates {
  day: Day;
  taxClasses: readonly TaxClass[];
  shippingTaxClassId: string | null;
}

/** The day's rate for something that was priced earlier. With no class, or no rate that day, it keeps its own. */
export function currentRate(
  { taxClassId, taxRate }: { taxClassId: string | null; taxRate: TaxRate },
  { taxClasses, day }: Pick<Rates, 'taxClasses' | 'day'>,
): TaxRate {
  const taxClass = taxClasses.find(({ id }) => id === taxClassId);
  return (taxClass && rateOn(taxClass, day)) ?? taxRate;
}

/** Shipping follows the shop's class, unless it was given a rate that the class has never had. */
export function currentShippingRate(taxRate: TaxRate, rates: Rates): TaxRate {
  const taxClass = rates.taxClasses.find(({ id }) => id === rates.shippingTaxClassId);
  const isFromClass = taxClass?.rates.some(({ percent }) => percent === taxRate);
  return isFromClass ? currentRate({ taxClassId: rates.shippingTaxClassId, taxRate }, rates) : taxRate;
}
