import { type Instant, shopDay } from '@shared/time/days';
import { rateOn } from '@shared/tax/taxClass';
import type { Books } from '../db/books';
import { heldHere, unlessHeldElsewhere } from '../db/holds';
import { lists } from '../db/indexes';
import { refreshOrder } from './orders';

/** For each open book, the tax rates that its open orders were last updated to. */
const ratesSeen = new WeakMap<Books, string>();

/**
 * A command updates the tax rates and stock state of its order. This does the same for all other open orders, so that
 * lists and labels show the new total when a tax rate changes, and the Stock screen shows all goods waiting to be packed.
 */
export async function refreshOpenOrders(books: Books, at: Instant): Promise<void> {
  const { db, till } = books;
  const [shop, taxClasses] = await Promise.all([db.shop.get('shop'), db.taxClasses.toArray()]);
  if (!shop) return;
  const rates = taxClasses.map((taxClass) => rateOn(taxClass, shopDay(at, shop.timeZone))).join();
  const outdated = [lists.toRecount, ...(rates === ratesSeen.get(books) ? [] : [lists.uninvoiced])];
  for (const list of outdated) {
    const ids = await db.orders.where('index').startsWith(list).primaryKeys();
    for (const orderId of await heldHere(db, till, ids, (id) => id))
      await books
        .run(refreshOrder, { orderId }, { at, actor: { type: 'system' } })
        .catch(unlessHeldElsewhere);
  }
  ratesSeen.set(books, rates);
}
