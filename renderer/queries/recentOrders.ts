import type { Order } from '@shared/orders/order';
import { type Search, searchFor } from '@shared/search/search';
import { byDate, keyIn, lists, placeIn } from '../db/indexes';
import { withIndex } from '../db/rows';
import type { Steps } from '../db/mirror';
import type { BookTables, Stored } from '../db/schema';
import { joinedTerms, matchesJoined } from './joinedTerms';
import { LAST, type Page, type Paging } from './lists';
import { type OrderFilter, findStarting, isNewestFirst, keeps } from './orders';

const MOST_ORDERS = 5000;
const ALL = lists.facet('live', 'all');

interface Entry {
  order: Order;
  place: string;
  terms: string;
}

function entryOf(row: Stored<Order>): Entry {
  const { index: _index, ...order } = row;
  const listed = keyIn(row, ALL) ? row : withIndex('orders', order);
  return { order, place: byDate(order), terms: joinedTerms(listed) };
}

/** The newest real orders in memory, which is where the desk finds most of what it is asked for. */
export class RecentOrders {
  /** Newest first. */
  private entries: Entry[] = [];
  /** Every order from this place on is here. Empty while none has been left out. */
  private since = '';

  constructor(private readonly most = MOST_ORDERS) {}

  get size(): number {
    return this.entries.length;
  }

  stepsIn(tables: BookTables): Steps<Order> {
    return async (after, limit) =>
      after !== null && placeIn(after) < this.since
        ? { rows: [], next: null }
        : findStarting(tables, { mode: 'live' }, searchFor(''), { after, limit });
  }

  take(rows: ReadonlyMap<string, Stored<Order> | undefined>): void {
    const taken = [...rows.values()].flatMap((row) =>
      row?.mode === 'live' && byDate(row) >= this.since ? [entryOf(row)] : [],
    );
    const all = [...taken, ...this.entries.filter(({ order }) => !rows.has(order.id))];
    this.entries = all.toSorted((a, b) => (a.place < b.place ? 1 : -1)).slice(0, this.most);
    if (all.length > this.most) this.since = this.entries.at(-1)?.place ?? '';
  }

  /** What `findStarting` gives as far as these orders go, or null for a page that does not start among them. */
  find(filter: OrderFilter, search: Search, { after, limit }: Paging): Page<Order> | null {
    const before = after ? placeIn(after) : (filter.to ?? '') + LAST;
    if (filter.mode !== 'live' || !isNewestFirst(filter) || before <= this.since) return null;
    const [isMatch, keep] = [matchesJoined(search), keeps(filter)];
    const rows: Order[] = [];
    for (const { order, place, terms } of this.entries) {
      if (place >= before || !isMatch(terms) || !keep(order)) continue;
      const last = rows[limit - 1];
      if (last) return { rows, next: ALL + byDate(last) };
      rows.push(order);
    }
    return { rows, next: this.since <= (filter.from ?? '') ? null : ALL + this.since };
  }
}
