import { z } from 'zod';
import { allDifferent } from '../input';

/** A form and a symbol that the shop has registered with its provider, such as 2/001 and C26MAA. */
export const seriesSchema = z.object({
  template: z
    .string()
    .trim()
    .regex(/^[12]\/\d{1,6}$/, 'format'),
  symbol: z
    .string()
    .trim()
    .toUpperCase()
    .regex(/^[CK]\d\d[A-Z]{3}$/, 'format'),
});
export type EInvoiceSeries = z.output<typeof seriesSchema>;

/** Identifies a series without the year in its symbol, because the provider corrects the year. */
export function seriesKey({ template, symbol }: EInvoiceSeries): string {
  return template.slice(0, 1) + symbol.replace(/\d\d/, '');
}

export const eInvoicingSchema = z.object({
  /** Sales that fell due before this get no e-invoice unless staff ask for one. */
  since: z.iso.datetime(),
  /** When a parcel's goods count as having passed to the buyer. */
  parcels: z.enum(['handOver', 'delivery']),
  /** By drawer. Dates cannot go back within a series, so two tills never share one. */
  series: z
    .record(z.string(), seriesSchema)
    .refine((series) => allDifferent(Object.values(series).map(seriesKey)), 'repeated'),
});
export type EInvoicing = z.output<typeof eInvoicingSchema>;
