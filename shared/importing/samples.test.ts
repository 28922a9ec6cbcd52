import { SAVINGS } from '@test/support/savings';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { add } from '@test/support/money';
import { publicData, readPublic } from '@test/support/publicData';
import { readSheet } from '@test/support/workbook';
import { describe, expect, test } from 'vitest';
import { dec } from '../money/money';
import { guessMapping } from './mapping';
import { readRecords } from './read';
import { recognise } from './sources';

const shopIn = (currency) => ({ currency, timeZone: 'Europe/London', country: 'VN' });
const total = (values) => values.reduce((sum, value) => sum.plus(value ?? 0), dec(0)).toFixed();
const sheetOf = (path) => readSheet(readFileSync(join(publicData!, path)));
const recordsOf = (kind, rows, currency) => readRecords(rows, guessMapping(kind, rows), shopIn(currency));
const codes = ({ problems }) => problems.map(({ row, code }) => `${row} ${code}`);

const CATALOGUES = [
  ['woocommerce-sample_products.csv', 'USD', 'woocommerce', 22, '693.05', ['24 bundle']],
  ['shopify-apparel.csv', 'USD', 'shopify', 22, '1295', []],
  ['shopify-jewelery.csv', 'USD', 'shopify', 23, '980.74', []],
  ['square-restaurant.csv', 'USD', 'square', 60, '703.42', []],
  [
    'loyverse-minimart.csv',
    'THB',
    'loyverse',
    1138,
    '666668',
    Array(14).fill(expect.stringContaining('codeDropped')),
  ],
  ['kiotviet-clothing.xlsx', 'VND', 'kiotviet', 508, '112435000', []],
];

describe.skipIf(!publicData)('public catalogues', () => {
  test.each(CATALOGUES)('%s needs no mapping', async (name, currency, source, count, prices, problems) => {
    const rows = await sheetOf(`catalogues/${String(name)}`);
    const reading = recordsOf('products', rows, currency);
    const variants = reading.records.flatMap((record) => record.variants);
    expect([
      recognise(rows, 0).source,
      variants.length,
      total(variants.map(({ price }) => price)),
      codes(reading),
    ]).toEqual([source, count, prices, problems]);
  });

  test('variants stay with their product, and stock and open prices are kept', async () => {
    const read = async (name, currency) =>
      recordsOf('products', await sheetOf(`catalogues/${name}`), currency).records;
    expect(await read('shopify-apparel.csv', 'USD')).toHaveLength(20);
    expect(await read('shopify-jewelery.csv', 'USD')).toHaveLength(20);
    expect(
      (await read('woocommerce-sample_products.csv', 'USD'))
        .filter(({ variants }) => variants.length > 1)
        .map(({ variants }) => variants.length),
    ).toEqual([3, 4]);
    const clothes = (await read('kiotviet-clothing.xlsx', 'VND')).flatMap(({ variants }) => variants);
    expect(total(clothes.map(({ stock }) => stock))).toBe('8924');
    const groceries = (await read('loyverse-minimart.csv', 'THB')).flatMap(({ variants }) => variants);
    expect(groceries.filter(({ asksPrice }) => asksPrice)).toHaveLength(17);
    expect(groceries.filter(({ barcode }) => barcode)).toHaveLength(969 - 14);
    expect(groceries.filter(({ stock }) => stock?.startsWith('-'))).toHaveLength(66);
  });

  test.each(Object.keys(SAVINGS))('each reads the same when saved %s', async (saving) => {
    const facts = ({ records }) =>
      records.flatMap(({ name, variants }) =>
        variants.map(({ sku, barcode, price, values }) => [name, sku, barcode, price, values.toSorted()]),
      );
    for (const [name, currency, , count] of CATALOGUES) {
      const rows = await sheetOf(`catalogues/${String(name)}`);
      const expected = facts(recordsOf('products', rows, currency));
      expect(expected).toHaveLength(count);
      expect(
        facts(recordsOf('products', await readSheet(SAVINGS[saving](rows)), currency)),
        `${String(name)}`,
      ).toEqual(expected);
    }
  });

  test('a table of tax rates is refused for the column that it lacks', async () => {
    const rows = await sheetOf('catalogues/woocommerce-sample_tax_rates.csv');
    expect(() => recordsOf('products', rows, 'USD')).toThrow('noColumn');
  });
});

describe.skipIf(!publicData)('public orders', () => {
  const figures = ({ records }) => ({
    orders: records.length,
    gross: add(records.map((order) => Math.max(0, order.total))),
    returns: add(records.map((order) => order.refunded - Math.min(0, order.total))),
    tax: add(records.map((order) => order.tax)),
  });

  test('December 2010', async () => {
    const reading = recordsOf('orders', await sheetOf('orders/online-retail-2010-12.csv'), 'GBP');
    expect(figures(reading)).toEqual({ orders: 2025, gross: 82_374_614, returns: 7_478_912, tax: 0 });
    expect([add(reading.records.map(({ lines }) => lines.length)), reading.problems]).toEqual([42_481, []]);
  });

  test('WooCommerce, whose impossible refund is named', async () => {
    const rows = await sheetOf('orders/woocommerce-orders-sample.csv');
    const currency = rows[1][guessMapping('orders', rows).columns.currency];
    const reading = recordsOf('orders', rows, currency);
    expect(figures(reading)).toMatchObject({ orders: 3, gross: 11_444, tax: 1745 });
    expect(add(reading.records.map(({ lines }) => lines.length))).toBe(5);
    expect(codes(reading)).toContain('3 refundTooLarge');
  });

  test('Shopify', async () => {
    const reading = recordsOf('orders', await sheetOf('orders/shopify-orders-sample.csv'), 'USD');
    expect([figures(reading), reading.problems]).toEqual([
      { orders: 127, gross: 1_506_300, returns: 42_375, tax: 0 },
      [],
    ]);
    expect(new Set(reading.records.map(({ buyer }) => buyer.email).filter(Boolean)).size).toBe(57);
  });

  test.each(Object.keys(SAVINGS))('orders read the same when saved %s', async (saving) => {
    const facts = ({ records }) =>
      records.map(({ number, day, total: sum, refunded }) => [number, day, sum, refunded]);
    for (const [name, currency] of [
      ['online-retail-2010-12.csv', 'GBP'],
      ['shopify-orders-sample.csv', 'USD'],
    ]) {
      const rows = readPublic(`orders/${name}`).split('\n').slice(0, 1000).join('\n');
      const clean = await readSheet(Buffer.from(rows));
      const expected = facts(recordsOf('orders', clean, currency));
      expect(expected.length).toBeGreaterThan(50);
      expect(facts(recordsOf('orders', await readSheet(SAVINGS[saving](clean)), currency))).toEqual(expected);
    }
  });
});
