import { TIKTOK, shopeeCsv } from '@test/support/marketplaces';
import { SAVINGS } from '@test/support/savings';
import { readSheet, workbookOf } from '@test/support/workbook';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sumBy } from '../money/money';
import { pastOrderPostings } from '../postings/sales';
import { changeIn } from '../postings/slip';
import { guessMapping } from './mapping';
import { readRecords } from './read';
import { stockHeldBy, updatedOrder } from './trade';

const SHOP = { currency: 'VND', timeZone: 'Asia/Ho_Chi_Minh', country: 'VN', pricesIncludeTax: true };

async function read(kind, content) {
  const rows = await readSheet(Buffer.from(content));
  const { records, problems, notices, totals } = readRecords(rows, guessMapping(kind, rows), SHOP);
  const named = Object.fromEntries(notices.map(({ code, names }) => [code, names]));
  return { records, totals, notices: named, problems: problems.map(({ row, code }) => `${row} ${code}`) };
}

const items = ({ records }) =>
  records.flatMap(({ name, variants }) =>
    variants.map(({ values, sku, price, stock }) =>
      [name, ...values.toSorted(), sku, price, stock ?? '-'].join(' '),
    ),
  );

const CATALOGUES = {
  haravan: [
    `Url,Tên,Thuộc tính 1,Giá trị thuộc tính 1,Mã phiên bản sản phẩm,Quản lý tồn kho,Số lượng tồn kho,Giá,Giá so sánh,Link hình
ly,Ly,Title,Default Title,LY,Haravan,7,20000,25000,a.jpg
ly,,,,,,,,,b.jpg
ao,Áo,Màu,Đỏ,A1,Haravan,1,9.5000E+04,,
ao,,,Xanh,A2,Haravan,n/a,96000,,`,
    ['Ly LY 20000 7', 'Áo Đỏ A1 95000 1', 'Áo Xanh A2 96000 -'],
  ],
  sapo: [
    `Tên sản phẩm*,Thuộc tính 1,Giá trị thuộc tính 1,Mã SKU*,Khối lượng,Đơn vị khối lượng,LC_CN1_Tồn kho ban đầu*,LC_CN1_Tồn tối đa,PL_Giá bán buôn,PL_Giá bán lẻ
Ly,Kích thước,Mặc định,LY,2,kg,7,1,15000,20000
Áo,Màu,Đỏ,A1,200,g,1,0,80000,95000
,,Xanh,A2,200,g,2,0,80000,96000`,
    ['Ly LY 20000 7', 'Áo Đỏ A1 95000 1', 'Áo Xanh A2 96000 2'],
  ],
  shopee: [
    `et_title_product_id,et_title_product_name,et_title_variation_id,et_title_variation_name,et_title_parent_sku,et_title_variation_sku,et_title_variation_price,et_title_variation_stock
sales_info,0a1b
Kode Produk,Nama Produk,Kode Variasi,Nama Variasi,SKU Induk,SKU,Harga,Stok
,,,,,,Wajib,Wajib
11,Ly,0,,LY,,20000,7
12,Áo,21,Đỏ,AO,A1,95000,1
12,Áo,22,Xanh,AO,A2,96000,2`,
    ['Ly LY 20000 7', 'Áo Đỏ A1 95000 1', 'Áo Xanh A2 96000 2'],
  ],
  loyverse: [
    `ハンドル,SKU,商品名,カテゴリー,説明,量り売り,名1,値1,名2,値2,名3,値3,原価,バーコード,含むSKU,含む数量,在庫管理,販売可 [店],価格 [店],在庫 [店],少 [店]
ly,LY,Ly,,,N,,,,,,,0.00,,,,Y,Y,20000,7,
ao,A1,Áo,,,N,Màu,Đỏ,,,,,0.00,,,,Y,Y,95000,1,
ao,A2,,,,,,Xanh,,,,,0.00,,,,,Y,96000,2,`,
    ['Ly LY 20000 7', 'Áo Đỏ A1 95000 1', 'Áo Xanh A2 96000 2'],
  ],
};
const SHOPEE = shopeeCsv([
  { number: 'A', sku: 'D1', price: '1.415e+06', quantity: 2, returned: 2, voucher: 30_000, fixedFee: 5000 },
  {
    number: 'B',
    sku: 'D1',
    price: 100_000,
    status: 'Người mua xác nhận đã nhận được hàng, có thể trả tới 2026-03-09',
  },
  { number: 'C', sku: 'D1', price: 100_000, status: 'Đã huỷ', fixedFee: 5000 },
  { number: 'D', sku: 'D1', price: 100_000, returned: 1, returnStatus: 'Yêu cầu đã bị hủy' },
]);
const MARKETPLACES = {
  shopee: [
    SHOPEE,
    { counts: { orders: 4, void: 1 }, amounts: { sales: 3_000_000, returns: 2_800_000, fees: 5000 } },
  ],
  tiktok: [TIKTOK, { counts: { orders: 2, void: 1 }, amounts: { sales: 240_000, returns: 90_000 } }],
};

describe.each(Object.entries({ ...SAVINGS, 'as xls': (rows) => workbookOf(rows, 'xls') }))(
  'saved %s',
  (saving, save) => {
    const saved = async (text) => save(await readSheet(Buffer.from(text)));

    test.each(Object.entries(CATALOGUES))('%s has its variants', async (source, [text, expected]) => {
      const outcome = await read('products', await saved(text)).then(items, ({ code }) => code);
      // Loyverse's translated columns are known by their order.
      expect(outcome).toEqual(source === 'loyverse' && saving.includes('reversed') ? 'noColumn' : expected);
    });

    test.each(Object.entries(MARKETPLACES))('%s has its totals', async (_source, [text, totals]) => {
      const reading = await read('orders', await saved(text));
      expect([reading.totals, reading.problems]).toEqual([totals, []]);
    });
  },
);

test('what is not taken is named', async () => {
  const [haravan, sapo] = [
    await read('products', CATALOGUES.haravan[0]),
    await read('products', CATALOGUES.sapo[0]),
  ];
  expect([haravan.problems, haravan.notices.priceChosen]).toEqual([
    ['5 valueDropped'],
    ['Giá', 'Giá so sánh'],
  ]);
  expect([sapo.notices.columnsLeftOut, sapo.records[0].weightGrams]).toEqual([
    ['LC_CN1_Tồn tối đa', 'PL_Giá bán buôn'],
    '2000',
  ]);
  const plain = await read('products', 'Tên,Giá,Quy đổi,Vị trí,Trống\nTrà,5000,24,Kệ 3,');
  expect(plain.notices).toEqual({ columnsLeftOut: ['Quy đổi', 'Vị trí'] });
});

test.each([
  ['Giá bán (thùng),Giá', 1],
  ['Giá bán (VNĐ),Giá bán', 1],
  ['Giá bán sỉ,Giá bán lẻ', 1],
  ['Price (case),Unit price', 1],
  ['Giá bán (VNĐ),Giá bán buôn', 0],
])('of %s the price is the plain one, and the other is named', async (headings, chosen) => {
  const { records, notices } = await read('products', `Tên,${headings}\nTrà,100,101`);
  expect([records[0].variants[0].price, notices.priceChosen[0]]).toEqual([
    `10${chosen}`,
    headings.split(',')[chosen],
  ]);
});

test('a question mark in a link or at the end of a name is no lost accent', async () => {
  const { notices } = await read(
    'products',
    'Name,Price,In stock?\nWhy not?,5,1\nhttps://a.example/?v=1,5,1',
  );
  expect(notices.accentsLost).toBeUndefined();
});

test('statuses, and figures that are each line’s own', async () => {
  const statuses = await read(
    'orders',
    `Mã đơn,Ngày,Tổng tiền,Trạng thái,Trạng thái thanh toán
1,2026-01-05,100,Hoàn thành,Đã hoàn tiền
2,2026-01-05,200,Đã huỷ,
3,2026-01-05,400,Hoàn thành,Hoàn tiền một phần
5.76E+17,2026-01-05,800,,`,
  );
  expect([statuses.totals.amounts, statuses.problems]).toEqual([
    { sales: 500, returns: 100 },
    ['4 refundUnknown', '5 numberRuined'],
  ]);
  const lines = await read(
    'orders',
    'Order,Date,Item,Total,Tax\n1,2026-01-05,A,110,10\n1,2026-01-05,B,220,20',
  );
  expect(lines.records).toMatchObject([{ total: 330, tax: 30 }]);
});

test('rows of one customer are joined, with their debts, and named', async () => {
  const { records, problems } = await read(
    'customers',
    'Mã KH,Tên KH,SĐT,Công nợ\n1,Lan,0901234567,100\n2,LAN,0901234567,100\n3,Nam,,chưa rõ',
  );
  expect([records.map(({ debt }) => debt), problems]).toEqual([
    [200, null],
    ['3 joinsRow', '4 valueDropped'],
  ]);
});

test('exports of one order give the same books in any order, and the parts add up', async () => {
  const goods = { stockId: 'v', factor: '1', name: '', cost: '7', taxRate: '8' };
  const line = fc.record({
    price: fc.nat(99_999),
    quantity: fc.integer({ min: 1, max: 5 }),
    back: fc.nat(5),
  });
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 1, maxLength: 4 }),
    fc.nat(50_000),
    fc.nat(5),
    async (lines, voucher, turn) => {
      const exports = [];
      for (const status of ['Chờ lấy hàng', 'Đang giao', 'Hoàn thành']) {
        const rows = lines.map((one, at) => ({
          ...one,
          number: 'A',
          sku: `S${at}`,
          status,
          voucher,
          fixedFee: 90,
          returned: status === 'Hoàn thành' ? one.back : 0,
        }));
        exports.push((await read('orders', shopeeCsv(rows))).records[0]);
      }
      const [first, ...rest] = [0, 1, 2].map((at) => exports[(turn + (turn < 3 ? at : 2 * at)) % 3]);
      const start = {
        ...first,
        marketplace: { ...first.marketplace, trade: { currency: 'VND' } },
        lines: first.lines.map((one) => ({ ...one, goods })),
      };
      const order = rest.reduce(updatedOrder, start);
      const total = Math.max(0, sumBy(lines, ({ price, quantity }) => price * quantity) - voucher);
      const kept = sumBy(lines, ({ quantity, back }) => Math.max(0, quantity - back));
      expect([order.status, order.total, order.refunded, stockHeldBy(order).get('v')]).toEqual([
        'Hoàn thành',
        total,
        exports[2].refunded,
        { name: '', sold: String(kept), toPack: '0' },
      ]);
      const postings = pastOrderPostings(order);
      expect([changeIn('fund:shopee', postings), changeIn('costOfGoods', postings)]).toEqual([
        total - order.refunded - 90,
        7 * kept,
      ]);
    },
  );
  await fc.assert(property, { seed: 22, numRuns: 60 });
});
