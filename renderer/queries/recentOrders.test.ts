import { free, openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { moveOrder } from '../commands/orders';
import { asUnlisted } from '../db/indexes';
import { withIndex } from '../db/rows';
import { AtHand } from './atHand';
import { findOrders } from './orders';
import { RecentOrders } from './recentOrders';

const vietnam = { country: 'VN' };
const LIVE = { mode: 'live' };

async function remembering(shop, most) {
  const atHand = new AtHand(shop.books, new RecentOrders(most));
  onTestFinished(atHand.start());
  const caughtUp = () =>
    expect
      .poll(() => 'rows' in atHand.findOrders(vietnam, LIVE, { after: null, limit: 1 }), { timeout: 20_000 })
      .toBe(true);
  await caughtUp();
  return { atHand, caughtUp };
}

async function pagesOf(find, paging) {
  const pages = [];
  let after = null;
  do {
    const page = await find({ ...paging, after });
    pages.push(page.rows.map(({ number }) => number));
    after = page.next;
  } while (after);
  return pages;
}

test.each([230, 400, 1000])(
  'with room for %i of 450 orders, memory lists what the database does',
  async (most) => {
    const shop = await openShop();
    const { orderId } = await shop.sell([free(1)], { customerId: await shop.customer('Lan') });
    const { order: first } = await shop.file(orderId);
    const orders = Array.from({ length: 450 }, (_, index) => {
      const createdAt = new Date(Date.UTC(2026, 0, 1, index)).toISOString();
      return {
        ...first,
        id: String((index * 7) % 450).padStart(12, '0'),
        number: `N${index}`,
        sequence: index,
        mode: index % 50 === 7 ? 'test' : 'live',
        createdAt,
        day: createdAt.slice(0, 10),
        customer: {
          ...first.customer,
          name: `${['Lê', 'Lý', 'Trần'][index % 3]} ${index < 30 ? 'Cũ' : ['Thu', 'Thi', 'Hà'][(index % 7) % 3]}`,
          phone: `+8490123${1000 + index}`,
        },
        channel: index % 9 ? 'counter' : 'zalo',
      };
    });
    await shop.db.orders.clear();
    await shop.db.orders.bulkPut(
      orders.map((order, index) => (index % 53 === 1 ? asUnlisted(order) : withIndex('orders', order))),
    );
    const { atHand } = await remembering(shop, most);

    const counts = [];
    for (const more of [
      {},
      { query: 'cu le' },
      { query: 'n44' },
      { query: 'th' },
      { query: '09012311' },
      { query: 'nobody' },
      { facets: { channel: 'zalo', status: 'completed' } },
      { from: '2026-01-02', to: '2026-01-04' },
      { from: '2026-01-10', to: '2026-01-12' },
      { from: '2026-01-18' },
      { sort: { by: 'date', descending: false } },
      { mode: 'test' },
    ]) {
      const filter = { ...LIVE, ...more };
      const fromMemory = (paging) => atHand.findOrders(vietnam, filter, paging);
      const pages = await pagesOf((paging) => findOrders(shop.db, vietnam, filter, paging), { limit: 23 });
      expect([
        more,
        (await pagesOf(fromMemory, { limit: 23 })).filter((page, index) => index === 0 || page.length > 0),
      ]).toEqual([more, pages]);
      expect([more, (await pagesOf(fromMemory, { limit: 23, mayBeShort: true })).flat()]).toEqual([
        more,
        pages.flat(),
      ]);
      counts.push(pages.flat().length);
    }
    expect(counts.slice(0, 3)).toEqual([441, 10, 1]);
  },
  60_000,
);

test('new orders push out the oldest, and a change to any order shows', async () => {
  const shop = await openShop();
  const order = async () => (await shop.sell([free(1)], { rest: 'later' })).orderId;
  const ids = [await order(), await order()];
  const { atHand, caughtUp } = await remembering(shop, 3);
  ids.push(await order(), await order(), await order());
  for (const orderId of [ids[0], ids[3]])
    await shop.run(moveOrder, { orderId, to: 'cancelled', reason: 'No' });

  const statuses = async () =>
    (await atHand.findOrders(vietnam, LIVE, { after: null, limit: 9 })).rows.map(({ sequence, status }) => [
      sequence,
      status === 'cancelled',
    ]);
  const expected = [
    [5, false],
    [4, true],
    [3, false],
    [2, false],
    [1, true],
  ];
  expect(await statuses()).toEqual(expected);
  await caughtUp();
  expect(await statuses()).toEqual(expected);
  expect(atHand.findOrders(vietnam, LIVE, { after: null, limit: 9, mayBeShort: true }).rows).toHaveLength(3);
});
