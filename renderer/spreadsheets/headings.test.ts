import { openVerifiedShop } from '@test/support/books';
import { importText, problemsOf } from '@test/support/importing';
import { shopeeCsv } from '@test/support/marketplaces';
import { expect, test } from 'vitest';
import { readBalances } from '../books/queries/postings';

async function imported(kind, text, settings = { pricesIncludeTax: true }) {
  const shop = await openVerifiedShop(settings);
  return { shop, ...(await importText(shop, kind, text)) };
}

test.each([
  ['Giá bán trước thuế,Thuế GTGT (%),Giá bán sau thuế', '100000,10%,110000', true, '110000', 'priceChosen'],
  ['Giá bán trước thuế,Thuế GTGT (%),Giá bán sau thuế', '100000,10%,110000', false, '100000', 'taxTakenOut'],
  ['Price excl. VAT,VAT', '100000,0.08', true, '108000', 'taxPutIn'],
  ['Giá bán (chưa có VAT)', '100000', true, '100000', 'priceNotConverted'],
  ['Giá bán (nghìn đồng)', '45.5', true, '45500', 'amountsScaled'],
  ['Đơn giá (1.000đ)', '125', true, '125000', 'amountsScaled'],
  ['Giá (triệu)', '"1,2"', true, '1200000', 'amountsScaled'],
  ['Giá thùng,Giá lon', '240000,11000', true, '11000', 'priceChosen'],
])('%s: %s', async (headings, cells, pricesIncludeTax, price, notice) => {
  const { shop, notices } = await imported('products', `Tên hàng,${headings}\nBút,${cells}`, {
    pricesIncludeTax,
  });
  expect((await shop.db.products.toArray())[0].variants[0].price).toBe(price);
  expect(notices).toHaveProperty(notice);
});

test.each([
  ['Tồn kho tối thiểu,Tồn kho CN1,Tồn kho CN2', ['Tồn kho CN1', 'Tồn kho CN2']],
  ['Tồn đầu kỳ,Tồn cuối kỳ,Tồn kho (giá trị)', ['Tồn cuối kỳ', 'Tồn đầu kỳ', 'Tồn kho (giá trị)']],
])('the stock among %s', async (headings, chosen) => {
  const { totals, notices } = await imported('products', `Tên,Giá,${headings}\nMuối,6000,5,11,22`);
  expect([totals.counts.stock, notices.stockChosen]).toEqual([11, chosen]);
});

test('stock that WooCommerce keeps for all variants together is named', async () => {
  const text = `Type,SKU,Name,Stock,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)
variable,G,Ghế,20,,,Cỡ,S
variation,G-S,Ghế - S,parent,1000,G,Cỡ,S`;
  expect(problemsOf(await imported('products', text))).toEqual(['2 stockOfParent']);
});

test('a barcode that a stored product has as a code costs that cell', async () => {
  const { shop } = await imported('products', 'SKU,Name,Price\nDEN,Đèn,5000');
  const result = await importText(shop, 'products', 'SKU,Name,Barcode,Price\nB3,Kẹo,den,1000');
  expect([result.imported, problemsOf(result)]).toEqual([1, ['2 codeDropped']]);
});

test('closing debts are taken, and a shared email loses none', async () => {
  const heading = 'Họ tên,SĐT,Email,Nợ đầu kỳ,Nợ cuối kỳ';
  const rows = ['C,0912000003,c@x.vn,1,20000', 'D,,C@x.vn,1,30000', 'C,,c@x.vn,1,5000'];
  const result = await imported('customers', [heading, ...rows].join('\n'));
  const { db } = result.shop;
  expect([problemsOf(result), await db.customers.count()]).toEqual([['3 phoneShared', '4 joinsRow'], 2]);
  expect((await readBalances(db, await db.shop.get('shop'))).get('customers')).toBe(55_000);
  const later = await importText(result.shop, 'customers', `${heading}\nC,0912000003,,1,9000`);
  expect(later.problems).toMatchObject([{ code: 'debtReplaced', value: '25000' }]);
});

test.each([
  [
    'Name,Financial Status,Created at,Total,Lineitem name,Receipt Number',
    ['#1,paid,2026-06-28,500,A,', '#2,paid,2026-06-28,700,A,1-9'],
    [500, 700],
  ],
  ['Số hóa đơn,Ngày,Tổng cộng', ['1,19/11/2026 08:00,500', '1,19/11/2026 15:00,700'], [500, 700]],
  [
    'Số phiếu,Ngày bán,Tên hàng,Thành tiền',
    ['1,17/11/2026,Phở,900', ',,Trà,50', '2,17/11/2026,Bún,400'],
    [400, 950],
  ],
])('orders under %s', async (headings, rows, totals) => {
  const { shop, problems } = await imported('orders', [headings, ...rows].join('\n'));
  const stored = await shop.db.pastOrders.toArray();
  expect([problems, stored.map(({ total }) => total).sort()]).toEqual([[], totals]);
});

test('a return’s status on a line that was kept refunds nothing of it', async () => {
  const line = { number: 'A', returnStatus: 'Đã Chấp Thuận Yêu Cầu', price: 100_000 };
  const text = shopeeCsv([
    { ...line, sku: 'D', quantity: 2, returned: 1 },
    { ...line, sku: 'L', returned: 0 },
  ]);
  expect((await imported('orders', text)).totals.amounts).toMatchObject({ sales: 300_000, returns: 100_000 });
});
