import { delivery, free, openShop, useSmallSegments } from '@test/support/books';
import { expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { refundOrder } from '../commands/payments';
import { enterStock } from '../commands/stock';
import { enterTill } from '../commands/tills';
import { ordersOfCustomer } from '../queries/customers';
import { orderNumbered } from '../queries/orderFile';
import { allMatching, findOrders } from '../queries/orders';
import { readDebtors, readSales } from '../queries/reports';
import { countToShip } from '../queries/shipping';
import { writeCheckpoint } from './checkpoint';
import { newId } from './ids';
import { verifyBooks } from './verify';

const VIETNAM = { country: 'VN', mode: 'live', timeZone: 'Asia/Ho_Chi_Minh' };
const ALL_TIME = { from: '2000-01-01', to: '2999-01-01' };

/** 24 sales, of which the third is unpaid and still to be shipped, and then a checkpoint. */
async function shopWithCheckpoint() {
  useSmallSegments(4);
  const shop = await openShop();
  const tea = await shop.product('Tea', 10_000, { stock: 100 });
  const lan = await shop.customer('Lan');
  const ids = Array.from({ length: 24 }, newId);
  for (const [place, id] of ids.entries())
    await shop.sell(
      [tea.line()],
      { customerId: place < 3 ? lan : null, ...(place === 2 && { delivery: delivery(), rest: 'cod' }) },
      { id },
    );
  expect(await writeCheckpoint(shop.books)).toBe(true);
  return { shop, tea, lan, ids };
}

/** Loses the database, and notes the entries and the orders that the next start reads. */
async function loseDatabase(shop) {
  const read = { entries: [], orders: [] };
  await shop.books.erase();
  shop.wire.intercept = async (call, send) => {
    const response = await send();
    if (call === 'readJournal' && response.ok)
      read.entries.push(...response.reply.map((line) => JSON.parse(line).entry.sequence));
    if (call === 'readPartRows' && response.ok)
      read.orders.push(...(JSON.parse(response.reply).orders ?? []).map(({ sequence }) => sequence));
    return response;
  };
  await shop.restart();
  return read;
}

/** Opens the books from the checkpoint, and loads only what is asked for. */
async function openWithoutHistory(shop) {
  const loader = Object.getPrototypeOf(shop.books.loader);
  const { finish } = loader;
  loader.finish = async () => {};
  return loseDatabase(shop).finally(() => (loader.finish = finish));
}

test('books from a checkpoint and the entries after it equal the books that were lost', async () => {
  const { shop, tea, ids } = await shopWithCheckpoint();
  const written = shop.books.state.getState().sequence;
  await shop.run(refundOrder, { orderId: ids[0], request: { type: 'amount', amount: 1000 } });
  await shop.run(enterStock, { variantId: tea.variantId, kind: 'count', quantity: '50', reason: 'Count' });
  await shop.sell([tea.line()]);
  const before = await shop.dump();
  const read = await loseDatabase(shop);
  expect(Math.min(...read.entries)).toBe(written);
  expect(await shop.dump()).toEqual(before);
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test('before the history is loaded, a till sells, reports and knows what is open', async () => {
  const { shop, tea, lan } = await shopWithCheckpoint();
  const read = await openWithoutHistory(shop);
  expect((await shop.sell([tea.line()], { customerId: lan }, { id: newId() })).invoiceNumber).toBe('A-24');
  expect(await tea.level()).toBe('75 on hand, 0 reserved');
  expect(await readSales(shop.db, 'live', ALL_TIME)).toMatchObject({ gross: 240_000 });
  expect(await readDebtors(shop.db, VIETNAM)).toMatchObject([{ name: 'Lan' }]);
  expect([await countToShip(shop.db, 'live'), read.orders, shop.books.loader.isLoading]).toEqual([
    1,
    [3],
    true,
  ]);
});

test('an order that is asked for is fetched first, and nothing passes for whole before it is', async () => {
  const { shop, lan, ids } = await shopWithCheckpoint();
  const read = await openWithoutHistory(shop);
  const page = await findOrders(
    shop.books,
    VIETNAM,
    { mode: 'live', query: 'ORD-10-A' },
    { after: null, limit: 9 },
  );
  expect(page.rows).toMatchObject([{ number: 'ORD-10-A' }]);
  expect(await orderNumbered(shop.db, 'ORD-14-A')).toMatchObject({ id: ids[13] });
  expect(read.orders).toEqual([9, 10, 11, 12, 13, 14, 15, 16]);
  expect(await ordersOfCustomer(shop.db, lan)).toHaveLength(3);
  expect(await allMatching(shop.books, VIETNAM, { mode: 'live' })).toHaveLength(24);
});

test('a command on an order that is not loaded yet waits for it, and a repeated one is known', async () => {
  const { shop, tea, ids } = await shopWithCheckpoint();
  await openWithoutHistory(shop);
  await shop.run(refundOrder, { orderId: ids[5], request: { type: 'amount', amount: 4000 } });
  expect((await shop.sell([tea.line()], {}, { id: ids[0] })).invoiceNumber).toBe('A-1');
  // A start in the middle of the loading carries on with it.
  await shop.restart();
  expect(await verifyBooks(shop.books)).toEqual([]);
  expect([await shop.db.orders.count(), (await shop.db.orders.get(ids[5])).refunded]).toEqual([24, 4000]);
});

test('the next checkpoint writes only what has changed, also across a restart and a pause', async () => {
  const { shop, ids } = await shopWithCheckpoint();
  await shop.run(refundOrder, { orderId: ids[5], request: { type: 'amount', amount: 4000 } });
  await shop.restart();
  const orders = [];
  shop.wire.intercept = (call, _send, { rows }) => {
    if (call === 'writePart') orders.push(...(JSON.parse(rows).orders ?? []).map(({ sequence }) => sequence));
  };
  let steps = 3;
  expect(await writeCheckpoint(shop.books, () => (steps -= 1) > 0)).toBe(false);
  await shop.run(refundOrder, { orderId: ids[6], request: { type: 'amount', amount: 1000 } });
  expect(await writeCheckpoint(shop.books)).toBe(true);
  expect([...new Set(orders)]).toEqual([5, 6, 7, 8]);
  const before = await shop.dump();
  await loseDatabase(shop);
  expect(await shop.dump()).toEqual(before);
});

const aPart = async (shop) =>
  `shop/checkpoint/${(await shop.db.segments.where(':id').above(['orders', 0]).first()).parts[0].file}`;

test.each([
  ['a damaged file', async (shop) => commands.writeInFolder(shop.folder, await aPart(shop), 'rubbish')],
  ['a missing file', async (shop) => commands.removeInFolder(shop.folder, await aPart(shop))],
  [
    'a damaged pointer',
    (shop) => commands.writeInFolder(shop.folder, 'shop/checkpoint/current.json', '{"ro'),
  ],
])('a checkpoint with %s costs only a replay, and can be written again', async (_name, harm) => {
  const { shop } = await shopWithCheckpoint();
  const before = await shop.dump();
  await harm(shop);
  expect((await loseDatabase(shop)).entries).toContain(1);
  expect(await shop.dump()).toEqual(before);
  await writeCheckpoint(shop.books);
  await harm(shop);
  await writeCheckpoint(shop.books);
  expect((await loseDatabase(shop)).entries).not.toContain(1);
  expect(await shop.dump()).toEqual(before);
});

test('a file that is damaged while the history loads loses no sale that was made meanwhile', async () => {
  const { shop, tea } = await shopWithCheckpoint();
  const part = await aPart(shop);
  await openWithoutHistory(shop);
  await shop.sell([tea.line()]);
  await commands.writeInFolder(shop.folder, part, 'rubbish');
  await expect(shop.books.loader.finish()).rejects.toMatchObject({ code: 'checkpointDamaged' });
  await shop.restart();
  expect([await shop.db.orders.count(), await verifyBooks(shop.books)]).toEqual([25, []]);
});

test('a checkpoint of entries that the journal does not have is ignored', async () => {
  const shop = await openShop();
  const path = 'shop/journal/0000000001.jsonl';
  const shorter = await commands.readInFolder(shop.folder, path);
  await shop.sell([free(1)]);
  await writeCheckpoint(shop.books);
  await commands.writeInFolder(shop.folder, path, shorter);
  await loseDatabase(shop);
  expect(await shop.db.orders.count()).toBe(0);
});

test('a backup carries the checkpoint, and says what it holds from that and the later entries', async () => {
  const { shop, tea } = await shopWithCheckpoint();
  const { host } = shop.books;
  await shop.customer('Mai');
  await shop.sell([tea.line()]);
  await host('backUp', { reason: 'manual' });
  await shop.sell([tea.line()]);
  const [{ name }] = (await host('readBackups', {})).automatic;
  expect(await host('inspectBackup', { name, passphrase: '' })).toMatchObject({
    shopName: 'Shop',
    orders: 25,
    products: 1,
    customers: 2,
    lastInvoice: 'A-24',
    continuesSeries: true,
  });
  await host('restoreBackup', {});
  expect((await loseDatabase(shop)).entries).not.toContain(1);
  await shop.run(enterTill, { prefix: 'A', succession: shop.books.succession });
  expect((await shop.sell([tea.line()])).invoiceNumber).toBe('A-26');
  expect(await verifyBooks(shop.books)).toEqual([]);
});
