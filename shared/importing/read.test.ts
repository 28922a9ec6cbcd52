import { readSheet } from '@test/support/workbook';
import { describe, expect, test } from 'vitest';
import { guessMapping } from './mapping';
import { readRecords } from './read';

async function read(kind, text, currency = 'VND', changes = {}) {
  const rows = await readSheet(Buffer.from(text));
  const { records, problems } = readRecords(
    rows,
    { ...guessMapping(kind, rows), ...changes },
    { currency, timeZone: 'Asia/Ho_Chi_Minh', country: 'VN' },
  );
  return { records, problems: problems.map(({ row, code }) => `${row} ${code}`) };
}

const prices = async (cells, ...more) => {
  const { records, problems } = await read(
    'products',
    `Name\tPrice\n${cells.map((cell, row) => `P${row}\t${cell}`).join('\n')}`,
    ...more,
  );
  return [...records.map(({ variants }) => variants[0].price), ...problems];
};

describe('numbers', () => {
  test.each([
    '125.000',
    '125,000 đ',
    '125.000 ₫',
    '125 000',
    "'125000",
    '125000.00',
    '125.000,00 VND',
    '1.25E+5',
  ])('%s is 125000 đồng', async (cell) => {
    expect(await prices([cell])).toEqual(['125000']);
  });

  test('the rest of the column settles 1,250, or else the user is asked', async () => {
    expect(await prices(['1,250', '$1,234.50'], 'USD')).toEqual(['1250', '1234.5']);
    expect(await prices(['1,250', '3,5'], 'USD')).toEqual(['1.25', '3.5']);
    expect(await prices(['1,250', '7'], 'USD')).toEqual(['7', '2 unclearNumber']);
    expect(await prices(['1,250', '7'], 'USD', { decimalMark: '.' })).toEqual(['1250', '7']);
  });

  test('what is no price gives its row up, by number', async () => {
    expect(await prices(['call', '5', '-3', '', '1e99'])).toEqual([
      '5',
      '2 badNumber',
      '4 badNumber',
      '5 missing',
      '6 badNumber',
    ]);
  });
});

describe('products', () => {
  test.each(['', '\ufeff'])('a barcode keeps its zeros (BOM: %j)', async (mark) => {
    const { records } = await read(
      'products',
      `${mark}Mã vạch,Tên hàng,Giá bán\n0012345678905,Trà,5000\n'007,Cà phê,6000`,
    );
    expect(records.map(({ variants }) => variants[0].barcode)).toEqual(['0012345678905', '007']);
  });

  test('a barcode that Excel has ruined, a repeated SKU and a shifted row are named', async () => {
    const { records, problems } = await read(
      'products',
      'Name,SKU,Barcode,Price\nA,1,8.93E+12,5\nB,1,,6\nC,3,,1,250',
    );
    expect([records.map(({ name }) => name), problems]).toEqual([
      ['A'],
      ['2 valueDropped', '3 repeatedSku', '4 extraCells'],
    ]);
  });

  test('a code page that we do not read is refused, not garbled', async () => {
    const thai = Buffer.concat([
      Buffer.from('Name,Price\n'),
      Buffer.from('a2e9d2c7cbcdc1', 'hex'),
      Buffer.from(',5'),
    ]);
    await expect(read('products', thai)).rejects.toMatchObject({ detail: 'codePage' });
  });

  test('half a piece in stock is named, and half a kilo is taken', async () => {
    const { records, problems } = await read(
      'products',
      'Tên hàng,ĐVT,Giá bán,Tồn kho\nÁo,cái,5000,1.5\nGạo,kg,6000,2.5',
    );
    expect([records.map(({ variants }) => variants[0].stock), problems]).toEqual([
      ['0', '2.5'],
      ['2 valueDropped'],
    ]);
  });

  test('rows of one name with sizes are one product', async () => {
    const { records } = await read(
      'products',
      'Tên sản phẩm;Size;Màu;Giá\nÁo;M;Đen;100.000\nÁo;L;Đen;110.000',
    );
    expect(records).toMatchObject([
      { attributes: ['Size', 'Màu'], variants: [{ values: ['M', 'Đen'] }, { price: '110000' }] },
    ]);
  });
});

test('customers: a phone gets its zero back, and a bad one is kept in the note', async () => {
  const { records, problems } = await read(
    'customers',
    'Họ,Tên,SĐT,Địa chỉ\nNguyễn,Lan,901234567,12 Lê Lợi\nTrần,Nam,12ab,',
  );
  expect(records).toMatchObject([
    { name: 'Nguyễn Lan', phones: ['+84901234567'], addresses: [{ street: '12 Lê Lợi' }] },
    { name: 'Trần Nam', phones: [], note: '12ab' },
  ]);
  expect(problems).toEqual(['3 movedToNote']);
});

test.each(['```', '```csv'])('customers: the Markdown fence %s around a list is nobody', async (fence) => {
  const { records, problems } = await read('customers', `${fence}\nName,Phone\nLan,0901234567\n\`\`\`\n`);
  expect(records).toMatchObject([{ name: 'Lan', row: 3 }]);
  expect(problems).toEqual([]);
});

describe('order history', () => {
  const days = async (dates, changes?) => {
    const { records, problems } = await read(
      'orders',
      `Order,Date,Total\n${dates.map((date, row) => `${row},"${date}",5`).join('\n')}`,
      'VND',
      changes,
    );
    return [...records.map(({ day, time }) => `${day} ${time}`.trim()), ...problems];
  };

  test('the file shows whether the day comes first, and says so when it cannot', async () => {
    expect(await days(['1/2/2026', '13/2/2026 7:05 CH'])).toEqual(['2026-02-01', '2026-02-13 19:05']);
    expect(await days(['1/2/26', '2/13/26'])).toEqual(['2026-01-02', '2026-02-13']);
    expect(await days(['1/2/2026'])).toEqual(['2026-02-01', '1 assumedDayFirst']);
    expect(await days(['1/2/2026'], { isDayFirst: false })).toEqual(['2026-01-02']);
  });

  test('a time with a zone is moved to the shop’s day', async () => {
    expect(await days(['2027-02-28 17:30:00 +0000', 'Mar 5, 2027', '31/02/2027'])).toEqual([
      '2027-03-01 00:30',
      '2027-03-05',
      '4 badDate',
    ]);
  });

  test('a line with no price does not pass for a free one', async () => {
    const { records, problems } = await read(
      'orders',
      'Invoice,Date,Item,Qty,Price\n1,2026-01-01,A,2,\n1,2026-01-01,B,1,5',
    );
    expect([records, problems]).toEqual([[], ['2 missing', '3 orderIncomplete']]);
  });

  test('an order with one bad row is not taken in part', async () => {
    const { records, problems } = await read(
      'orders',
      'Invoice,Date,Item,Qty,Price\n1,2026-01-01,A,2,5\n1,2026-01-01,B,x,5\n2,2026-01-01,A,3,5',
    );
    expect([records.map(({ total }) => total), problems]).toEqual([
      [15],
      ['2 orderIncomplete', '3 badNumber'],
    ]);
  });
});

test('a remark in full-width brackets is no part of a heading', async () => {
  const { records } = await read('products', 'Tên hàng,Giá bán,Nhóm hàng（3 Cấp）\nTrà,5000,Nước');
  expect(records).toMatchObject([{ name: 'Trà', category: 'Nước' }]);
});
