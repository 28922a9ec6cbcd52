import { openShop } from '@test/support/books';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findCustomers } from '../queries/customers';
import { TABLES } from './tables';

const customers = (count, name) =>
  Array.from({ length: count }, (_, index) => ({
    id: `c${1000 + index}`,
    name,
    phones: [],
    addresses: [],
    email: '',
  }));
const found = async (shop, query) =>
  (await findCustomers(shop.books, { country: 'VN' }, query, { after: null, limit: Infinity })).rows;

test('a start reads the stored summaries and no row', async () => {
  const shop = await openShop();
  await shop.write('customers', customers(600, 'Lan'));
  const reads = ['get', 'getAll', 'openCursor'].map((method) => vi.spyOn(IDBObjectStore.prototype, method));
  onTestFinished(() => vi.restoreAllMocks());
  await shop.restart();
  expect(await found(shop, 'lan')).toHaveLength(600);
  const stores = reads.flatMap(({ mock }) => mock.contexts.map(({ name }) => name));
  expect([stores.includes('summaries'), stores.includes('customers')]).toEqual([true, false]);
});

test('chunks that later ones override are dropped, and nothing comes back or is lost with them', async () => {
  const shop = await openShop();
  await shop.books.summaries.load('customers');
  await shop.write('customers', customers(1000, 'Lan'));
  const [firstChunk] = await shop.db.summaries.toCollection().primaryKeys();
  for (let round = 1; round <= 11; round += 1)
    await shop.write('customers', customers(900, `Mai ${round}`), ['c1999']);
  await shop.write('customers', customers(1, 'Nam'), ['c1998']);
  await expect.poll(() => shop.db.summaries.get(firstChunk), { timeout: 60_000 }).toBeUndefined();
  expect(await shop.db.summaries.count()).toBeLessThan(15);
  await shop.restart();
  const counts = await Promise.all(
    ['', 'lan', 'mai 11', 'nam'].map(async (query) => (await found(shop, query)).length),
  );
  expect(counts).toEqual([998, 98, 899, 1]);
});

test('a list waits for a new version of its summaries, and has what was written meanwhile', async () => {
  const shop = await openShop();
  await shop.write('customers', customers(2000, 'Lan'));
  const before = TABLES.customers;
  const { version, of } = before.summary;
  const summary = { version: version + 1, of: (row) => of({ ...row, name: `New ${row.name}` }) };
  TABLES.customers = { ...before, summary };
  onTestFinished(() => void (TABLES.customers = before));
  await shop.restart();
  await shop.write('customers', customers(1, 'Nam'), ['c1001', 'c2999']);
  expect(shop.books.summaries.loaded('customers')).toBeUndefined();
  for (let start = 0; start < 2; start += 1) {
    expect([(await found(shop, 'new lan')).length, (await found(shop, 'new nam')).length]).toEqual([1997, 1]);
    await shop.restart();
  }
});
