import type { OrderFile } from '@shared/orders/order';
import type { BookTables } from '../db/schema';

/** Facts come back in the order in which they were recorded, since their ids are UUIDv7. */
export async function readOrderFile(tables: BookTables, orderId: string): Promise<OrderFile | null> {
  const [order, items, transactions, refunds, documents, shipments, history] = await Promise.all([
    tables.orders.get(orderId),
    tables.items.where({ orderId }).sortBy('position'),
    tables.transactions.where({ orderId }).toArray(),
    tables.refunds.where({ orderId }).toArray(),
    tables.documents.where({ orderId }).toArray(),
    tables.shipments.where({ orderId }).toArray(),
    tables.history.where({ orderId }).sortBy('position'),
  ]);
  return order ? { order, items, transactions, refunds, documents, shipments, history } : null;
}
