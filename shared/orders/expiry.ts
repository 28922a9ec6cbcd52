import type { Shop } from '../shop/shop';
import { type Instant, addHours } from '../time/days';
import type { Order } from './order';
import { isUnconfirmed } from './status';

/** Only an unconfirmed order with no invoice and no payment, confirmed or pending, may be cancelled automatically. */
export function canExpire(order: Order): boolean {
  return (
    isUnconfirmed(order.status) &&
    order.paid === order.refunded &&
    order.paymentPending === 0 &&
    !order.invoice &&
    !order.dueNumber
  );
}

export function expiresAt(order: Order, { autoCancelHours }: Shop): Instant | null {
  return autoCancelHours > 0 && canExpire(order) ? addHours(order.createdAt, autoCancelHours) : null;
}
