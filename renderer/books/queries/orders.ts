import { searchForPerson } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import { findPage, withCode } from '@shared/search/summary';
import type { Mode, Shop } from '@shared/shop/shop';
import { type Day, type Instant, addHours } from '@shared/time/days';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables, Rows } from '../db/schema';
import { type OrderSort, orderColumn } from '../db/summaries';
import { LAST, type Page, type Paging } from './lists';
import { type MaybePromise, andThen, rowsOf, searchTable, summariesOf } from './search';

/** A code that more orders than this share is searched for like any other text. */
const MAX_NAMED = 500;
const ROWS_PER_READ = 500;

export type { OrderSort };

export type FacetName = 'status' | 'payment' | 'method' | 'channel' | 'type' | 'till';

export interface OrderFilter {
  mode: Mode;
  query?: string;
  facets?: Partial<Record<FacetName, string | null>>;
  customerId?: string;
  from?: Day;
  to?: Day;
  sort?: { by: OrderSort | 'date'; descending: boolean };
}

export function facetsIn({ facets = {} }: OrderFilter): string[] {
  return Object.entries(facets).flatMap(([name, value]) => (value ? [`${name}:${value}`] : []));
}

export function findOrders(
  books: Books,
  shop: Pick<Shop, 'country'>,
  filter: OrderFilter,
  paging: Paging,
): MaybePromise<Page<Order>> {
  const {
    mode,
    query = '',
    customerId,
    from = '',
    to = '',
    sort = { by: 'date', descending: true },
  } = filter;
  const search = searchForPerson(query, shop.country);
  const until = to + LAST;
  return andThen(summariesOf(books, 'orders'), ({ all }) => {
    // An exact order number matches only that order, so that HD-1 is not buried under HD-10 to HD-199.
    const named = /\d/.test(search.compact) ? withCode(all, search.compact) : [];
    const page = findPage(named.length > 0 && named.length <= MAX_NAMED ? named : all, {
      ...paging,
      search,
      facets: [...facetsIn(filter), mode],
      keep: (order) =>
        (!customerId || order.customerId === customerId) &&
        (!from || order.place >= from) &&
        (!to || order.place <= until),
      sortBy: sort.by === 'date' ? undefined : orderColumn(sort.by),
      descending: sort.descending,
    });
    return rowsOf(books, 'orders', page);
  });
}

/** Orders that were imported from another system, newest first. */
export function findPastOrders(
  books: Books,
  shop: Shop,
  query: string,
  paging: Paging,
): MaybePromise<Page<Rows['pastOrders']>> {
  const search = searchForPerson(query, shop.country);
  return searchTable(books, 'pastOrders', { ...paging, search, facets: [shop.mode], descending: true });
}

/** The orders that have a number or a transfer memo, as `compact` writes it. */
export function ordersWithCode(tables: BookTables, code: string): Promise<Order[]> {
  return tables.orders.where({ index: lists.identifiers + code }).toArray();
}

/** Every order that a filter matches, read a page at a time. */
export async function allMatching(
  books: Books,
  shop: Shop,
  filter: OrderFilter,
): Promise<Pick<Order, 'id' | 'number'>[]> {
  const found: Pick<Order, 'id' | 'number'>[] = [];
  let after: string | null = null;
  do {
    const page: Page<Order> = await findOrders(books, shop, filter, { after, limit: ROWS_PER_READ });
    found.push(...page.rows.map(({ id, number }) => ({ id, number })));
    after = page.next;
  } while (after !== null);
  return found;
}

export async function expiredOrderIds(tables: BookTables, shop: Shop, now: Instant): Promise<string[]> {
  if (shop.autoCancelHours === 0) return [];
  const cutOff = lists.expiring + addHours(now, -shop.autoCancelHours) + LAST;
  return tables.orders.where('index').between(lists.expiring, cutOff).primaryKeys();
}
