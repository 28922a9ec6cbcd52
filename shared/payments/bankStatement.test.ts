import { expect, test } from 'vitest';
import { readBankStatement } from './bankStatement';

const SHOP = { currency: 'VND', timeZone: 'Asia/Ho_Chi_Minh', country: 'VN' };
const read = (...lines) =>
  readBankStatement(
    lines.map((line) => (line === '' ? [] : line.split('|'))),
    SHOP,
  );
const brief = ({ lines }) => lines.map(({ receivedAt, amount }) => `${receivedAt.slice(0, 10)} ${amount}`);

test.each([
  [
    'MB Bank’s layout, with its title and totals',
    [
      'SAO KÊ TÀI KHOẢN',
      'Số tài khoản|0123',
      '',
      'STT|NGÀY GIAO DỊCH|NGÀY HẠCH TOÁN|PHÁT SINH NỢ|PHÁT SINH CÓ|SỐ DƯ|ĐƠN VỊ THỤ HƯỞNG/ĐƠN VỊ CHUYỂN|NỘI DUNG|BÚT TOÁN|Tài khoản',
      '|Số dư đầu kỳ||||1,000,000',
      '1|02/12/2026 23:10:05|03/12/2026|0|250,000|1,250,000|LAN|ck|FT1',
      '2|03/12/2026|03/12/2026|1,100,000|0|150,000|EVN|tien dien|FT2',
      '|Tổng phát sinh||1,100,000|250,000',
      '|Người lập biểu',
    ],
  ],
  [
    'two languages in each heading',
    [
      'Ngày giao dịch/Transaction date|Số tiền ghi nợ/Debit|Số tiền ghi có/Credit|Mô tả/Description',
      '02/12/2026|-|250.000|ck',
      '03/12/2026|-1.100.000||tien dien',
    ],
  ],
  [
    'one signed column',
    ['Date|Description|Amount|Balance', '2026-12-02|ck|+250000|1', '2026-12-03|tien dien|-1100000|2'],
  ],
  [
    'a column that says which way',
    ['Ngày GD|Thay đổi|Số tiền|Nội dung', '02/12/2026|+|250,000|ck', '03/12/2026|-|1,100,000|tien dien'],
  ],
])('reads %s', (_name, lines) => {
  const statement = read(...lines);
  expect([brief(statement), statement.problems]).toEqual([['2026-12-02 250000', '2026-12-03 -1100000'], []]);
});

test('a line keeps its id in a file that overlaps, and equal lines have ids of their own', () => {
  const [head, early, twice] = ['Date|Amount|Description', '01/12/2026|5|a', '02/12/2026|7|b'];
  const ids = (...lines) => read(head, ...lines).lines.map(({ vendorId }) => vendorId);
  expect(new Set(ids(early, twice, twice)).size).toBe(3);
  expect(ids(twice, twice)).toEqual(ids(early, twice, twice).slice(1));
});

test('a row that cannot be read is named, and a file with no amounts is refused', () => {
  expect(read('Date|Amount', '31/02/2026|5', '01/12/2026|five', '01/12/2026|6').problems).toMatchObject([
    { row: 2, code: 'badDate' },
    { row: 3, code: 'badNumber' },
  ]);
  expect(() => read('Date|Description', '01/12/2026|a')).toThrow(/badBankStatement.*amount/);
});
