import { expect, test } from 'vitest';
import { pastedRows, readTrackingList } from './trackingList';

const PARCELS = [
  { orderNumber: 'ORD-HD-1', recipient: 'Chị Lan', phone: '+84900000001', trackingNumber: '' },
  { orderNumber: 'ORD-HD-2', recipient: 'Minh', phone: '+84900000002', trackingNumber: '' },
  { orderNumber: 'ORD-HD-3', recipient: 'Hoa', phone: '+84900000003', trackingNumber: 'OLD123' },
];

function read(text, parcels = PARCELS) {
  const { numbers, problems, isByPosition } = readTrackingList(pastedRows(text), parcels);
  return {
    numbers: Object.fromEntries(numbers),
    problems: problems.map(({ row, code }) => `${row} ${code}`),
    isByPosition,
  };
}

test.each([
  [
    'a file with headings',
    'Danh sách đơn\nSTT\tMã vận đơn\tMã đơn KH\tCOD\n1\t800000000002\tord-hd-2\t330000\n2\tspx01a\tORDHD1\t0',
  ],
  [
    'phones that lost their zero',
    'Mã vận đơn;SĐT người gửi;SĐT người nhận\nSPX01A;0900000002;900000001\n800000000002;0900000001;0900 000 002',
  ],
  ['names alone', 'Tracking,Người nhận\nSPX01A,chi lan\n800000000002,Minh'],
  ['lines of text', 'ORD-HD-1: SPX01A\r\n800000000002 Minh 0900000002 330000 20/12/2026\nORD-HD-3 OLD123'],
])('takes numbers from %s', (_name, text) => {
  expect(read(text)).toEqual({
    numbers: { 'ORD-HD-1': 'SPX01A', 'ORD-HD-2': '800000000002' },
    problems: [],
    isByPosition: false,
  });
});

test('bare numbers go by position, and only if there is one for each parcel', () => {
  expect(read('GYKABC\nOLD123\nGYK7X9\n')).toEqual({
    numbers: { 'ORD-HD-1': 'GYKABC', 'ORD-HD-2': 'GYK7X9' },
    problems: [],
    isByPosition: true,
  });
  expect(() => read('GYK7X9\nOLD123')).toThrow('"numbers":1,"parcels":2');
});

test('every row that is not used is named', () => {
  const lines = [
    'Mã vận đơn;Mã đơn hàng;Điện thoại;Trạng thái',
    'AAA111;ORD-HD-1;;Đã hủy',
    'BBB222;ORD-HD-1',
    'CCC333;ORD-HD-1',
    '8.41E+11;ORD-HD-2',
    'BBB222;ORD-HD-2',
    'DDD444;ORD-HD-9;0900000002',
    ';ORD-HD-2',
  ];
  expect(read(lines.join('\n'))).toMatchObject({
    numbers: { 'ORD-HD-1': 'BBB222' },
    problems: ['2 cancelled', '4 otherNumber', '5 rounded', '6 taken', '7 noParcel', '8 noNumber'],
  });
  const twins = [PARCELS[0], { ...PARCELS[1], phone: PARCELS[0].phone }];
  expect(read('AAA111 0900000001', twins).problems).toEqual(['1 severalParcels']);
});

test('a list with no numbers, or with too many rows, is refused', () => {
  expect(() => read('Tên;Giá\nTrà;5000')).toThrow('badTrackingList {}');
  expect(() => read('AAA111\n'.repeat(5001))).toThrow('"limit":5000');
});
