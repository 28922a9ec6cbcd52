import { free, openShop } from '@test/support/books';
import { importText } from '@test/support/importing';
import { expect, onTestFinished, test } from 'vitest';
import { verifyBooks } from '../books/db/verify';
import { findByCode, findProducts } from '../books/queries/catalogue';
import { findCustomersWithCounts } from '../books/queries/customers';
import { readSales } from '../books/queries/reports';
import { i18n } from '../language/i18n';
import { exportBlob, wholeList } from './saving';
import * as layouts from './exportLayouts';

async function exported(shop, list, format = 'csv') {
  const context = { books: shop.books, shop: await shop.db.shop.get('shop') };
  const read = {
    products: (paging) => findProducts(shop.books, { query: '' }, paging),
    customers: (paging) => findCustomersWithCounts(shop.books, context.shop, '', paging),
  }[list];
  const layout = await (list === 'products' ? layouts.products : layouts.customers)(context);
  const blob = await exportBlob(await wholeList(read, layout), format);
  return format === 'csv' ? blob.text() : blob;
}

const PRODUCTS = `Name,SKU,Barcode,Price,Cost,Stock,Category,Size
=1+1,+A,0012345678905,125000,100000,4,Trà,
"Áo ""lụa"", đỏ",AO-M,,250000,,-2,Áo,M
"Áo ""lụa"", đỏ",AO-L,,260000,,15,Áo,L
@cmd,,,variable,,,,`;
const PACKS = `Name,SKU,Price,Stock,Unit,Base SKU,Units in pack
Bia,B,15000,48,lon,,
Bia,,340000,,thùng,B,24
Dây,D,9000,2.5,mét,,
=1+1,G,18000,7.5,kg,,`;
const VARIANT_FACTS = `Name,SKU,Price,Size,Weight,Track stock,Stock
Kệ,K-S,1000,S,1000,Y,3
Kệ,K-L,3000,L,9000,N,
=1+1,G,5,,,N,`;
const CUSTOMERS = `Name,Phone,Email,Address,Province,Note
=1+1,0901234567,a@example.com,12 Lê Lợi,Hà Nội,"two
lines"
<b>x</b>,,,,,-5
Lan,"0912345678, +14155552671",,,,`;

test.each([
  ['products', PRODUCTS, 4, 'en'],
  ['products', PRODUCTS, 4, 'vi'],
  ['products', PACKS, 4, 'en'],
  ['products', PACKS, 4, 'vi'],
  ['products', VARIANT_FACTS, 3, 'vi'],
  ['customers', CUSTOMERS, 3, 'en'],
  ['customers', CUSTOMERS, 3, 'vi'],
])('our export of %s imports back unchanged (%#)', async (list, sheet, count, language) => {
  await i18n.changeLanguage(language);
  onTestFinished(() => i18n.changeLanguage('en').then(() => undefined));
  const [shop, other] = [await openShop(), await openShop()];
  expect(await importText(shop, list, sheet)).toMatchObject({ imported: count, problems: [] });
  expect(await importText(shop, list, sheet)).toMatchObject({ imported: 0, unchanged: count });
  const file = await exported(shop, list);
  expect(file).toContain(`'=1+1`);
  expect(file).not.toMatch(/(^|,)"?[=@]/m);
  expect(await importText(shop, list, file)).toMatchObject({ imported: 0, unchanged: count, problems: [] });
  const workbook = await exported(shop, list, 'xlsx');
  expect(await importText(shop, list, workbook)).toMatchObject({
    imported: 0,
    unchanged: count,
    problems: [],
  });
  expect(await importText(other, list, file)).toMatchObject({ imported: count, problems: [] });
  expect(await exported(other, list)).toBe(file);
  expect(await verifyBooks(other.books)).toEqual([]);
});

test('a new price list changes prices, and leaves counted stock alone', async () => {
  const shop = await openShop();
  await importText(shop, 'products', PRODUCTS);
  expect(await importText(shop, 'products', 'SKU,Name,Price,Stock\nAO-L,Áo,270000,99')).toMatchObject({
    imported: 1,
    notices: { stockIgnored: ['2'] },
  });
  const { product, variant } = await findByCode(shop.db, 'AO-L');
  expect([
    product.name,
    product.variants.length,
    variant.price,
    (await shop.db.stock.get(variant.id)).onHand,
  ]).toEqual(['Áo "lụa", đỏ', 2, '270000', '15']);
});

test('rows of one batch that name the same product or customer both take effect', async () => {
  const shop = await openShop();
  await importText(shop, 'products', PRODUCTS);
  await importText(shop, 'products', 'SKU,Name,Price\nAO-M,Áo M,1000\nNEW,Nón,3000\nAO-L,Áo L,2000');
  const { product } = await findByCode(shop.db, 'AO-L');
  expect(product.variants.map(({ price }) => price)).toEqual(['1000', '2000']);

  const sheet =
    'Order,Date,Customer,Phone,Total\nX1,20/01/2025,Lan,0901234567,5000\nX2,21/01/2025,Lan,090 123 4567,7000';
  expect(await importText(shop, 'orders', sheet)).toMatchObject({ imported: 2, problems: [] });
  expect(await shop.db.customers.count()).toBe(1);
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test('a long import lets a sale through, can be stopped, and goes on from there', async () => {
  const shop = await openShop();
  const sheet = `Name,SKU,Price\n${Array.from({ length: 1200 }, (_, row) => `P${row},S${row},1000`).join('\n')}`;
  const sales = [];
  const stopped = await importText(shop, 'products', sheet, {
    report() {
      sales.push(shop.sell([free(1)]));
      return false;
    },
  });
  expect(await Promise.all(sales)).toMatchObject([{ invoiceNumber: 'A-1' }]);
  expect([stopped.done < 1200, await shop.db.products.count()]).toEqual([true, stopped.done]);
  expect(await importText(shop, 'products', sheet, { start: stopped })).toMatchObject({
    imported: 1200,
    unchanged: 0,
  });
  expect(await shop.db.products.count()).toBe(1200);
});

test('history counts in reports once, and touches neither stock nor our series', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10_000, { stock: 5, variant: { sku: 'TEA' } });
  const sheet =
    'Mã hóa đơn,Ngày,Mã hàng,Số lượng,Đơn giá\nHD7,20/01/2025,TEA,3,10.000\nTH1,21/01/2025,TEA,-1,10.000';
  await importText(shop, 'orders', sheet);
  expect(await importText(shop, 'orders', sheet)).toMatchObject({ imported: 0, unchanged: 2 });
  const january = { from: '2025-01-01', to: '2025-01-31' };
  expect(await readSales(shop.db, 'live', january)).toMatchObject({
    gross: 30_000,
    returns: 10_000,
    net: 20_000,
  });
  expect(await readSales(shop.db, 'test', january)).toMatchObject({ gross: 0 });
  expect(await tea.level()).toBe('5 on hand, 0 reserved');
  expect((await shop.sell([free(1)])).invoiceNumber).toBe('A-1');
  expect(await verifyBooks(shop.books)).toEqual([]);
});
