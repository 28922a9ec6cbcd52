import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { productSchema } from '../catalogue/product';
import { sumBy } from '../money/money';
import { nextCost } from '../stock/cost';
import { NO_STOCK } from '../stock/stock';
import { aliasOf, matcherFor } from './matching';
import { suggestedQuantity } from './purchaseOrder';
import { readLines } from './readLines';
import { spreadCharges, totalsOf } from './stockDocument';

const shop = { currency: 'VND', timeZone: 'Asia/Ho_Chi_Minh', country: 'VN', taxCode: '0300000001' };
const read = (text, kind = 'deliveries') => readLines(new TextEncoder().encode(text), kind, shop);
const brief = ({ lines }) =>
  lines.map(({ sku, quantity, unitCost, discount }) => `${sku} ${quantity} ${unitCost} ${discount}`);

test('discount, freight and tax are spread to the last đồng, and never make a line negative', () => {
  const line = fc.record({ amount: fc.nat(5_000_000), taxRate: fc.constantFrom(null, '5', '8', '10') });
  const charges = fc.record({
    discount: fc.nat(100).map((percent) => ({ type: 'percent', percent: String(percent) })),
    freight: fc.nat(99_999),
    tax: fc.option(fc.nat(99_999)),
    isTaxDeducted: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 8 }), charges, (ordered, terms) => {
      const { lines, totals } = spreadCharges(ordered, terms);
      expect(sumBy(lines, ({ value }) => value)).toBe(totals.total - (terms.isTaxDeducted ? totals.tax : 0));
      expect(lines.filter(({ net, value }) => net < 0 || value < net)).toEqual([]);
    }),
    { seed: 20, numRuns: 300 },
  );
});

test.each([
  ['10', '100', '30', '200', '175'],
  ['0', '100', '5', '200', '200'],
  ['-8', '100', '5', '200', '200'],
  ['-8', '100', '20', '200', '200'],
  ['10', null, '5', '200', '200'],
  ['40', '175', '-30', '200', '100'],
  ['30', '175', '-30', '200', '175'],
  ['10', '100', '-9', '500', '100'],
])(
  '%s in stock at %s, and %s move at %s: the average is %s',
  (onHand, listCost, quantity, unitCost, average) => {
    expect(nextCost({ onHand }, quantity, { unitCost, listCost })).toBe(average);
  },
);

test.each([
  ['plenty', { onHand: '100', lowAt: '5' }, 56, 0, {}, '0'],
  ['selling fast', { onHand: '10', lowAt: '5' }, 56, 0, {}, '23'],
  ['in whole cases', { onHand: '10', lowAt: '5' }, 60, 0, { pack: { factor: '24' } }, '2'],
  ['on order already', { onHand: '10', lowAt: '5' }, 56, 24, {}, '0'],
  ['low and unsold', { onHand: '3', lowAt: '5' }, 0, 0, {}, '7'],
  ['never stocked', { onHand: '0', lowAt: '0' }, 0, 0, {}, '0'],
])('a suggested order: %s', (_name, level, sold, onOrder, unit, quantity) => {
  expect(suggestedQuantity({ ...NO_STOCK, ...level }, sold, onOrder, unit)).toBe(quantity);
});

describe('a spreadsheet of lines', () => {
  test('is read under a title and above its total, and a bad row is named', async () => {
    const file = await read(
      'PHIẾU GIAO HÀNG\nSTT;Mã hàng;Tên hàng;ĐVT;SL;Đơn giá;CK (%);Thành tiền\n1;B1;Bia;thùng;10;240.000;5;2.280.000\n2;G1;Gạo;kg;2,5;18.000;;45.000\n3;X;Lỗi;;mười;1;;\nTổng cộng;;;;;;;2.325.000',
    );
    expect(brief(file)).toEqual(['B1 10 240000 120000', 'G1 2.5 18000 0']);
    expect(file.problems).toEqual([{ row: 5, code: 'badNumber', field: 'quantity', value: 'mười' }]);
  });

  test('says how it took a discount that could be for a unit or for a line', async () => {
    const each = await read('Mã hàng,Đơn giá,Giảm giá,Giảm giá (%),Số lượng\nA,1000,100,,3\nB,1000,,10,2');
    expect([brief(each), each.notices[0].code]).toEqual([
      ['A 3 1000 300', 'B 2 1000 200'],
      'discountPerUnit',
    ]);
    const whole = await read('SKU,Cost,Discount,Qty\nA,1000,100,3');
    expect([brief(whole), whole.notices[0].code]).toEqual([['A 3 1000 100'], 'discountPerLine']);
  });

  test('takes a scanner’s bare codes, and never takes the books’ own figure for a count', async () => {
    expect(brief(await read('893001\n893001\n893002,7', 'counts'))).toEqual([
      '893001 1 null 0',
      '893001 1 null 0',
      '893002 7 null 0',
    ]);
    expect(brief(await read('Mã hàng,Tồn kho,Thực tế\nA,9,7\nB,4,\nC,2,0', 'counts'))).toEqual([
      'A 7 null 0',
      'C 0 null 0',
    ]);
    await expect(read('Mã hàng,Tồn kho\nA,9', 'counts')).rejects.toMatchObject({ code: 'noLinesColumn' });
  });
});

describe('an e-invoice', () => {
  const tags = (fields) =>
    Object.entries(fields)
      .map(([name, value]) => `<${name}>${String(value)}</${name}>`)
      .join('');
  const invoice = (items, totals, head = {}) =>
    `<?xml version="1.0"?><TDiep><DLieu><HDon><DLHDon Id="a">${tags({
      TTChung: tags({ KHMSHDon: 1, KHHDon: 'C26TAA', SHDon: '00000042', DVTTe: 'VND', ...head }),
      NDHDon: tags({
        NBan: tags({ Ten: 'Công ty Mây &amp; Gió', MST: '0100000002' }),
        NMua: tags({ MST: shop.taxCode }),
        DSHHDVu: items.map((item) => tags({ HHDVu: tags({ TChat: 1, THHDVu: 'Bia', ...item }) })).join(''),
        TToan: tags(totals),
      }),
    })}</DLHDon></HDon></DLieu></TDiep>`;
  const beer = {
    MHHDVu: 'B1',
    DVTinh: 'Thùng',
    SLuong: 10,
    DGia: '218181.818182',
    ThTien: 2_181_818,
    TSuat: '10%',
  };
  const plain = invoice([beer], { TgTThue: 218_182, TgTTTBSo: 2_400_000 });

  test('comes to its own total, with discounts, gifts, notes and a line of freight', async () => {
    const file = await read(
      invoice(
        [
          beer,
          { MHHDVu: 'N1', SLuong: 100, DGia: 4000, STCKhau: 40_000, ThTien: 360_000, TSuat: '8%' },
          { MHHDVu: 'N2', SLuong: 10, DGia: 4000, STCKhau: 4000, ThTien: 40_000, TSuat: 'KCT' },
          { TChat: 2, MHHDVu: 'L1', SLuong: 6, DGia: 0, ThTien: 0 },
          { TChat: 3, ThTien: 100_000 },
          { TChat: 4, THHDVu: 'Giao buổi sáng' },
          { THHDVu: 'Vận chuyển', ThTien: 30_000 },
        ],
        { TTCKTMai: 100_000, TgTThue: 236_982, TgTTTBSo: 2_744_800 },
      ),
    );
    expect(brief(file)).toEqual([
      'B1 10 218181.818182 0',
      'N1 100 4000 40000',
      'N2 10 4000 4000',
      'L1 6 0 0',
    ]);
    expect(file.lines.map(({ taxRate }) => taxRate)).toEqual(['10', '8', null, null]);
    expect(file.notices).toEqual([{ code: 'asFreight', value: 'Vận chuyển' }]);
    const { supplier, key, discount, freight, tax, total } = file.invoice;
    expect([supplier.name, key]).toEqual(['Công ty Mây & Gió', '0100000002 1C26TAA 42']);
    const amounts = [2_181_818, 360_000, 36_000].map((amount) => ({ amount, taxRate: null }));
    expect([
      total,
      totalsOf(amounts, { discount: { type: 'amount', amount: discount }, freight, tax }).total,
    ]).toEqual([2_744_800, 2_744_800]);
  });

  test('takes a line of freight as freight, though it has a quantity', async () => {
    const line =
      '<HHDVu><TChat>1</TChat><THHDVu>Phí vận chuyển</THHDVu><SLuong>1</SLuong><DGia>80000</DGia></HHDVu>';
    const file = await read(plain.replace('</DSHHDVu>', `${line}</DSHHDVu>`));
    expect([brief(file), file.invoice.freight]).toEqual([brief(await read(plain)), 80_000]);
  });

  test('is read with a namespace prefix on every element', async () => {
    expect(brief(await read(plain.replace(/<(\/?)(?=[A-Z])/g, '<$1inv:')))).toEqual(brief(await read(plain)));
  });

  test.each([
    ['damaged', plain.slice(0, -200)],
    ['notAnInvoice', '<Invoice><ID>1</ID></Invoice>'],
    ['currency', plain.replace('VND', 'USD')],
    ['number', plain.replace('<SLuong>10', '<SLuong>1,0')],
    ['adjusts', invoice([beer], { TgTTTBSo: 1 }, { TTHDLQuan: tags({ TCHDon: 2, SHDCLQuan: 7 }) })],
    ['several', plain.replace(/<HDon>.*<\/HDon>/, '$&$&')],
  ])('is refused, with the cause: %s', async (context, xml) => {
    await expect(read(xml)).rejects.toMatchObject({ code: 'badInvoice', details: { context } });
  });
});

test('a file’s line is matched in its own unit, and never by a code that is ours only by chance', () => {
  const beer = productSchema.parse({
    id: 'beer',
    name: 'Bia Mây',
    unitName: 'lon',
    variants: [
      { id: 'can', sku: 'B1', price: '1' },
      { id: 'case', price: '1', pack: { of: 'can', name: 'Thùng 24', factor: '24' } },
    ],
  });
  const line = (sku, name, unitName = '') => ({ sku, barcode: '', name, unitName });
  const taught = line('X9', 'BIA MAY 330ML', 'Két');
  const find = matcherFor([beer], new Map([[aliasOf(taught), 'case']]));
  const lines = [
    line('b1', ''),
    line('B1', 'Bia lon 330', 'THÙNG'),
    line('', 'bia may', 'Lon'),
    line('B1', 'Nước mắm'),
    taught,
  ];
  expect(lines.map((one) => find(one)?.variant.id)).toEqual(['can', 'case', 'can', undefined, 'case']);
});
