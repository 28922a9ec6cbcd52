import { describe, expect, it } from 'vitest';
import { fold } from '../search/search';
import { guessColumns, layoutKey } from './statementColumns';
import { readStatement } from './statementSheet';

const HEADER = 'Mã vận đơn|Mã đơn hàng|Tiền thu hộ|Phí|Thực nhận';

const sheet = (...lines: string[]): string[][] => lines.map((line) => line.split('|'));

function read(lines: string[], currency = 'VND') {
  const rows = sheet(...lines);
  return readStatement(rows, guessColumns(rows), currency);
}

/** The amounts of a single row, or its problem. */
function outcome(line: string, header = HEADER, currency = 'VND'): number[] | string | undefined {
  const { rows, problems } = read([header, line], currency);
  return rows[0] ? [rows[0].collected, rows[0].fee] : problems[0]?.code;
}

describe('guessColumns', () => {
  it.each([
    [
      'STT|Mã đơn GHN|Mã đơn cửa hàng|Ngày thu COD|Tiền COD|Phí giao hàng|Tổng phí dịch vụ|Tổng đối soát',
      1,
      2,
      4,
      [6],
      7,
    ],
    [
      'Mã ĐH|Mã đơn hàng shop|Tiền thu hộ|Phí bảo hiểm|Phí dịch vụ|Người trả phí|Thanh toán',
      0,
      1,
      2,
      [3, 4],
      6,
    ],
    ['Số phiếu gửi|Mã đơn hàng|Tiền thu hộ|Cước chính|Phí COD|VAT|Tiền trả', 0, 1, 2, [3, 4, 5], 6],
    ['Mã vận đơn|Mã đơn KH|Tiền COD|COD thực thu|Vận phí|COD sau phí', 0, 1, 3, [4], 5],
    ['Mã đơn hàng|COD (đã gồm phí ship)|Tổng cước|Tiền đối soát (COD - phí)', null, 0, 1, [2], 3],
    ['Tracking No.|Order ID|COD status|COD amount|COD fee|Total fees|Net amount', 0, 1, 3, [5], 6],
    ['trackingNumber|client_order_code|cod_amount|shippingFee', 0, 1, 2, [3], null],
  ])('maps %s', (header, tracking, order, collected, fee, net) => {
    for (const text of [header, fold(header.replace(/([a-z])([A-Z])/g, '$1 $2')).toUpperCase()]) {
      const rows = sheet('BẢNG KÊ COD', 'Tổng COD|Tổng phí|Thực nhận', '', text);
      expect(guessColumns(rows)).toEqual({ headerRow: 3, tracking, order, collected, fee, net });
    }
  });

  it('offers the first full row where it knows no header', () => {
    expect(guessColumns(sheet('Bảng kê COD', 'a|b|c', '1|2|3'))).toMatchObject({
      headerRow: 1,
      collected: null,
    });
    expect(guessColumns([]).headerRow).toBe(0);
  });
});

it('keys a layout by its headers and their places alone', () => {
  const key = layoutKey(sheet('Mã đơn|Phí'), 0);
  expect(layoutKey(sheet('Tháng 12', 'MA DON|phi|'), 1)).toBe(key);
  expect(layoutKey(sheet('Phí|Mã đơn'), 0)).not.toBe(key);
  expect(layoutKey(sheet('|Mã đơn|Phí'), 0)).not.toBe(key);
});

describe('readStatement', () => {
  it.each([
    '430.000 đ|22.000đ|408.000 VNĐ',
    '430,000|(22,000)|408 000 ₫',
    '430000.00|-22000|',
    '430.000,00 đồng||408000',
    '|22,000-|408000',
    '4.30000E+05|2.2000e4|',
    '４３００００|−22.000|',
  ])('reads %s', (amounts) => expect(outcome(`T1||${amounts}`)).toEqual([430_000, 22_000]));

  it.each(['430.5', '43.00.00', '22000 5000', '$430', '4.3E+05', '#N/A', '-430000', '9'.repeat(20), ''])(
    'does not guess at "%s"',
    (amount) => expect(outcome(`T1||${amount}`)).toBe('badAmount'),
  );

  it('reads cents only where they have one meaning', () => {
    expect(outcome('T1||$1,234.50|2,50', HEADER, 'USD')).toEqual([123_450, 250]);
    expect(outcome('T1||1.234', HEADER, 'USD')).toBe('badAmount');
    expect(outcome('T1||1,234', HEADER, 'KWD')).toBe('badAmount');
  });

  it('reads the fee of a parcel that came back', () => {
    for (const amounts of ['0|16500|-16500', '-|16500|(16,500)', '|16500|']) {
      expect(outcome(`T1||${amounts}`)).toEqual([0, 16_500]);
    }
  });

  it('reports amounts that disagree', () => {
    expect(outcome('T1||430000|22000|400000')).toBe('doesNotAddUp');
    expect(outcome('T1||430000||440000')).toBe('doesNotAddUp');
    expect(outcome('T1|408000', 'Tracking|Net')).toBe('badAmount');
  });

  it('adds fees up, and takes mixed signs only where the net settles them', () => {
    const header = 'Tracking|COD|Shipping fee|COD fee|Net';
    expect(outcome('T1|430000|-22000|-5000', header)).toEqual([430_000, 27_000]);
    expect(outcome('T1|430000|22000|-5000|413000', header)).toEqual([430_000, 17_000]);
    expect(outcome('T1|430000|22000|-5000', header)).toBe('badAmount');
  });

  it('notices an amount that commas cut in two, and a number that Excel rounded', () => {
    expect(outcome('T1|430|000|22|000', 'Tracking|COD|Fee')).toBe('badAmount');
    expect(outcome('8.41E+11||430000')).toBe('noReference');
  });

  it('skips totals, repeated headings and signatures, and nothing else', () => {
    const { rows, problems } = read([
      'Bảng kê COD',
      HEADER,
      'T1|A-1|100|10|90',
      'TONG-1||200|10|190',
      '||300|20|280',
      'Bảng kê COD',
      HEADER,
      '',
      '||500|10|490',
      'T1|A-1|100|10|90',
      'GHNABC',
      'Tổng cộng:|4 đơn|900|40|860',
      'Người lập||Ngày 18 tháng 12 năm 2026',
    ]);
    expect(rows.map(({ row }) => row)).toEqual([3, 4, 10]);
    expect(rows[0]).toEqual({ row: 3, tracking: 'T1', order: 'A-1', collected: 100, fee: 10 });
    expect(problems).toEqual([
      { row: 9, code: 'noReference', value: '500 | 10 | 490' },
      { row: 11, code: 'badAmount', value: '' },
    ]);
  });

  it('does not take a buyer for a total', () => {
    expect(outcome('Tong|T1|100', 'Người nhận|Mã vận đơn|COD')).toEqual([100, 0]);
    expect(outcome('Tống||100', 'Người nhận|Mã vận đơn|COD')).toBe('noReference');
  });
});
