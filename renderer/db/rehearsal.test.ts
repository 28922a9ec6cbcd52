import { ringUpSale } from '@renderer/commands/sales';
import { cash, free, openShop, refusal } from '@test/support/books';
import { expect, onTestFinished, test, vi } from 'vitest';
import { newId } from './ids';
import { verifyBooks } from './verify';

async function rehearsed(settings = {}) {
  const shop = await openShop(settings);
  const tea = await shop.product('Tea', 10_000, { stock: 3 });
  const sale = {
    basket: { lines: [tea.line(2)], customerId: await shop.customer('Lan') },
    tenders: [cash()],
  };
  const [before, id] = [await shop.dump(), newId()];
  await shop.books.rehearse(ringUpSale, sale, id);
  return { shop, tea, before, ringUp: () => shop.run(ringUpSale, sale, { id }) };
}

test('a rehearsal changes nothing, and the sale after it reads no row', async () => {
  const { shop, tea, before, ringUp } = await rehearsed();
  expect(await shop.db.orders.count()).toBe(0);
  expect(await shop.db.journal.toArray()).toEqual(before.journal);
  expect(await shop.db.sums.toArray()).toEqual(before.sums);

  const reads = [IDBObjectStore, IDBIndex].flatMap(({ prototype }) =>
    ['get', 'getAll'].map((method) => vi.spyOn(prototype, method)),
  );
  onTestFinished(() => vi.restoreAllMocks());
  expect(await ringUp()).toMatchObject({ total: 20_000, invoiceNumber: 'A-1' });
  expect(reads.flatMap(({ mock }) => mock.contexts.map(({ name }) => name))).toEqual([]);
  expect(await tea.level()).toBe('1 on hand, 0 reserved');
});

test('a sale that comes between takes its number and stock first', async () => {
  const { shop, tea, ringUp } = await rehearsed();
  await shop.sell([tea.line(1)]);
  expect(await ringUp()).toMatchObject({ invoiceNumber: 'A-2' });
  expect(await tea.level()).toBe('0 on hand, 0 reserved');
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test('stock that went after the rehearsal is not sold again', async () => {
  const { shop, tea, ringUp } = await rehearsed({ overselling: 'block' });
  await shop.sell([tea.line(2)]);
  await expect(ringUp()).rejects.toMatchObject(refusal('notEnoughStock', { quantity: '1' }));
});

test('a sale that is rung up during its rehearsal is kept', async () => {
  const shop = await openShop();
  const [sale, id] = [{ basket: { lines: [free(5000)] }, tenders: [cash()] }, newId()];
  await Promise.all([shop.books.rehearse(ringUpSale, sale, id), shop.run(ringUpSale, sale, { id })]);
  expect(await shop.db.orders.get(id)).toMatchObject({ invoice: { number: 'A-1' } });
});

test('a rehearsed sale that is sent twice is made once', async () => {
  const { shop, ringUp } = await rehearsed();
  const [first, second] = await Promise.all([ringUp(), ringUp()]);
  expect(second).toEqual(first);
  expect(await shop.db.orders.count()).toBe(1);
});
