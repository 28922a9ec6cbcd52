import { allocate } from '../money/allocate';
import { type Minor, sum } from '../money/money';
import { balanceOf } from '../orders/balance';
import type { OrderFile } from '../orders/order';
import { remainingOn } from './credit';

/** How much of each line is paid for and not credited, by item id. A deposit counts towards the goods first. */
export function stillPaidOn({ order, items }: Pick<OrderFile, 'order' | 'items'>): Map<string, Minor> {
  const remaining = items.map(remainingOn);
  const shares =
    balanceOf(order) <= 0
      ? remaining
      : allocate(Math.min(order.paid - order.refunded, sum(remaining)), remaining);
  return new Map(items.map(({ id }, index) => [id, shares[index] ?? 0]));
}
