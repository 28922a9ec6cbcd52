import type { Instant } from '@shared/time/days';
import type { Books } from '../db/books';
import { heldHere } from '../db/holds';
import { expiredOrderIds } from '../queries/orders';
import { expireOrder } from './orders';

/** Cancels every unpaid order whose time is up, however long ago that was, and returns how many. */
export async function cancelExpiredOrders(books: Books, at: Instant): Promise<number> {
  const shop = await books.db.shop.get('shop');
  let cancelled = 0;
  for (const orderId of await heldHere(
    books.db,
    books.till,
    shop ? await expiredOrderIds(books.db, shop, at) : [],
    (id) => id,
  )) {
    const { expired } = await books.run(expireOrder, { orderId }, { at, actor: { type: 'system' } });
    if (expired) cancelled += 1;
  }
  return cancelled;
}
