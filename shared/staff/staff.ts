import { z } from 'zod';
import { idSchema, requiredText } from '../input';
import { type Minor, dec, round, sumBy } from '../money/money';
import { HOUR, SECOND } from '../online/timing';
import type { Totals } from '../pricing/price';
import type { Quote } from '../selling/quote';
import type { Shop } from '../shop/shop';

export const ROLES = ['owner', 'manager', 'cashier'] as const;
export type Role = (typeof ROLES)[number];

export type Permission =
  'refund' | 'price' | 'discount' | 'stock' | 'catalogue' | 'reports' | 'settings' | 'owner';

/** The id of an admin token's requests. The owner made the token, so it may do what the owner may. */
export const API_ACTOR = 'api';

export const DISCOUNT_LIMIT = '10';
export const IDLE_MINUTES = 5;

/** PBKDF2-SHA-256, in hexadecimal. */
const hashedSchema = z.object({ salt: z.string(), rounds: z.number().int(), hash: z.string() });
export type Hashed = z.output<typeof hashedSchema>;

export const staffSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  role: z.enum(ROLES),
  pin: hashedSchema,
  /** An owner's way back in after a forgotten PIN. */
  recovery: hashedSchema.nullable().default(null),
  isActive: z.boolean().default(true),
});
export type StaffMember = z.output<typeof staffSchema>;

export function mayDo({ role, isActive }: StaffMember, permission: Permission): boolean {
  return isActive && (role === 'owner' || (role === 'manager' && permission !== 'owner'));
}

const FREE_TRIES = 5;

/** How long someone must wait after so many wrong PINs in a row: from 30 seconds, doubling, up to an hour. */
export function lockOut(failures: number): number {
  return failures < FREE_TRIES ? 0 : Math.min(HOUR, 30 * SECOND * 2 ** (failures - FREE_TRIES));
}

/** The discounts that staff typed in. Coupons and a plan's own discount are the shop's. */
function discountGiven({ basket, lines, totals }: Pick<Quote, 'basket' | 'lines' | 'totals'>): Minor {
  const typed = new Set(basket.lines.filter(({ discount }) => discount).map(({ id }) => id));
  return (
    totals.manualDiscount + sumBy(lines, ({ id, amounts }) => (typed.has(id) ? amounts.lineDiscount : 0))
  );
}

/** `before` is the order being edited, whose discounts were allowed when they were given. */
export function isLargeDiscount(
  quote: Quote,
  { discountLimit = DISCOUNT_LIMIT }: Shop,
  before: Totals | undefined,
): boolean {
  const { subtotal } = quote.totals;
  const given = dec(discountGiven(quote));
  const wasAllowed =
    before &&
    given.times(before.subtotal).lte(dec(before.lineDiscount + before.manualDiscount).times(subtotal)) &&
    before.subtotal > 0;
  return !wasAllowed && given.gt(round(dec(subtotal).times(discountLimit).div(100)));
}
