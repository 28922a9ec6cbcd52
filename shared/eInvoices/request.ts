import { z } from 'zod';
import { idSchema } from '../input';
import { contentSchema } from './content';
import { seriesSchema } from './settings';

const text = z.string().max(1000);

/** The request for an e-invoice, in a form that is the same for every provider. */
export const eInvoiceRequestSchema = contentSchema.extend({
  reference: idSchema,
  series: seriesSchema,
  kind: z.enum(['original', 'replacement', 'adjustment', 'details']),
  corrects: z.object({ number: text, template: text, issuedAt: z.iso.datetime() }).nullable(),
  /** The date that it should bear, if the provider allows that. */
  at: z.iso.datetime(),
  buyer: z.object({ name: text, taxCode: text, address: text, email: text }).nullable(),
  payment: text,
  isPaid: z.boolean(),
  /** Reserved in advance, or empty. */
  lookupCode: text,
  orderNumber: text,
});
export type EInvoiceRequest = z.output<typeof eInvoiceRequestSchema>;

/** In base64. */
export interface EInvoiceFiles {
  pdf: string;
  xml: string;
}
