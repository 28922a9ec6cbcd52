import { z } from 'zod';
import { amountSchema, percentSchema } from '../input';
import { type Minor, dec, round } from '../money/money';

export const discountSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('percent'), percent: percentSchema }),
  z.object({ type: z.literal('amount'), amount: amountSchema }),
]);

export type Discount = z.output<typeof discountSchema>;

/** What a discount takes off an amount: rounded once, and never more than the amount. */
export function discountOn(base: Minor, discount: Discount | null | undefined): Minor {
  if (!discount) return 0;
  if (discount.type === 'percent') return round(dec(base).times(discount.percent).div(100));
  return Math.max(0, Math.min(discount.amount, base));
}
