import { z } from 'zod';
import { amountSchema } from '../input';
import type { Minor } from '../money/money';
import type { Order } from '../orders/order';
import type { Tally } from '../orders/tallies';

export const loyaltySchema = z.object({
  /** What a customer pays to earn one point, and what one point is worth. */
  spendPerPoint: amountSchema.min(1),
  pointWorth: amountSchema.min(1),
});
export type Loyalty = z.output<typeof loyaltySchema>;

/** Points follow the money that the shop has kept for an invoiced order, so a return takes them back. */
export function pointsEarnedBy({
  points,
  customer,
  invoice,
  paid,
  refunded,
  refundPending,
  totals,
  credited,
}: Order): number {
  if (!points || !customer || !invoice) return 0;
  const kept = Math.min(paid - refunded - refundPending, totals.total - credited);
  return Math.max(0, Math.floor(kept / points.spendPerPoint));
}

/** What a customer can pay with: their store credit, and then their points. */
export function spendable(
  { credit = 0, points = 0 }: Tally['counts'],
  loyalty: Loyalty | null | undefined,
): Minor {
  return credit + Math.max(0, points) * (loyalty?.pointWorth ?? 0);
}
