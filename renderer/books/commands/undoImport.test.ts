import { openVerifiedShop, refusal } from '@test/support/books';
import { importText } from '@test/support/importing';
import { expect, test } from 'vitest';
import { scheduleRebuild } from '../db/recovery';
import { findByCode, findProducts } from '../queries/catalogue';
import { readBalances } from '../queries/postings';
import { collectDebt } from './debts';
import { bookPurchase } from './purchases';
import { undoImport } from './undoImport';

const SHEET = 'Name,SKU,Price,Sale price,Cost,Stock,VAT\nTrà,T,9000,8000,5000,4,7%\nBánh,B,3000,,,,';
const listed = async (shop, subset) =>
  (await findProducts(shop.books, { query: '', subset }, { after: null, limit: 9 })).rows.map(
    ({ name }) => name,
  );
const balances = async (shop) => [...(await readBalances(shop.db, await shop.db.shop.get('shop')))];

async function lineOf(shop, code) {
  const { product, variant } = await findByCode(shop.db, code);
  return { type: 'product', id: code, productId: product.id, variantId: variant.id, quantity: '1' };
}

test('new products go with their stock and sale prices, and the file can be imported again', async () => {
  const shop = await openVerifiedShop();
  const { importId, notices } = await importText(shop, 'products', SHEET);
  expect(notices).toEqual({ salePrices: ['2'], taxAdded: ['VAT 7%'] });
  await undoImport(shop.books, importId);
  expect([await listed(shop, 'onSale'), await listed(shop, 'archived'), await balances(shop)]).toEqual([
    [],
    [],
    [],
  ]);
  expect([await shop.db.priceLists.count(), (await shop.db.imports.get(importId)).isUndone]).toEqual([
    0,
    true,
  ]);

  expect(await importText(shop, 'products', SHEET)).toMatchObject({ imported: 2, problems: [] });
  expect(await importText(shop, 'products', SHEET)).toMatchObject({ imported: 0 });
  const tea = await lineOf(shop, 'T');
  const { items } = await shop.file((await shop.sell([tea])).orderId);
  expect([items[0].unitPrice, items[0].taxRate, (await shop.db.stock.get(tea.variantId)).onHand]).toEqual([
    '8000',
    '7',
    '3',
  ]);
  const whole = await shop.dump();
  await scheduleRebuild(shop.books);
  await shop.restart();
  expect(await shop.dump()).toEqual(whole);
});

test.each(['T', 'B'])('a sale of %s stops the undo, and nothing changes', async (code) => {
  const shop = await openVerifiedShop();
  const { importId } = await importText(shop, 'products', SHEET);
  await shop.sell([await lineOf(shop, code)]);
  await expect(undoImport(shop.books, importId)).rejects.toMatchObject(
    refusal('cannotUndo', { context: 'used' }),
  );
  expect(await listed(shop, 'onSale')).toEqual(['Bánh', 'Trà']);
});

test('a price list is undone after sales, with the cost that it corrected', async () => {
  const shop = await openVerifiedShop();
  const rice = await shop.product('Gạo', 20_000, { stock: 0, variant: { sku: 'G' } });
  await shop.run(bookPurchase, { supplier: { name: 'S' }, lines: [{ ...rice.line(10), unitCost: '12000' }] });
  const [product, before] = [await shop.db.products.get(rice.id), await balances(shop)];
  const first = await importText(shop, 'products', 'Name,SKU,Price,Cost\nGạo,G,200,120');
  await undoImport(shop.books, first.importId);
  expect([await shop.db.products.get(rice.id), await balances(shop)]).toEqual([product, before]);

  const second = await importText(shop, 'products', 'Name,SKU,Price\nGạo,G,200');
  await shop.sell([rice.line()]);
  await undoImport(shop.books, second.importId);
  expect(await shop.db.products.get(rice.id)).toEqual(product);
});

test('customers go with their debts, and a known one has the same gaps again', async () => {
  const shop = await openVerifiedShop();
  const id = await shop.customer('Lan', { phones: ['0901234567'] });
  const known = await shop.db.customers.get(id);
  const sheet =
    'Name,Phone,Email,Address,Debt\nChị Lan,"0901234567, 0907777777",l@example.com,1 Lê Lợi,5000\nNam,0912345678,,,7000';
  const { importId, problems } = await importText(shop, 'customers', sheet);
  expect(problems).toEqual([{ row: 2, code: 'joinsCustomer', value: 'Lan' }]);
  expect(JSON.stringify(await shop.db.importSteps.toArray())).not.toMatch(/Lan|Nam|example|901234|Lê/);
  await undoImport(shop.books, importId);
  expect([await shop.db.customers.toArray(), await balances(shop)]).toEqual([[known], []]);

  const again = await importText(shop, 'customers', sheet);
  await shop.run(collectDebt, { customerId: id, method: 'cash', amount: 1000 });
  await expect(undoImport(shop.books, again.importId)).rejects.toMatchObject(
    refusal('cannotUndo', { name: 'Lan' }),
  );
});
