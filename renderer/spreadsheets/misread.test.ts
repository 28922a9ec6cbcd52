import { VIETNAM_VAT } from '@shared/tax/vietnam';
import { openVerifiedShop } from '@test/support/books';
import { importText, problemsOf } from '@test/support/importing';
import { describe, expect, inject, test } from 'vitest';
import { commands } from 'vitest/browser';
import { findByCode } from '../books/queries/catalogue';
import { readCustomer } from '../books/queries/customers';
import { readSales } from '../books/queries/reports';

const taxClasses = Object.entries(VIETNAM_VAT).map(([id, rates]) => ({ id, name: id, rates }));

async function importSample(name, kind = 'products') {
  const shop = await openVerifiedShop({ taxClasses });
  const result = await importText(
    shop,
    kind,
    new Uint8Array(await commands.readPublicBytes(`misread/${name}`)),
  );
  const products = await shop.db.products.orderBy(':id').toArray();
  const levels = new Map((await shop.db.stock.toArray()).map(({ id, onHand }) => [id, onHand]));
  const items = products.flatMap(({ name: own, variants }) =>
    variants.map(({ id, sku, values, pack, price }) =>
      [own, ...values, pack && `${pack.name} of ${pack.factor}`, sku, price, levels.get(id)]
        .filter(Boolean)
        .join(' · '),
    ),
  );
  const sell = async (sku) => {
    const { product, variant } = await findByCode(shop.db, sku);
    const line = { type: 'product', id: sku, productId: product.id, variantId: variant.id, quantity: '1' };
    return (await shop.file((await shop.sell([line])).orderId)).items[0];
  };
  const sales = (from, to = from) => readSales(shop.db, 'live', { from, to });
  return {
    ...result,
    problems: problemsOf(result),
    shop,
    products,
    items: items.sort((a, b) => a.localeCompare(b)),
    sell,
    sales,
  };
}

// The three statements of carriers are in shared/cod/statementKinds.test.ts.
describe.skipIf(!inject('hasPublicData'))('files that 793e6ea misread', () => {
  test.each([
    ['01-price-column.csv', 1, ['Kẹo ho Sao Mai · Hộp of 20 · 38000', 'Kẹo ho Sao Mai · KE1 · 2000'], {}],
    [
      '05-kiotviet-units.csv',
      1,
      ['Nước suối Mây · NS1 · 5000 · 48', 'Nước suối Mây · Thùng of 24 · NS1-1 · 110000'],
      {},
    ],
    [
      '06-haravan.csv',
      1,
      ['Nón cói · Lớn · NC-L · 110000 · 6', 'Nón cói · Nhỏ · NC-S · 90000 · 4'],
      { rowsWithoutData: ['4'], columnsLeftOut: ['Mã sản phẩm', 'Mã biến thể', 'Link hình'] },
    ],
    [
      '07-shopee-variants.csv',
      1,
      ['Áo Mây · M · AM-M · 200000 · 5', 'Áo Mây · S · AM-S · 200000 · 3'],
      { columnsLeftOut: ['Mã Phân loại'] },
    ],
    [
      '14-ansi-question-marks.csv',
      1,
      ['Gh? ??u g? · GH1 · 150000 · 8'],
      { accentsLost: ['Giá v?n', 'T?n kho', 'Gh? ??u g?'] },
    ],
    ['15-sapo.csv', 1, ['Áo Gió Nam · L · AG-L · 260000 · 2', 'Áo Gió Nam · M · AG-M · 250000 · 4'], {}],
    ['16-loyverse-language.csv', 1, ['Queso de prueba · 20001 · 18000'], {}],
    ['19-other-format.xls', 1, ['Bút thử · 5000'], {}],
  ])('%s', async (name, count, items, notices) => {
    const read = await importSample(name);
    expect([read.products.length, read.items, read.notices, read.problems]).toEqual([
      count,
      items,
      notices,
      [],
    ]);
  });

  test('15 and 16: the cost and the unit are read', async () => {
    expect((await importSample('15-sapo.csv')).products).toMatchObject([
      { variants: [{ cost: '150000' }, { cost: '150000' }] },
    ]);
    expect((await importSample('16-loyverse-language.csv')).products).toMatchObject([
      { unit: 'kg', category: 'Frescos' },
    ]);
  });

  test('08: each product has its tax', async () => {
    const { sell } = await importSample('08-tax-rate.csv');
    expect([await sell('TX5'), await sell('TX10')]).toMatchObject([
      { amounts: { tax: 5000 }, taxClassId: 'essential' },
      { amounts: { tax: 10_000 }, taxClassId: 'standard' },
    ]);
  });

  test('09: what is discontinued is archived', async () => {
    const { products } = await importSample('09-discontinued.csv');
    expect(Object.fromEntries(products.map(({ variants, archived }) => [variants[0].sku, archived]))).toEqual(
      { NG0: true, NG1: false },
    );
  });

  test('10: a variant has its own weight and tracking', async () => {
    const { items, sell } = await importSample('10-per-variant-facts.csv');
    expect(items).toEqual(['Rack · Large · RK-L · 300000', 'Rack · Small · RK-S · 100000 · 3']);
    expect([await sell('RK-L'), await sell('RK-S')]).toMatchObject([
      { tracksStock: false, measures: { weightGrams: '9000' } },
      { tracksStock: true, measures: { weightGrams: '1000' } },
    ]);
  });

  test('11: a refunded order is a return', async () => {
    const { sales } = await importSample('11-refunded-status.csv', 'orders');
    expect(await sales('2026-01-01', '2026-01-31')).toMatchObject({
      gross: 140_000,
      returns: 40_000,
      net: 100_000,
    });
  });

  test('12: Shopee needs no mapping, and its cancelled order is void', async () => {
    const { sales, records } = await importSample('12-marketplace-orders.csv', 'orders');
    expect(await sales('2026-03-01')).toMatchObject({ gross: 120_000, net: 120_000 });
    expect(records).toMatchObject([
      { isVoid: false, lines: [{ sku: 'DB1' }] },
      { number: '260301AB', isVoid: true },
    ]);
  });

  test('13: a number that restarts each day is another order', async () => {
    const { sales, imported } = await importSample('13-number-reused.csv', 'orders');
    expect([imported, (await sales('2026-05-14')).net, (await sales('2026-05-15')).net]).toEqual([
      3, 125_000, 40_000,
    ]);
  });

  test('17: a SKU wins over another row’s barcode', async () => {
    const { items, problems, shop } = await importSample('17-sku-is-a-barcode.csv');
    expect([items, problems]).toEqual([
      ['Kettle · S200 · 350000', 'Paper bag · S100 · 1000'],
      ['2 codeDropped'],
    ]);
    expect((await findByCode(shop.db, 'S200')).product.name).toBe('Kettle');
  });

  test('18: a customer’s debt is read', async () => {
    const { shop, records, totals } = await importSample('18-customer-debt.csv', 'customers');
    expect([
      (await readCustomer(shop.db, records[0].id, 'live')).counts.oldDebt,
      totals.amounts.debts,
    ]).toEqual([450_000, 450_000]);
  });

  test('20: a stray cell in the last row is listed', async () => {
    const { items, problems } = await importSample('20-last-row.xlsx');
    expect([items, problems]).toEqual([
      [expect.stringMatching(/^Thước thử .*7000/)],
      [expect.stringMatching(/^1048576 /)],
    ]);
  });

  test('21: two people with one phone are two customers', async () => {
    const { shop, problems } = await importSample('21-shared-phone.csv', 'customers');
    const customers = (await shop.db.customers.toArray()).sort((a, b) => a.name.localeCompare(b.name));
    expect([customers, problems]).toMatchObject([
      [
        { name: 'Khách Thử Con', phones: [], note: '0900000011' },
        { name: 'Khách Thử Mẹ', phones: ['+84900000011'] },
      ],
      ['3 phoneShared'],
    ]);
  });

  test('22: the second sheet is named, and can be chosen', async () => {
    const { items, notices, sheet } = await importSample('22-second-sheet.xlsx');
    expect([items, sheet.sheetNames.length]).toEqual([[expect.stringContaining('B1')], 2]);
    expect(notices.sheetsLeftOut).toEqual([sheet.sheetNames[1]]);
  });
});
