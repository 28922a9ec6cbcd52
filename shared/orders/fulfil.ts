import { issueInvoice } from '../documents/issue';
import { dec } from '../money/money';
import { Refusal, found } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Moment } from '../shop/moment';
import type { Day } from '../time/days';
import { record } from './history';
import { awaitsAccess, walkTo } from './move';
import { type DigitalAccess, type Item, type Order, type OrderFile } from './order';
import { isClosed, isUnconfirmed } from './status';

function requireOpen({ order }: OrderFile): void {
  if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
}

/** The customer collects the goods in person. */
export function handOver(file: OrderFile, moment: Moment): OrderFile {
  requireOpen(file);
  if (file.order.delivery) throw new Refusal('needsShipping');
  if (file.order.status === 'completed')
    throw new Refusal('illegalMove', { from: 'completed', to: 'completed' });
  return walkTo(file, 'completed', moment);
}

/** A link or key cannot be taken back, so giving it issues the invoice. The last one ships an order with no parcel. */
export function giveAccess(
  file: OrderFile,
  grants: readonly (DigitalAccess & { itemId: string })[],
  moment: Moment,
): OrderFile {
  requireOpen(file);
  if (isUnconfirmed(file.order.status)) throw new Refusal('notConfirmed');
  let next = file.order.invoice ? file : issueInvoice(file, moment);
  for (const { itemId, ...access } of grants) {
    const given = found(next.items.find(({ id, kind }) => id === itemId && kind === 'digital'));
    const items = next.items.map((item) => (item === given ? { ...item, access } : item));
    next = record({ ...next, items }, { action: 'access_given', name: goodsName(given) }, moment);
  }
  return next.order.delivery || next.items.some(awaitsAccess) ? next : walkTo(next, 'shipping', moment);
}

/** A download or a key can be opened until it expires, and while it has not been refunded. */
export function canOpen({ status }: Order, { access, returned, quantity }: Item, today: Day): boolean {
  return (
    access !== null && !isClosed(status) && dec(returned).lt(quantity) && today <= (access.expiresOn ?? today)
  );
}

/** Opening a download counts as delivery if the order has no physical goods. */
export function isDeliveredByOpening({ status, delivery, kinds }: Order): boolean {
  return status === 'shipping' && !delivery && !kinds.includes('physical');
}
