import { allocate } from '../money/allocate';
import { type Minor, sum } from '../money/money';
import { balanceOf } from '../orders/balance';
import type { OrderFile } from '../orders/order';
import { gross } from '../pricing/price';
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

/** The amount refunded or being refunded on each line, by item id. It excludes credit that only cleared a debt. */
export function refundedOn({ order, items }: Pick<OrderFile, 'order' | 'items'>): Map<string, Minor> {
  const credited = items.map((item) => gross(item.credited));
  const back = Math.min(order.credited, order.refunded + order.refundPending);
  const shares =
    back === order.credited ? credited : allocate(back, [...credited, order.credited - sum(credited)]);
  return new Map(items.map(({ id }, index) => [id, shares[index] ?? 0]));
}
