import { phoneSpellings, searchForPerson } from '@shared/customers/phone';
import { transferMemo } from '@shared/payments/vietqr';
import { compact, fold, matches, termsOf } from '@shared/search/search';
import { free, openShop, refusal } from '@test/support/books';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveOrder } from '../commands/orders';
import { findOrders } from './orders';

const vietnam = { country: 'VN' };
const LIVE = { mode: 'live' };

async function listed(shop, filter = LIVE, limit = 9) {
  const rows = [];
  let after = null;
  do {
    const page = await findOrders(shop.books, vietnam, filter, { after, limit });
    rows.push(...page.rows);
    after = page.next;
  } while (after);
  return rows;
}

const SORTS = {
  date: () => 0,
  number: ({ sequence }) => sequence,
  total: ({ totals }) => totals.total,
  customer: ({ customer }) => fold(customer?.name ?? ''),
};

/** What the list should hold, worked out from whole rows in the plainest way. */
function scan(orders, { mode, query, facets, customerId, from, to, sort }) {
  const search = searchForPerson(query, 'VN');
  const codesOf = ({ id, number, sequence, customer }) => [
    number,
    String(sequence),
    transferMemo(id),
    ...phoneSpellings(customer?.phone ?? ''),
  ];
  const named = orders.filter(
    (order) => /\d$/.test(search.compact) && codesOf(order).map(compact).includes(search.compact),
  );
  const keyOf = (order) => [SORTS[sort.by](order), order.createdAt, order.id];
  const sorted = (named.length > 0 ? named : orders)
    .filter(
      (order) =>
        order.mode === mode &&
        matches(termsOf([order.customer?.name ?? ''], codesOf(order)), search) &&
        (!facets.status || order.status === facets.status) &&
        (!facets.channel || order.channel === facets.channel) &&
        (!customerId || order.customer?.id === customerId) &&
        order.day >= (from ?? '') &&
        order.day <= (to ?? '9999'),
    )
    .toSorted((a, b) => indexedDB.cmp(keyOf(a), keyOf(b)));
  return sort.descending ? sorted.toReversed() : sorted;
}

const sometimes = (...values) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, fc.constantFrom(...values));
const DAYS = ['2026-01-01', '2026-01-02', '2026-01-03'];
const anyOrder = fc.record({
  sequence: fc.nat(150),
  mode: fc.constantFrom('live', 'live', 'live', 'test'),
  status: fc.constantFrom('completed', 'pending'),
  channel: fc.constantFrom('counter', 'zalo'),
  day: fc.constantFrom(...DAYS),
  hour: fc.nat(2),
  total: fc.constantFrom(0, 9, 10, 95_000, 100_000),
  customer: fc.constantFrom(
    null,
    { id: 'a', name: 'Lê Thu Hà', phone: '+84901231111', email: '' },
    { id: 'b', name: 'Lê Thu', phone: '+84901232222', email: '' },
    { id: 'c', name: 'Trần Thị Đào 12', phone: '', email: '' },
  ),
});
const anyStep = fc.record({
  put: fc.array(anyOrder, { maxLength: 60, size: 'max' }),
  remove: fc.array(fc.nat(150), { maxLength: 15, size: 'max' }),
  afterwards: fc.constantFrom('goOn', 'goOn', 'restart', 'rebuild'),
  filters: fc.array(
    fc.record({
      mode: fc.constantFrom('live', 'live', 'test'),
      query: fc.constantFrom(
        '',
        '',
        'th',
        'thu le',
        'dao',
        'hu',
        'n1',
        '12',
        '090123',
        '0901231111',
        '2222',
        'le 0901',
        'nobody',
      ),
      facets: fc.record({ status: sometimes('completed', 'pending'), channel: sometimes('zalo') }),
      customerId: sometimes('a', 'c'),
      from: sometimes(...DAYS),
      to: sometimes(...DAYS),
      sort: fc.record({ by: fc.constantFrom(...Object.keys(SORTS)), descending: fc.boolean() }),
      limit: fc.integer({ min: 1, max: 12 }),
    }),
    { minLength: 25, maxLength: 25 },
  ),
});

test('after any writes, removals, restarts and rebuilds, every list is what a plain scan gives', async () => {
  const shop = await openShop();
  const { order: first } = await shop.file((await shop.sell([free(1)])).orderId);
  const idOf = (sequence) => String((sequence * 37) % 151).padStart(12, '0');
  const orderOf = ({ hour, total, ...order }) => ({
    ...first,
    ...order,
    id: idOf(order.sequence),
    number: `N${order.sequence}`,
    invoice: null,
    documentNumbers: [],
    createdAt: `${order.day}T0${hour}:00:00.000Z`,
    totals: { ...first.totals, total },
  });
  await shop.write('orders', [], [first.id]);

  let longLists = 0;
  for (const { put, remove, afterwards, filters } of fc.sample(anyStep, { seed: 17, numRuns: 20 })) {
    const orders = new Map(put.map(orderOf).map((order) => [order.id, order]));
    await shop.write('orders', [...orders.values()], [...new Set(remove.map(idOf))]);
    if (afterwards === 'rebuild') await shop.books.erase();
    if (afterwards !== 'goOn') await shop.restart();
    const stored = await shop.db.orders.toArray();
    for (const filter of filters) {
      const rows = await listed(shop, filter, filter.limit);
      expect([filter, rows.map(({ id }) => id)]).toEqual([filter, scan(stored, filter).map(({ id }) => id)]);
      if (rows.length > 2 * filter.limit) longLists += 1;
    }
  }
  expect(longLists).toBeGreaterThan(50);
});

test('a change to any order shows at once', async () => {
  const shop = await openShop();
  const ids = [];
  for (let sale = 0; sale < 5; sale += 1) ids.push((await shop.sell([free(1)], { rest: 'later' })).orderId);
  for (const orderId of [ids[0], ids[3]])
    await shop.run(moveOrder, { orderId, to: 'cancelled', reason: 'No' });
  const numbers = async (filter) =>
    (await listed(shop, { ...LIVE, ...filter })).map(({ sequence }) => sequence);
  expect(await numbers({})).toEqual([5, 4, 3, 2, 1]);
  expect(await numbers({ facets: { status: 'cancelled' } })).toEqual([4, 1]);
});

test('a sale is listed only once its entry is on disk, also if the orders are loaded meanwhile', async () => {
  const shop = await openShop();
  await shop.sell([free(1)]);
  await shop.restart();
  shop.wire.intercept = (call) =>
    call === 'appendJournal' ? Promise.resolve({ ok: false, code: 'diskFull', detail: '' }) : null;
  await expect(shop.sell([free(2)])).rejects.toMatchObject(refusal('booksHalted'));
  expect([await shop.db.orders.count(), (await listed(shop)).length]).toEqual([2, 1]);
  shop.wire.intercept = null;
  await shop.books.resume();
  expect(await listed(shop)).toHaveLength(2);
});

test.each([
  ['HD', 'ORD-1'],
  ['B', 'ORD-1-B'],
  ['7', 'ORD-1-7'],
])('the filter by till finds an order of till %s, numbered %s', async (prefix, number) => {
  const shop = await openShop({ prefix });
  await shop.sell([free(1000)]);
  expect(await listed(shop, { ...LIVE, facets: { till: prefix } })).toMatchObject([{ number }]);
});
