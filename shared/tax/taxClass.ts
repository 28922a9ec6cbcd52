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
