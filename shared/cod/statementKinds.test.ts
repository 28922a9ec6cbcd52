import { SEEDED } from '@test/support/money';
import { publicData, readPublic } from '@test/support/publicData';
import { readSheet } from '@test/support/workbook';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { netOf } from './statement';
import { columnsFor, guessColumns, layoutKey } from './statementColumns';
import { readStatement } from './statementSheet';
import { statusOf } from './statementStatus';

const NUMBERED =
  'Mã vận đơn|Trạng thái|(1) Tiền COD|(2) Giao thất bại - thu tiền|(4) Khuyến mãi|(5.1) Phí giao hàng|(5.2) Phí hoàn hàng|(5) Phí dịch vụ|(1)+(2)+(4)+(5)';
const ADJUSTED =
  'Mã vận đơn|COD đã ký nhận|Tiền cước|Phí chuyển hoàn|Phí giao một phần|Điều chỉnh|Số tiền phải trả sau cấn trừ|Ghi chú';
const ORDER_LIST = 'Mã vận đơn|Tổng phí|Tiền thu hộ|Trạng thái|Trạng thái đối soát COD';
const PLAIN = 'Mã vận đơn|Tiền thu hộ|Phí|Thực nhận';

const sheet = (lines) => lines.map((line) => line.split('|'));
const readRows = (rows) => readStatement(rows, guessColumns(rows), 'VND');
const read = (...lines) => readRows(sheet(lines));
const figures = ({ row: _row, tracking: _tracking, order: _order, ...rest }) => rest;

describe.skipIf(!publicData)('the statements that were misread', () => {
  it.each([
    ['02-cod-subtotal', [300_000, 22_000, 278_000, 'delivered']],
    ['03-cod-not-money', [0, 32_400, -32_400, 'returned']],
    ['04-cod-adjustment', [500_000, 35_000, 465_000, undefined]],
  ])('%s', async (name, expected) => {
    const { rows, problems } = readRows(await readSheet(Buffer.from(readPublic(`misread/${name}.csv`))));
    expect([rows.map((row) => [row.collected, row.fee, netOf(row), row.outcome]), problems]).toEqual([
      [expected],
      [],
    ]);
  });
});

it.each([
  [
    'a numbered subtotal, less a discount',
    NUMBERED,
    'T1|Giao hàng thành công|300000|0|5000|-22000|0|-22000|283000',
    { collected: 300_000, fee: 17_000, outcome: 'delivered' },
  ],
  [
    'a refusal with its fee paid',
    NUMBERED,
    'T1|Hoàn hàng thành công|0|30000|0|-25000|-12000|-37000|-7000',
    { collected: 30_000, fee: 37_000, outcome: 'returned' },
  ],
  [
    'a return beside its label’s amount',
    NUMBERED,
    'T1|Đã hoàn|300000|0|0|-25000|0|-25000|-25000',
    { collected: 0, fee: 25_000, outcome: 'returned' },
  ],
  [
    'a subtotal that only its figures show',
    'Mã vận đơn|COD|Phí giao|Phí khai giá|Phí dịch vụ',
    'T1|300000|22000|3000|25000',
    { collected: 300_000, fee: 25_000 },
  ],
  [
    'a subtotal that the net shows',
    'Mã vận đơn|COD|Phí giao|Phí vận chuyển|Thực nhận',
    'T1|300000|22000|22000|278000',
    { collected: 300_000, fee: 22_000 },
  ],
  [
    'equal fees that are not a subtotal',
    'Mã vận đơn|COD|Phí giao|Phí khai giá|Phí hoàn',
    'T1|0|22000|0|22000',
    { collected: 0, fee: 44_000, outcome: 'returned' },
  ],
  [
    'a total that holds the discount',
    'Mã vận đơn|COD (4)|Cước (1)|Giảm giá (2)|Tổng phí (3)=(1)-(2)',
    'T1|300000|25000|5000|20000',
    { collected: 300_000, fee: 20_000 },
  ],
  [
    'an adjustment against the shop',
    ADJUSTED,
    'T1|200000|20000|0|0|-4000|176000',
    { collected: 200_000, fee: 24_000 },
  ],
  [
    'one with the other sign',
    ADJUSTED,
    'T1|200000|20000|0|0|4000|176000',
    { collected: 200_000, fee: 24_000 },
  ],
  [
    'one in a row of its own',
    ADJUSTED,
    'T1|0|0|0|0|6000|6000|Hoàn cước',
    { collected: 0, fee: -6000, outcome: 'adjustment' },
  ],
  [
    'a fee for a partial delivery',
    ADJUSTED,
    'T1|180000|20000|0|10000|0|150000',
    { collected: 180_000, fee: 30_000, outcome: 'partial' },
  ],
  [
    'a compensation that only the note names',
    ADJUSTED,
    'T1|0|0|0|0|250000|250000|Đền bù thất lạc',
    { collected: 0, fee: 0, compensation: 250_000, outcome: 'lost' },
  ],
  [
    'a column of compensation',
    'Tracking|Status|COD|Fee|Compensation|Net',
    'T1|Lost|300000|0|250000|250000',
    { collected: 0, fee: 0, compensation: 250_000, outcome: 'lost' },
  ],
  [
    'a return that brought no money',
    ORDER_LIST,
    'T1|30000|250000|Đã trả|Không có COD',
    { collected: 0, fee: 30_000, outcome: 'returned' },
  ],
  [
    'money that was paid over',
    ORDER_LIST,
    'T1|30000|250000|Giao thành công|Đã trả',
    { collected: 250_000, fee: 30_000, outcome: 'delivered' },
  ],
])('reads %s', (_name, header, line, expected) => {
  const { rows, problems } = read(header, line);
  expect([rows.map(figures), problems]).toEqual([[expected], []]);
});

it.each(['Đang giao hàng|', 'Giao thành công|Chưa đối soát', 'Đã hủy|', 'Phát không thành công|', 'Xyz|'])(
  'leaves out a row that is "%s", and says so',
  (status) =>
    expect(read(ORDER_LIST, `T1|30000|250000|${status}`)).toMatchObject({
      rows: [],
      doubtful: [],
      problems: [{ row: 2, code: 'notPaidYet' }],
    }),
);

it.each([
  ['Hoàn thành', 'delivered'],
  ['Hoàn hàng thành công', 'returned'],
  ['CHUYEN HOAN', 'returned'],
  ['Chuyển hoàn thành công', 'returned'],
  ['Đã đối soát công nợ trả hàng', 'returned'],
  ['Giao 1 phần', 'partial'],
  ['Lấy hàng thành công', 'pending'],
  ['Hàng thất lạc', 'lost'],
  ['Not delivered', 'failed'],
  ['Đã đối soát', 'settled'],
])('takes the status "%s" for %s', (cell, status) => expect(statusOf(cell, 'Trạng thái')).toBe(status));

it('holds back a row that its net contradicts, and an adjustment that no net settles', () => {
  expect(read(PLAIN, 'T1|300000|22000|270000')).toMatchObject({
    rows: [],
    doubtful: [{ fee: 22_000, statedNet: 270_000 }],
  });
  expect(read('Mã vận đơn|COD|Phí|Điều chỉnh', 'T1|300000|22000|-5000')).toMatchObject({
    rows: [],
    doubtful: [{ statedNet: 273_000 }],
  });
});

describe('a file’s totals', () => {
  const rows = ['T1|100|10|90', 'T2|200|10|190'];
  const differences = (...lines) => read(...lines).doubtful.map(({ outcome, fee }) => [outcome, fee]);

  it.each([
    [[...rows, 'Tổng|300|20|280']],
    [['Tổng cộng|300|20|280', ...rows]],
    [[rows[0], 'Cộng|100|10|90', rows[1], 'Cộng|200|10|190', 'Tổng cộng|300|20|280']],
    [[...rows, 'Tổng phí|20', 'Tổng số đơn|2', 'Thực nhận:|280']],
    [[...rows, 'Phí chuyển khoản ngân hàng||5|-5', 'Tổng|300|25|275']],
  ])('agree in %j', (lines) => expect(read(PLAIN, ...lines).problems).toEqual([]));

  it('that differ wait, by the difference', () => {
    expect(differences(PLAIN, ...rows, 'Tổng|300|20|275')).toEqual([['total', 5]]);
    expect(differences('Mã vận đơn|COD|Phí', 'T1|100|10', 'Tổng|400|20')).toEqual([['total', -290]]);
    expect(differences('Thực nhận: 270', PLAIN, ...rows)).toEqual([['total', 10]]);
  });
});

it('reads full-width brackets, a total that is labelled in its last column, and the fee of a failed trip', () => {
  const header = '（1）COD|（5.1）Phí giao|（5）Phí dịch vụ|Trạng thái|Mã vận đơn';
  const { rows, problems } = read(
    header,
    '100|10|10|Đã giao|T1',
    '0|10|10|Giao thất bại|T2',
    '100|20|20||Tổng',
  );
  expect([rows.map(netOf), problems]).toEqual([[90, -10], []]);
});

it('mends a layout that was remembered with a subtotal counted twice', () => {
  const rows = sheet([NUMBERED]);
  const columns = { tracking: 0, order: null, collected: 2, fee: [5, 6, 7], net: null };
  expect(columnsFor(rows, { headings: layoutKey(rows, 0), columns })).toMatchObject({
    fee: [7],
    net: 8,
    status: [1],
  });
});

it('books nothing but the net that a row states, whatever its figures are', () => {
  const amount = fc.constantFrom(0, 0, 5000, -5000, 22_000, -22_000, 27_000);
  let booked = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(0, 300_000),
      amount,
      amount,
      amount,
      amount,
      (collected, fee, back, adjustment, kept) => {
        const net = collected - kept;
        const { rows, doubtful } = read(ADJUSTED, ['T1', collected, fee, back, 0, adjustment, net].join('|'));
        expect([...rows.map(netOf), ...doubtful.map(({ statedNet }) => statedNet)]).toEqual([net]);
        booked += rows.length;
      },
    ),
    SEEDED,
  );
  expect(booked).toBeGreaterThan(30);
});
