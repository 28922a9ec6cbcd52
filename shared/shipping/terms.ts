import { z } from 'zod';

export const FEE_PAYERS = ['shop', 'recipient'] as const;
/** Whether the buyer may open the parcel before paying, and may also try the goods. */
export const INSPECTIONS = ['none', 'look', 'try'] as const;

/** What the courier is to do at the door. */
export const termsSchema = z.object({
  feePayer: z.enum(FEE_PAYERS).default('shop'),
  inspection: z.enum(INSPECTIONS).default('look'),
});

export type Terms = z.output<typeof termsSchema>;

/** The carriers' own wording, in Vietnamese whatever the shop's language. */
export const INSPECTION_WORDS: Readonly<Record<Terms['inspection'], string>> = {
  none: 'Không cho xem hàng',
  look: 'Cho xem hàng, không cho thử',
  try: 'Cho thử hàng',
};

export function termsOf({ feePayer, inspection }: Terms): Terms {
  return { feePayer, inspection };
}
