import { z } from 'zod';
import { decimalSchema, optionalText, requiredText } from '../input';
import { MONEY_METHODS } from '../postings/accounts';
import { supplierRequestSchema } from '../purchasing/supplier';
import { MAX_LINES } from '../selling/basket';

export const decimal = z.union([z.string(), z.number().transform(String)]).pipe(decimalSchema);
export const money = z.string().describe('A decimal in major units');

export const productsReply = z.object({
  items: z.array(
    z.object({
      sku: z.string(),
      barcode: z.string(),
      name: z.string(),
      unit: z.string().describe('What its price, cost and quantities are for'),
      price: money,
      cost: money.nullable().describe('The moving average'),
      stock: z.string().nullable().describe('Available to sell'),
      onShelf: z.string().nullable().describe('What a count should find'),
      toPack: z.string().nullable().describe('Sold, and still on the shelf'),
    }),
  ),
  total: z.number(),
});

export const purchaseRequest = z.object({
  supplier: supplierRequestSchema,
  lines: z
    .array(z.object({ sku: requiredText(64), quantity: decimal, unitCost: decimal }))
    .min(1)
    .max(MAX_LINES),
  discount: decimal.prefault('0'),
  freight: decimal.prefault('0'),
  reference: optionalText(60).default(''),
  payment: z.object({ method: z.enum(MONEY_METHODS), amount: decimal }).nullish(),
});

export const purchaseReply = z.object({
  number: z.string(),
  total: money,
  balance: money.describe('What is unpaid of this purchase'),
  supplierBalance: money.describe('All that the shop owes the supplier'),
});

export const stockTakeRequest = z.object({
  lines: z.array(z.object({ sku: requiredText(64), counted: decimal })).min(1),
});

export const stockTakeReply = z.object({
  number: z.string(),
  lines: z.array(z.object({ sku: z.string(), expected: z.string(), counted: z.string() })),
});
