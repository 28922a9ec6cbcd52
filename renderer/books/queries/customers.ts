import type { Customer } from '@shared/customers/customer';
import { searchForPerson } from '@shared/customers/phone';
import type { AccountFile } from '@shared/customers/statement';
import type { Order } from '@shared/orders/order';
import { tallyIds } from '@shared/orders/tallies';
import type { Mode, Shop } from '@shared/shop/shop';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { completeSums } from '../db/sums';
import type { Page, Paging } from './lists';
import { type MaybePromise, searchTable } from './search';
import type { Counts } from './tallies';

export interface CustomerWithCounts extends Customer {
  counts: Counts;
}

export async function withCounts(
  tables: BookTables,
  mode: Mode,
  customers: readonly Customer[],
): Promise<CustomerWithCounts[]> {
  const sums = await (
    await completeSums(tables)
  ).bulkGet(customers.map(({ id }) => tallyIds.customer(mode, id)));
  return customers.map((customer, index) => ({ ...customer, counts: sums[index]?.counts ?? {} }));
}

export async function readCustomer(
  tables: BookTables,
  id: string,
  mode: Mode,
): Promise<CustomerWithCounts | null> {
  const customer = await tables.customers.get(id);
  return (await withCounts(tables, mode, customer ? [customer] : []))[0] ?? null;
}

export function findCustomers(
  books: Books,
  shop: Shop,
  query: string,
  paging: Paging,
): MaybePromise<Page<Customer>> {
  return searchTable(books, 'customers', { ...paging, search: searchForPerson(query, shop.country) });
}

export async function findCustomersWithCounts(
  books: Books,
  shop: Shop,
  query: string,
  paging: Paging,
): Promise<Page<CustomerWithCounts>> {
  const { rows, next } = await findCustomers(books, shop, query, paging);
  return { rows: await withCounts(books.db, shop.mode, rows), next };
}

export function ordersOfCustomer(tables: BookTables, customerId: string): Promise<Order[]> {
  return tables.orders.where('index').startsWith(lists.ofCustomer(customerId)).toArray();
}

export async function readAccount(
  tables: BookTables,
  customerId: string,
  mode: Mode,
): Promise<AccountFile[]> {
  const orders = (await ordersOfCustomer(tables, customerId)).filter((order) => order.mode === mode);
  return Promise.all(
    orders.map(async (order) => ({
      order,
      documents: await tables.documents.where({ orderId: order.id }).toArray(),
      transactions: await tables.transactions.where({ orderId: order.id }).toArray(),
    })),
  );
}
