import { openVerifiedShop } from '@test/support/books';
import { importText, problemsOf } from '@test/support/importing';
import { TIKTOK, shopeeCsv } from '@test/support/marketplaces';
import { expect, test } from 'vitest';
import { readBalances } from '../queries/postings';
import { readByName, readSales } from '../queries/reports';
import { matchItem } from './importOrders';
import { bookSlip } from './slips';
import { countByCode } from './stockTakes';
import { undoImport } from './undoImport';

const MARCH = { from: '2026-03-01', to: '2026-03-31' };
const trade = (shop, text) => importText(shop, 'orders', text, { isTrade: true });
const balances = async (shop) =>
  Object.fromEntries(await readBalances(shop.db, await shop.db.shop.get('shop')));

async function lampShop(settings?, more?) {
  const shop = await openVerifiedShop(settings);
  const lamp = await shop.product('Đèn', 150_000, {
    stock: 10,
    variant: { sku: 'D1', cost: '60000' },
    ...more,
  });
  const level = () => shop.db.stock.get(lamp.variantId).then(({ onHand, toPack }) => [onHand, toPack]);
  return { shop, lamp, level };
}

test('Shopee’s trade moves stock and books fees, and later exports update it once', async () => {
  const { shop, level } = await lampShop();
  const order = { number: 'A', voucher: 20_000, fixedFee: 9000, serviceFee: '1.5e+03' };
  const lines = [
    { ...order, sku: 'D1', price: 120_000, quantity: 3 },
    { ...order, sku: 'X', price: 40_000 },
    { number: 'B', sku: 'D1', price: 120_000, fixedFee: 3000 },
  ];
  const first = shopeeCsv(lines.map((line) => ({ ...line, status: 'Chờ lấy hàng' })));
  expect(await trade(shop, first)).toMatchObject({ imported: 2, unknownItems: [{ sku: 'X' }] });
  expect(await level()).toEqual(['6', '4']);
  expect(await balances(shop)).toMatchObject({
    'fund:shopee': 486_500,
    platformFees: 13_500,
    costOfGoods: 240_000,
  });

  const later = shopeeCsv([
    { ...lines[0], returned: 1, returnStatus: 'Đã Chấp Thuận Yêu Cầu' },
    lines[1],
    { ...lines[2], status: 'Đã hủy' },
  ]);
  expect(await trade(shop, later)).toMatchObject({ imported: 2 });
  for (const again of [later, first])
    expect(await trade(shop, again)).toMatchObject({ imported: 0, unchanged: 2 });
  expect(await level()).toEqual(['8', '0']);
  expect(await readSales(shop.db, 'live', MARCH)).toMatchObject({ gross: 380_000, returns: 114_000 });
  expect([...(await readByName(shop.db, 'live', 'channel', MARCH)).keys()]).toEqual(['shopee']);
  expect(await balances(shop)).toMatchObject({
    'fund:shopee': 255_500,
    platformFees: 10_500,
    costOfGoods: 120_000,
  });
  expect(await shop.db.customers.count()).toBe(0);

  await shop.run(bookSlip, {
    purpose: 'transfer',
    account: 'fund:shopee',
    to: 'fund:bank',
    amount: 255_000,
    fee: 500,
  });
  expect(await balances(shop)).toMatchObject({ 'fund:bank': 255_000, platformFees: 11_000 });
  expect((await balances(shop))['fund:shopee'] ?? 0).toBe(0);
});

test('an unknown item is matched once, and then takes its stock', async () => {
  const { shop, lamp, level } = await lampShop();
  const { unknownItems, notices } = await trade(shop, TIKTOK);
  expect([unknownItems, notices.noFees]).toEqual([
    [
      { sku: 'AO-M', name: 'Áo (M)' },
      { sku: '', name: 'Mũ (Đỏ)' },
    ],
    [],
  ]);
  await shop.run(matchItem, { ...unknownItems[1], productId: lamp.id, variantId: lamp.variantId });
  expect(await trade(shop, TIKTOK)).toMatchObject({ imported: 1, unknownItems: [{ sku: 'AO-M' }] });
  expect([await level(), (await balances(shop))['fund:tiktok']]).toEqual([['9', '0'], 150_000]);
});

test('history stays history when a later export is taken as trade', async () => {
  const { shop, level } = await lampShop();
  const old = { number: 'A', sku: 'D1', price: 100_000 };
  await importText(shop, 'orders', shopeeCsv([{ ...old, status: 'Đang giao' }]));
  await trade(shop, shopeeCsv([old, { ...old, number: 'B' }]));
  expect([await level(), await balances(shop)]).toMatchObject([
    ['9', '0'],
    { imported: 100_000, 'fund:shopee': 100_000 },
  ]);
});

test('a parcel that left before a count is not taken off twice', async () => {
  const { shop, level } = await lampShop();
  await shop.run(countByCode, { lines: [{ sku: 'D1', counted: '8' }] });
  const sold = { number: 'A', sku: 'D1', price: 100_000, quantity: 2 };
  const result = await trade(shop, shopeeCsv([sold, { ...sold, number: 'B', status: 'Chờ lấy hàng' }]));
  expect([problemsOf(result), await level()]).toEqual([['2 alreadyCounted'], ['6', '2']]);
  expect(await balances(shop)).toMatchObject({ costOfGoods: 240_000, stock: 360_000 });
});

test('a waiting order that a count included leaves the shelf when it ships', async () => {
  const { shop, level } = await lampShop();
  const sold = { number: 'A', sku: 'D1', price: 100_000, quantity: 2 };
  await trade(shop, shopeeCsv([{ ...sold, status: 'Chờ lấy hàng' }]));
  await shop.run(countByCode, { lines: [{ sku: 'D1', counted: '10' }] });
  const result = await trade(shop, shopeeCsv([{ ...sold, status: 'Đang giao' }]));
  expect([result.problems, await level()]).toEqual([[], ['8', '0']]);
});

test('a product’s tax is inside the marketplace’s price', async () => {
  const taxClasses = [{ id: 'vat', name: 'VAT', rates: [{ from: '2000-01-01', percent: '10' }] }];
  const { shop } = await lampShop({ taxClasses }, { taxClassId: 'vat' });
  await trade(shop, shopeeCsv([{ number: 'A', sku: 'D1', price: 110_000, quantity: 3, returned: 1 }]));
  expect(await balances(shop)).toMatchObject({
    sales: -300_000,
    returns: 100_000,
    tax: -20_000,
    'fund:shopee': 220_000,
  });
});

test('imports of trade are undone, the latest first', async () => {
  const { shop, level } = await lampShop();
  const before = await balances(shop);
  const sold = { number: 'A', sku: 'D1', price: 100_000, quantity: 2, phone: '0901234567' };
  const first = await trade(shop, shopeeCsv([{ ...sold, status: 'Chờ lấy hàng' }]));
  const second = await trade(shop, shopeeCsv([{ ...sold, returned: 1 }]));
  await expect(undoImport(shop.books, first.importId)).rejects.toMatchObject({
    details: { context: 'changed', name: 'A' },
  });
  await undoImport(shop.books, second.importId);
  expect(await level()).toEqual(['8', '2']);
  await undoImport(shop.books, first.importId);
  expect([await level(), await balances(shop), await shop.db.customers.count()]).toEqual([
    ['10', '0'],
    before,
    0,
  ]);
});

test('other history takes a later status, and refuses another order under its number', async () => {
  const shop = await openVerifiedShop();
  const sheet = (row) => importText(shop, 'orders', `Order,Date,Total,Status\n1,2026-03-01,${row}`);
  await sheet('5000,paid');
  await sheet('5000,refunded');
  expect((await sheet('7000,paid')).problems).toMatchObject([{ refusal: { code: 'otherOrder' } }]);
  expect(await readSales(shop.db, 'live', MARCH)).toMatchObject({ gross: 5000, returns: 5000 });
});
