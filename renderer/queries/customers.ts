import type { Customer } from '@shared/customers/customer';
import { searchForPerson } from '@shared/customers/phone';
import type { AccountFile } from '@shared/customers/statement';
import type { Minor } from '@shared/money/money';
import type { Order } from '@shared/orders/order';
import { tallyIds } from '@shared/orders/tallies';
import type { Mode, Shop } from '@shared/shop/shop';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import type { Page, Paging } from './lists';
import { searchNames } from './search';
import { type Counts, readCounts } from './tallies';

export interface CustomerWithCounts extends Customer {
  counts: Counts;
}

async function withCounts(tables: BookTables, customer: Customer, mode: Mode): Promise<CustomerWithCounts> {
  return { ...customer, counts: await readCounts(tables, tallyIds.customer(mode, customer.id)) };
}

export async function readCustomer(
  tables: BookTables,
  id: string,
  mode: Mode,
): Promise<CustomerWithCounts | null> {
  const customer = await tables.customers.get(id);
  return customer ? withCounts(tables, customer, mode) : null;
}

export async function findCustomers(
  tables: BookTables,
  shop: Shop,
  query: string,
  paging: Paging,
): Promise<Page<CustomerWithCounts>> {
  const { rows, next } = await searchNames(tables.customers, searchForPerson(query, shop.country), {
    list: lists.byName,
    ...paging,
  });
  return { rows: await Promise.all(rows.map((customer) => withCounts(tables, customer, shop.mode))), next };
}

/** By id, for those of the customers who owe anything. */
export async function readDebtsOf(
  tables: BookTables,
  mode: Mode,
  customers: readonly Customer[],
): Promise<Record<string, Minor>> {
  const sums = await tables.sums.bulkGet(customers.map(({ id }) => tallyIds.customer(mode, id)));
  return Object.fromEntries(
    customers.flatMap(({ id }, index) => {
      const { balance = 0 } = sums[index]?.counts ?? {};
      return balance > 0 ? [[id, balance]] : [];
    }),
  );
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
