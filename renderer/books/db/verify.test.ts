import { openShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { scheduleRebuild } from './recovery';
import { repairChain, verifyBooks } from './verify';

async function tradedShop() {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10_000, { stock: 9 });
  const sales = [
    await shop.sell([tea.line()]),
    await shop.sell([tea.line(2)]),
    await shop.sell([tea.line(3)]),
  ];
  expect(await verifyBooks(shop.books)).toEqual([]);
  return { shop, tea, ...sales[1] };
}

const named = async (shop) => (await verifyBooks(shop.books)).map(({ kind, name }) => `${kind} ${name}`);

test.each([
  ['totals ORD-2-A', ({ shop, orderId }) => shop.db.orders.update(orderId, { 'totals.subtotal': 1 })],
  ['balance ORD-2-A', ({ shop, orderId }) => shop.db.transactions.where({ orderId }).delete()],
  ['row A-2', ({ shop, invoiceId }) => shop.db.documents.update(invoiceId, { note: 'Changed' })],
  ['series A-2', ({ shop, invoiceId }) => shop.db.documents.delete(invoiceId)],
  ['stock Tea', ({ shop, tea }) => shop.db.stock.update(tea.variantId, { onHand: '4' })],
  ['sums live|orders', ({ shop }) => shop.db.sums.update('live|orders', { 'counts.all': 2 })],
])('a changed database is found out (%s), and a rebuild repairs it', async (finding, tamper) => {
  const traded = await tradedShop();
  await tamper(traded);
  expect(await named(traded.shop)).toContain(finding);
  await scheduleRebuild(traded.shop.books);
  await traded.shop.restart();
  expect(await named(traded.shop)).toEqual([]);
});

test('an entry altered in the middle of the journal is named, and mended from the database', async () => {
  const { shop } = await tradedShop();
  const path = 'shop/journal/0000000001.jsonl';
  const whole = await commands.readInFolder(shop.folder, path);
  await commands.writeInFolder(shop.folder, path, whole.replace('"total":20000', '"total":10000'));
  const findings = await verifyBooks(shop.books);
  expect(findings).toMatchObject([{ kind: 'chain', name: '4' }]);
  expect(await repairChain(shop.books, findings[0])).toBe(true);
  expect(await commands.readInFolder(shop.folder, path)).toBe(whole);
});
