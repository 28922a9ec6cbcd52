import { type IssuedDocument } from '@shared/documents/document';
import type { Item, Order, OrderFile } from '@shared/orders/order';
import { found } from '@shared/refusal';
import type { BookTables } from '../db/schema';

/** Facts come back in the order in which they were recorded, since their ids are UUIDv7. */
export async function readOrderFile(tables: BookTables, orderId: string): Promise<OrderFile | null> {
  const [order, items, transactions, refunds, documents, shipments, history] = await Promise.all([
    tables.orders.get(orderId),
    itemsOf(tables, orderId),
    tables.transactions.where({ orderId }).toArray(),
    tables.refunds.where({ orderId }).toArray(),
    tables.documents.where({ orderId }).toArray(),
    tables.shipments.where({ orderId }).toArray(),
    tables.history.where({ orderId }).sortBy('position'),
  ]);
  return order ? { order, items, transactions, refunds, documents, shipments, history } : null;
}

const FILES_AT_ONCE = 10;

/** A few at a time, since asking for hundreds at once holds up the window. */
export async function readOrderFiles(tables: BookTables, orderIds: readonly string[]): Promise<OrderFile[]> {
  const files: OrderFile[] = [];
  for (let from = 0; from < orderIds.length; from += FILES_AT_ONCE) {
    const read = await Promise.all(
      orderIds.slice(from, from + FILES_AT_ONCE).map((id) => readOrderFile(tables, id)),
    );
    files.push(...read.map((file) => found(file)));
  }
  return files;
}

export function itemsOf(tables: BookTables, orderId: string): Promise<Item[]> {
  return tables.items.where({ orderId }).sortBy('position');
}

export function orderNumbered(tables: BookTables, number: string): Promise<Order | undefined> {
  return tables.orders.get({ number });
}

export async function wasPrinted(tables: BookTables, documentId: string): Promise<boolean> {
  return (await tables.prints.where({ documentId }).count()) > 0;
}

export function documentNumbered(tables: BookTables, number: string): Promise<IssuedDocument | undefined> {
  return tables.documents.get({ number });
}
