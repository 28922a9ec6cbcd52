import { z } from 'zod';
import { daySchema, optionalText, requiredText } from '../input';
import { MONEY_METHODS } from '../postings/accounts';
import { decimal, money } from './stockSchemas';

const paid = z.object({
  method: z.enum(MONEY_METHODS),
  amount: decimal,
  note: optionalText(200).default(''),
});

export const paymentRequest = paid;

export const paymentReply = z.object({
  number: z.string(),
  balance: money.describe('What the customer owes now, less their store credit'),
  credit: money.describe('Their store credit'),
  orders: z.array(z.object({ id: z.string(), amount: money })),
});

export const expenseRequest = paid.extend({
  category: requiredText(60),
  day: daySchema.nullable().default(null),
});

export const expenseReply = z.object({ id: z.string(), number: z.string() });

export const profitReply = z.object({
  sales: money.describe('Less returns, and without tax'),
  costOfGoods: money,
  expenses: money.describe('With fees and lost stock'),
  otherIncome: money,
  net: money,
});
