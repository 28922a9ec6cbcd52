import { z } from 'zod';
import { requiredText } from '../input';
import { money } from './stockSchemas';

const parsedOrder = z.object({
  name: z.string(),
  phone: z.string(),
  address: z.object({ street: z.string(), ward: z.string(), province: z.string(), former: z.string() }),
  wardChoices: z.array(z.object({ name: z.string(), province: z.string() })),
  lines: z.array(
    z.object({ sku: z.string().nullable(), name: z.string(), quantity: z.string(), text: z.string() }),
  ),
  shipping: money.nullable(),
  deposit: money.nullable(),
  note: z.string(),
  unsure: z.array(z.string()),
});
export const parseReply = parsedOrder.extend({ orders: z.array(parsedOrder).describe('One for each buyer') });

export const importQuery = z.object({
  filename: z.string().optional(),
  sheet: z
    .string()
    .optional()
    .describe('The sheet of a workbook. Otherwise it is the first with the columns needed'),
  as: z
    .enum(['history', 'trade'])
    .default('history')
    .describe('As trade, a marketplace’s orders move stock and money'),
});
export const importReply = z.object({
  imported: z.number(),
  unchanged: z.number(),
  problems: z.array(z.object({ row: z.number(), message: z.string() })),
  notices: z
    .array(z.object({ code: z.string(), names: z.array(z.string()), message: z.string() }))
    .describe('What concerns the whole file, such as the columns and sheets that were left out'),
  totals: z
    .record(z.string(), z.union([z.number(), z.string()]))
    .optional()
    .describe('What the file holds'),
});
export const statementQuery = z.object({
  carrier: requiredText(60)
    .default('custom')
    .describe('ghn, ghtk, the name of one of the shop’s carriers, or custom for the parcels of any'),
  filename: z.string().max(300).default(''),
});
export const statementReply = importReply.extend({
  collected: money.describe('These four are the sums of the rows that this request booked'),
  compensation: money,
  fees: money,
  paidOut: money.describe('Negative when the shop owes the carrier'),
});
