import { expect, test } from 'vitest';
import { findHeader, readCells, readStatement } from './statementFile';

function read(bytes) {
  const cells = readCells(bytes);
  const { headerRow, columns } = findHeader(cells);
  return readStatement(cells, headerRow, columns, 'VND', 'vi').map(({ tracking, order, collected, fee }) => [
    tracking,
    order,
    collected,
    fee,
  ]);
}

const vietnamese =
  "BẢNG KÊ COD\r\n\r\nSTT;Mã vận đơn;Mã đơn shop;Phí COD;Tiền thu hộ;Tổng phí\r\n1;'0071;ORD-A-1;2.000;430.000 đ;-22,000\r\n;Tổng cộng;;;430.000;22.000";

test.each([
  ['UTF-8 with a title and a totals row', Buffer.from(`\uFEFF${vietnamese}`)],
  ['UTF-16 with tabs', Buffer.from(`\uFEFF${vietnamese.replaceAll(';', '\t')}`, 'utf16le')],
  ['English headings', Buffer.from('Tracking number,Order,COD,Fee\n0071,ORD-A-1,"430,000",(22000)\n')],
])('a statement in %s is read', (_name, bytes) => {
  expect(read(bytes)).toEqual([['0071', 'ORD-A-1', 430_000, 22_000]]);
});

test.each([
  ['Tracking,COD\nA,1\nB,lots', { context: 'amount', row: 3, value: 'lots' }],
  ['Tracking,COD\nA,"1', { context: 'quote', row: 2 }],
  ['One,Two\nA,1', { context: 'columns' }],
  ['PK\u0003\u0004', { context: 'workbook' }],
])('%j is refused with its cause', (text, details) => {
  expect(() => read(Buffer.from(text))).toThrow(expect.objectContaining({ code: 'badStatement', details }));
});
