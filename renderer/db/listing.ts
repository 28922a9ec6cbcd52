import { MINUTE } from '@shared/online/timing';
import type { Order } from '@shared/orders/order';
import type { Books } from './books';
import { lists } from './indexes';
import { withIndex } from './rows';
import type { BookTables, Database, Stored } from './schema';

/** Each read of the order list also reads up to this many orders. */
const MOST_UNLISTED = 20;

/** The new orders that the desk's lists lack, each with the keys that it will have there. */
export async function readUnlisted({ orders }: Pick<BookTables, 'orders'>): Promise<Stored<Order>[]> {
  const rows = await orders.where('index').startsWith(lists.unlisted).toArray();
  return rows.map((order) => withIndex('orders', order));
}

/** Only derived keys change, so nothing goes to the journal. */
export function listNewOrders(db: Database): Promise<void> {
  return db.transaction('rw', db.orders, async (transaction) => {
    const orders = transaction.table<Stored<Order>, string>('orders');
    await orders.bulkPut(await readUnlisted({ orders }));
  });
}

/** Lists new orders a few at a time, between sales, until the returned function is called. */
export function keepListing(books: Books, onError: (error: unknown) => void): () => void {
  // The last run may have left some.
  let written = 1;
  const list = (): void => {
    if (written === 0) return;
    written = 0;
    books.exclusively(() => listNewOrders(books.db)).catch(onError);
  };
  const timer = setInterval(list, MINUTE);
  const stop = books.watchers.add('orders', (ids) => {
    written += ids.length;
    if (written >= MOST_UNLISTED) list();
  });
  return () => {
    stop();
    clearInterval(timer);
  };
}
