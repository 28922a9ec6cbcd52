import { SHOP, cash, delivery, openVerifiedShop } from '@test/support/books';
import { importText } from '@test/support/importing';
import { shopeeCsv } from '@test/support/marketplaces';
import { expect, test } from 'vitest';
import { refundOrder } from '../../books/commands/payments';
import { bookPurchase } from '../../books/commands/purchases';
import { bookSlip } from '../../books/commands/slips';
import { wordingFor } from '../wording';
import { revenueRows } from './revenueBooks';
import { readTaxBook } from './taxBook';

const M = 1_000_000;
const QUARTER = { from: '2026-04-01', to: '2026-06-30' };
const on = (day) => ({ at: `2026-${day}T03:00:00.000Z` });

/** The first quarter leaves 100 million of the allowance, 900 million in the drawer, and 100 fans that cost 600,000 each. */
async function workedQuarter() {
  const taxpayer = {
    kind: 'onRevenue',
    activities: { Bánh: 'production' },
    withoutCut: ['Bánh'],
    costGroups: { Lương: 'wages' },
  };
  const shop = await openVerifiedShop({ taxpayer });
  const fan = await shop.product('Quạt', M, { stock: 0, category: 'Điện', variant: { sku: 'Q1' } });
  const cake = await shop.product('Bánh kem', 300_000, { category: 'Bánh' });
  const repair = await shop.product('Sửa chữa', 2 * M, { kind: 'service' });
  const buy = (quantity, unitCost, day) =>
    shop.run(
      bookPurchase,
      {
        supplier: { name: 'Mây' },
        lines: [{ productId: fan.id, variantId: fan.variantId, quantity, unitCost }],
      },
      on(day),
    );
  const spend = (category, amount, account, day) =>
    shop.run(bookSlip, { purpose: 'expense', category, amount, account }, on(day));
  const drawer = `drawer:${shop.books.till}`;
  await buy('1000', '600000', '01-05');
  // The last minute of March in Vietnam, and then the first of April.
  await shop.sell([fan.line(900)], {}, { at: '2026-03-31T16:59:00.000Z' });
  const { orderId } = await shop.sell([fan.line(60)], {}, { at: '2026-03-31T17:00:00.000Z' });
  await buy('160', '730000', '04-10');
  const byBank = {
    tenders: [{ ...cash(), method: 'bank_transfer', amount: 100_050_000 }],
    delivery: delivery({ fee: 50_000 }),
  };
  await shop.sell([fan.line(100)], byBank, on('05-02'));
  await shop.sell([cake.line(100), repair.line(20)], {}, on('05-02'));
  const request = {
    type: 'lines',
    lines: [{ id: (await shop.file(orderId)).items[0].id, quantity: '10' }],
    restock: false,
  };
  await shop.run(refundOrder, { orderId, request, payout: { to: 'cash', sent: true } }, on('06-01'));
  await spend('Lương', 12 * M, 'fund:bank', '06-05');
  await spend('Điện', 2 * M, drawer, '06-06');
  await spend('Thuê nhà', 5 * M, drawer, '06-07');
  await importText(
    shop,
    'orders',
    shopeeCsv([{ number: 'S', sku: 'Q1', price: 7 * M, date: '2026-06-10 10:00' }]),
  );
  await shop.sell([cake.line(1)], {}, on('07-01'));
  const settings = await shop.db.shop.get('shop');
  return (form, kind = 'onRevenue') =>
    readTaxBook(shop.books, settings, { ...settings.taxpayer, kind }, form, QUARTER);
}

const figures = ({ rows }, isStrong = true) =>
  rows
    .filter((row) => Boolean(row.isStrong) === isStrong)
    .map(({ cells }) => cells.filter((cell) => typeof cell === 'number'))
    .filter((cells) => cells.length > 0);

test('the books of a worked quarter match figures computed by hand', async () => {
  const book = await workedQuarter();
  const [goods, services, cakes, shopee] = [(60 + 100 - 10) * M + 50_000, 40 * M, 30 * M, 7 * M];
  const revenue = goods + services + cakes + shopee;
  // 1% and 5% are cut by a fifth. The allowance goes to the highest rates first: 2%, then 1.5%, then 0.5%.
  const vat = [(goods * 8) / 1000, (services * 4) / 100, (cakes * 3) / 100];
  const [allVat, pit] = [vat[0] + vat[1] + vat[2], ((goods - 30 * M) * 5) / 1000];
  const relief = (pit * 3) / 10;

  expect(figures(await book('S1a'), false).flat()).toEqual([60 * M, 170_050_000, -10 * M, shopee]);
  expect(figures(await book('S1a'))).toEqual([[revenue]]);
  const s2a = await book('S2a');
  expect(figures(s2a).flat()).toEqual([
    goods,
    vat[0],
    pit,
    services,
    vat[1],
    0,
    cakes,
    vat[2],
    0,
    shopee,
    allVat,
    -relief,
    pit - relief,
  ]);
  expect([s2a.textOf(goods), s2a.rows[2].cells[0]]).toEqual(['150,050,000', 'A-3']);
  expect(s2a.notes.join('\n')).toMatch(/Selling goods: 1%.*second-hand[^]*109\/2025[^]*not tax advice/);
  expect(figures(await book('S2b', 'onProfit')).flat()).toEqual([
    goods,
    vat[0],
    services,
    vat[1],
    cakes,
    vat[2],
    shopee,
    allVat,
  ]);
  expect(figures(await book('worksheet'), false)).toEqual([
    [goods, vat[0], goods, 30 * M, pit],
    [services, vat[1], services, services, 0],
    [cakes, vat[2], cakes, cakes, 0],
    [0, relief],
    [shopee],
  ]);

  // The delivery makes the moving average (40 × 600,000 + 160 × 730,000) / 200. The rent was too much to pay in cash.
  const cost = 60 * 600_000 + 100 * 704_000;
  const costs = cost + 12 * M + 2 * M;
  const s2c = await book('S2c', 'onProfit');
  expect(figures(s2c).flat()).toEqual([
    revenue,
    costs,
    cost,
    12 * M,
    0,
    2 * M,
    0,
    0,
    revenue - costs,
    ((revenue - costs) * 15) / 100,
  ]);
  expect(s2c.notes[0]).toContain('5,000,000');

  const average = (100 * 600_000 + 160 * 730_000) / 260;
  expect(figures(await book('S2d', 'onProfit'))).toEqual([
    [160, 160 * 730_000, 160, 160 * average],
    [average, 100, 100 * average],
  ]);
  expect(figures(await book('S2e', 'onProfit'))).toEqual([
    [900 * M],
    [130 * M, 17 * M],
    [1013 * M],
    [0],
    [100_050_000, 12 * M],
    [88_050_000],
  ]);
});

test('a day’s vouchers are one range for each till', () => {
  const parts = ['HD-10', 'B-1', 'HD-9', 'HD-11'].map((number) => ({
    day: '2026-04-01',
    amount: 1,
    numbers: [number],
  }));
  expect(revenueRows(parts, wordingFor(SHOP))[0].cells[0]).toBe('B-1; HD-9 … HD-11');
});
