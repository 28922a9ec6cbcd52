import { z } from 'zod';
import { allDifferent, amountSchema, decimalSchema, idSchema, optionalText } from '../input';
import { MAX_LINES } from '../selling/basket';

/** Quantities of an order's items, by their ids. */
export const piecesSchema = z
  .array(z.object({ id: idSchema, quantity: decimalSchema }))
  .max(MAX_LINES)
  .refine((lines) => allDifferent(lines.map(({ id }) => id)), 'repeated');

export const returnSchema = z.object({
  type: z.literal('lines'),
  lines: piecesSchema,
  withShipping: z.boolean().default(false),
  restock: z.boolean().default(true),
  /** The goods are not in the shop yet. They are awaited, and return to stock at check-in. */
  byPost: z.boolean().default(false),
  reason: optionalText(300).default(''),
});

const sumFields = { amount: amountSchema.min(1), reason: optionalText(300).default('') };

/** A return of goods, a credit by amount, or a repayment of money that is not owed, which needs no credit note. */
export const refundRequestSchema = z.discriminatedUnion('type', [
  returnSchema,
  z.object({ type: z.literal('amount'), ...sumFields }),
  z.object({ type: z.literal('payBack'), ...sumFields }),
]);

export const payoutSchema = z.object({
  to: z.enum(['original', 'cash', 'store_credit']).default('original'),
  /** Staff have already sent any transfer or card refund. Otherwise it waits as pending. */
  sent: z.boolean().default(false),
});

/** Whether to stop or shrink a subscription that the refunded lines paid for. Null uses the default. */
export const stopsSubscriptionSchema = z.boolean().nullable().default(null);

export type Return = z.output<typeof returnSchema>;
export type RefundRequest = z.output<typeof refundRequestSchema>;
export type Payout = z.output<typeof payoutSchema>;
