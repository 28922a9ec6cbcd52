import { z } from 'zod';
import { amountSchema, daySchema, idSchema, requiredText } from '../input';
import type { Minor } from '../money/money';
import { Refusal } from '../refusal';
import type { Day } from '../time/days';
import { discountSchema } from './discount';

const limitSchema = z.number().int().min(1).max(1_000_000).nullable().default(null);

export const couponSchema = z
  .object({
    id: idSchema,
    code: requiredText(30).toUpperCase(),
    discount: discountSchema,
    startsOn: daySchema.nullable().default(null),
    endsOn: daySchema.nullable().default(null),
    minimumSpend: amountSchema.default(0),
    /** With both lists empty, the coupon covers every line. */
    productIds: z.array(idSchema).max(500).default([]),
    categories: z.array(requiredText(100)).max(100).default([]),
    usageLimit: limitSchema,
    limitPerCustomer: limitSchema,
  })
  .refine(({ startsOn, endsOn }) => !startsOn || !endsOn || startsOn <= endsOn, {
    error: 'beforeStart',
    path: ['endsOn'],
  });

export type Coupon = z.output<typeof couponSchema>;

export interface CouponUses {
  total: number;
  /** Null when the sale has no customer. */
  byCustomer: number | null;
}

export function couponCovers(coupon: Coupon, line: { productId: string | null; category: string }): boolean {
  if (coupon.productIds.length === 0 && coupon.categories.length === 0) return true;
  return coupon.categories.includes(line.category) || coupon.productIds.some((id) => id === line.productId);
}

/** Why a coupon cannot be taken up today, if it cannot. */
export function redemptionProblem(coupon: Coupon, day: Day, uses: CouponUses): Refusal | null {
  const { code, startsOn, endsOn, usageLimit } = coupon;
  if (startsOn && day < startsOn) return new Refusal('couponNotStarted', { code, day: startsOn });
  if (endsOn && day > endsOn) return new Refusal('couponExpired', { code, day: endsOn });
  if (usageLimit !== null && uses.total >= usageLimit) return new Refusal('couponUsedUp', { code });
  return customerProblem(coupon, uses);
}

/** Why this customer cannot use a coupon, if they cannot. */
export function customerProblem({ code, limitPerCustomer }: Coupon, uses: CouponUses): Refusal | null {
  if (limitPerCustomer === null) return null;
  if (uses.byCustomer === null) return new Refusal('couponNeedsCustomer', { code });
  return uses.byCustomer >= limitPerCustomer ? new Refusal('couponUsedByCustomer', { code }) : null;
}

/** Why a coupon does not fit these goods, if it does not. `spend` counts all lines, after line discounts. */
export function fitProblem(coupon: Coupon, spend: Minor, coversAnyLine: boolean): Refusal | null {
  const { code, minimumSpend } = coupon;
  if (spend < minimumSpend) return new Refusal('couponMinimumSpend', { code, amount: minimumSpend });
  return coversAnyLine ? null : new Refusal('couponOutOfScope', { code });
}
