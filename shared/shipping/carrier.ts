import { z } from 'zod';
import { idSchema, optionalText, requiredText } from '../input';

const column = z.number().int().nullable();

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
        fee: z.array(z.number().int()),
        net: column,
      }),
    })
    .nullable()
    .default(null)
    .catch(null),
});

export type Carrier = z.output<typeof carrierSchema>;

export const VIETNAM_CARRIERS = [
  { name: 'GHN', kind: 'ghn', trackingLink: 'https://donhang.ghn.vn/?order_code={code}' },
  { name: 'GHTK', kind: 'ghtk', trackingLink: 'https://i.ghtk.vn/{code}' },
] as const;

export function trackingLinkOf({ trackingLink }: Carrier, trackingNumber: string): string {
  return trackingNumber && trackingLink.replace('{code}', encodeURIComponent(trackingNumber));
}
