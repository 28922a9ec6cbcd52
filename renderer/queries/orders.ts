import { searchForPerson } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import { facetsOf, tallyIds } from '@shared/orders/tallies';
import { type Search, matches } from '@shared/search/search';
import type { Mode, Shop } from '@shared/shop/shop';
import { type Day, type Instant, addHours } from '@shared/time/days';
import { type OrderSort, lists, placeIn, termsIn } from '../db/indexes';
import { readUnlisted } from '../db/listing';
import type { BookTables, Stored } from '../db/schema';
import { FEW, type Page, type Paging, type Reading, fewIds, pageWith, readAmong, readList } from './lists';
import { searchList } from './search';
import { readCounts } from './tallies';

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

/** The shortest date-ordered list that holds every match. The counters say which that is. */
async function narrowestList(tables: BookTables, filter: OrderFilter): Promise<string> {
  if (filter.customerId) return lists.ofCustomer(filter.customerId);
  const counts = facetsIn(filter).length > 1 ? await readCounts(tables, tallyIds.orders(filter.mode)) : {};
  const [rarest = 'all'] = facetsIn(filter).toSorted((a, b) => (counts[a] ?? 0) - (counts[b] ?? 0));
  return lists.facet(filter.mode, rarest);
}

export function keeps(filter: OrderFilter): (order: Order) => boolean {
  const { mode, from = '', to = '', customerId } = filter;
  const wanted = facetsIn(filter);
  return (order) =>
    order.mode === mode &&
    order.day >= from &&
    (to === '' || order.day <= to) &&
    (!customerId || order.customer?.id === customerId) &&
    wanted.every((facet) => facetsOf(order).includes(facet));
}

export function isNewestFirst({ sort }: OrderFilter): boolean {
  return !sort || (sort.by === 'date' && sort.descending);
}

function readingOf(filter: OrderFilter, narrowest: string, paging: Paging): Reading<Order> {
  const { mode, from, to, sort = { by: 'date', descending: true } } = filter;
  const common = { descending: sort.descending, keep: keeps(filter), ...paging };
  if (sort.by !== 'date') return { ...common, list: lists.sorted(mode, sort.by) };
  // The page before may have come from another list by date.
  return { ...common, list: narrowest, from, to, after: paging.after && narrowest + placeIn(paging.after) };
}

// Unlisted orders are always asked for first, so that one which is being listed is in one answer or the other.
async function unlistedWith(tables: BookTables, key: string): Promise<Stored<Order>[]> {
  return (await readUnlisted(tables)).filter(({ index }) => index?.includes(key));
}

export function mayBeNumber({ compact }: Search): boolean {
  return /\d$/.test(compact);
}

/** A whole number names its own order: HD-1 should not be buried under HD-10 to HD-199. Null if it names none. */
export async function findNumbered(
  tables: BookTables,
  filter: OrderFilter,
  search: Search,
  paging: Paging,
): Promise<Page<Order> | null> {
  const key = lists.terms + search.compact;
  const [narrowest, fresh, exact] = await Promise.all([
    narrowestList(tables, filter),
    unlistedWith(tables, key),
    tables.orders
      .where('index')
      .equals(key)
      .limit(FEW + 1)
      .primaryKeys(),
  ]);
  if (exact.length + fresh.length === 0 || exact.length > FEW) return null;
  const reading = readingOf(filter, narrowest, paging);
  return pageWith(await readAmong(tables.orders, exact, reading), fresh, reading);
}

/** The orders with a name, number or code that starts as the search does. */
export async function findStarting(
  tables: BookTables,
  filter: OrderFilter,
  search: Search,
  paging: Paging,
): Promise<Page<Order>> {
  const { from = '', to = '', sort } = filter;
  const isSorted = sort !== undefined && sort.by !== 'date';
  const narrowest = await narrowestList(tables, filter);
  const reading = readingOf(filter, narrowest, paging);
  const readListed = async (): Promise<Page<Order>> => {
    if (search.compact !== '') return searchList(tables.orders, search, reading, isSorted);
    const few = isSorted ? await fewIds(tables.orders, narrowest + from, narrowest + to) : null;
    return few ? readAmong(tables.orders, few, reading) : readList(tables.orders, reading);
  };
  const [unlisted, page] = await Promise.all([readUnlisted(tables), readListed()]);
  const fresh = unlisted.filter((order) => search.compact === '' || matches(termsIn(order), search));
  return pageWith(page, fresh, reading);
}

export async function findOrders(
  tables: BookTables,
  shop: Pick<Shop, 'country'>,
  filter: OrderFilter,
  paging: Paging,
): Promise<Page<Order>> {
  const search = searchForPerson(filter.query ?? '', shop.country);
  const numbered = mayBeNumber(search) ? await findNumbered(tables, filter, search, paging) : null;
  return numbered ?? findStarting(tables, filter, search, paging);
}

/** The orders that have a code or number, as `compact` writes it. */
export async function ordersWithCode(tables: BookTables, code: string): Promise<Order[]> {
  const key = lists.terms + code;
  const fresh = await unlistedWith(tables, key);
  return [...(await tables.orders.where('index').equals(key).toArray()), ...fresh];
}

/** Every order that a filter matches, read a page at a time. */
export async function allMatching(
  tables: BookTables,
  shop: Shop,
  filter: OrderFilter,
): Promise<Pick<Order, 'id' | 'number'>[]> {
  const found: Pick<Order, 'id' | 'number'>[] = [];
  let after: string | null = null;
  do {
    const page: Page<Order> = await findOrders(tables, shop, filter, { after, limit: FEW });
    found.push(...page.rows.map(({ id, number }) => ({ id, number })));
    after = page.next;
  } while (after !== null);
  return found;
}

export async function expiredOrderIds(tables: BookTables, shop: Shop, now: Instant): Promise<string[]> {
  if (shop.autoCancelHours === 0) return [];
  const cutOff = addHours(now, -shop.autoCancelHours);
  return tables.orders
    .where('index')
    .between(lists.expiring, `${lists.expiring}${cutOff}\uffff`)
    .primaryKeys();
}
