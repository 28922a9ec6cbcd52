import { z } from 'zod';
import { idSchema, optionalText, requiredText } from '../input';
import { compact } from '../search/search';
import { uploadLayoutSchema } from './uploadLayout';

const column = z.number().int().nullable();
const columns = z.array(z.number().int());

export const carrierSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  /** The shop's own driver hands cash over; the others remit to the bank. */
  kind: z.enum(['ghn', 'ghtk', 'custom', 'driver']),
  /** A link in which {code} stands for the tracking number. */
  trackingLink: optionalText(300)
    .regex(/^(https?:\/\/\S*\{code\}\S*)?$/)
    .default(''),
  /** Money held for longer than this is overdue. */
  remitDays: z.number().int().min(0).max(365).default(7),
  /** The columns last used for a statement with these headings. */
  layout: z
    .object({
      headings: z.string(),
      columns: z.object({
        tracking: column,
        order: column,
        collected: column,
        fee: columns,
        net: column,
        refusalFee: column.optional(),
        adjustment: columns.optional(),
        compensation: columns.optional(),
        status: columns.optional(),
      }),
    })
    .nullable()
    .default(null)
    .catch(null),
  /** The layout of its bulk upload, as learnt from its template or corrected by the shop. */
  upload: uploadLayoutSchema.nullable().default(null),
});

export type Carrier = z.output<typeof carrierSchema>;

export const VIETNAM_CARRIERS = [
  { name: 'GHN', kind: 'ghn', trackingLink: 'https://donhang.ghn.vn/?order_code={code}' },
  { name: 'GHTK', kind: 'ghtk', trackingLink: 'https://i.ghtk.vn/{code}' },
  { name: 'J&T Express', kind: 'custom' },
  { name: 'Viettel Post', kind: 'custom' },
  { name: 'SPX Express', kind: 'custom' },
] as const;

const BRANDS = [
  ['ghn', /^(ghn|giaohangnhanh)/],
  ['ghtk', /^(ghtk|giaohangtietkiem)/],
  ['jt', /^(jt|jnt|jandt)(express)?$/],
  ['viettel', /^(viettel|vtp)/],
  ['spx', /^(spx|shopee(express|xpress))/],
] as const;

/** A key shared by the usual spellings of a carrier's name, such as "J&T" and "JNT Express". */
export function brandOf(name: string): string {
  const key = compact(name);
  return BRANDS.find(([, pattern]) => pattern.test(key))?.[0] ?? key;
}

/** The shop's carrier that has this id, name, kind or brand. */
export function carrierNamed(carriers: readonly Carrier[], name: string): Carrier | undefined {
  return (
    carriers.find((carrier) => carrier.id === name || compact(carrier.name) === compact(name)) ??
    carriers.find(({ kind }) => kind === name && kind !== 'custom') ??
    carriers.find((carrier) => brandOf(carrier.name) === brandOf(name))
  );
}

export function trackingLinkOf({ trackingLink }: Carrier, trackingNumber: string): string {
  return trackingNumber && trackingLink.replace('{code}', encodeURIComponent(trackingNumber));
}
