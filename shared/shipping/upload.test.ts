import { utils, write } from '@e965/xlsx';
import { momentIn, sold } from '@test/support/orders';
import { readSheet } from '@test/support/workbook';
import { describe, expect, test } from 'vitest';
import { addressSchema } from '../addresses/address';
import { readSheets } from '../sheets/readSheet';
import { writeWorkbook } from '../sheets/writeWorkbook';
import { carrierSchema } from './carrier';
import { prepareShipment } from './ship';
import { parcelSchema } from './shipment';
import { formerPlace, uploadRows } from './upload';
import { learnLayout, uploadLayoutOf } from './uploadTemplate';

const TODAY = { street: '12/3 Hoa Lan', ward: 'Phường Mây', province: 'Hồ Chí Minh', country: 'VN' };
const OLD = {
  former: 'P2, Phú Nhuận',
  formerParts: { ward: 'Phường 2', district: 'Quận Phú Nhuận', province: 'Hồ Chí Minh' },
};

async function exported(layout, { terms = {}, address = OLD, note = 'giao giờ hành chính' } = {}) {
  const moment = momentIn();
  const document = {
    lines: [{ unitPrice: '150000', quantity: '2' }],
    shipping: { amount: 30_000, taxRate: null },
  };
  const placed = sold(document, moment, { rest: 'cod' });
  const delivery = {
    ...placed.order.delivery,
    recipient: 'Lan',
    phone: '+84901234567',
    address: addressSchema.parse({ ...TODAY, ...address }),
  };
  const file = prepareShipment(
    {
      ...placed,
      order: { ...placed.order, delivery, customerNote: note },
      items: [{ ...placed.items[0], name: 'Áo', kind: 'physical' }],
    },
    { ...parcelSchema.parse({ weightGrams: 450, ...terms }), carrierName: '' },
    moment,
  );
  const bytes = writeWorkbook(
    layout.sheetName,
    uploadRows([file], { layout, shop: moment.shop, directory: { former: [] } }),
  );
  const rows = await readSheet(bytes);
  const cells = rows
    .at(-1)
    .flatMap((cell, at) => (cell ? [[layout.columns[at].heading.replace(/ \(Thông.*/, ''), cell]] : []));
  return { bytes, row: rows.length, cells: Object.fromEntries(cells) };
}

const layoutOf = (name, kind = 'custom') =>
  uploadLayoutOf(carrierSchema.parse({ id: 'c', name, kind })).layout;
const learnt = (...lines) => learnLayout([{ name: 'Mẫu', rows: lines.map((line) => line.split('|')) }]);
const fieldsOf = ({ columns }) => columns.map(({ field }) => field).join(' ');

test('SPX gets its 30 columns, with the old address in three levels', async () => {
  const layout = layoutOf('Shopee Express');
  expect([layout.sheetName, layout.columns.length]).toEqual(['Tạo đơn', 30]);
  expect((await exported(layout, { terms: { feePayer: 'recipient', inspection: 'try' } })).cells).toEqual({
    '*Mã đơn hàng': 'order-1',
    '*Tên người nhận': 'Lan',
    '*Số điện thoại': '0901234567',
    '*Tỉnh/Thành Phố': 'Hồ Chí Minh',
    '*Quận/Huyện': 'Quận Phú Nhuận',
    '*Xã/Phường': 'Phường 2',
    '*Địa chỉ chi tiết': '12/3 Hoa Lan',
    'Lưu ý về địa chỉ': 'Địa chỉ cũ: P2, Phú Nhuận',
    '*Tên sản phẩm': '2 x Áo',
    'Số lượng': '2',
    '*Tổng cân nặng bưu gửi (KG)': '0.45',
    'Chiều dài (CM)': '10',
    'Chiều rộng (CM)': '10',
    'Chiều cao (CM)': '10',
    '*Giá trị đơn hàng': '300000',
    '*Giao hàng một phần (Y/N)': 'N',
    '*Cho phép thử hàng (Y/N)': 'Y',
    '*Cho xem hàng, không cho thử (Y/N)': 'N',
    '*Thu COD (Y/N)': 'Y',
    'Số tiền COD': '330000',
    '*Hình thức thanh Toán': 'Người nhận trả',
    'Lưu ý giao hàng': 'giao giờ hành chính. Cho thử hàng',
  });
});

test('GHN gets its parcels from row 5', async () => {
  const { row, cells } = await exported(layoutOf('Nhanh', 'ghn'));
  expect([row, ...Object.values(cells)].join('|')).toBe(
    '5|Lan|0901234567|12/3 Hoa Lan, Phường 2, Quận Phú Nhuận, Hồ Chí Minh|2|330000|2|450|10|10|10|300000|x|order-1|2 x Áo|giao giờ hành chính. Cho xem hàng, không cho thử',
  );
});

test('a carrier with no template gets a plain list, in which a formula stays text', async () => {
  const { bytes, cells } = await exported(layoutOf('J&T Express'), { note: '=1+1' });
  expect(cells).toMatchObject({
    'Địa chỉ': '12/3 Hoa Lan, Phường Mây, Hồ Chí Minh (P2, Phú Nhuận)',
    'Ghi chú': expect.stringMatching(/^=1\+1/),
  });
  expect((await readSheets(bytes))[0].name).toBe('Đơn hàng');
});

describe('a template', () => {
  test('keeps its title and instructions, and drops its example', async () => {
    const layout = learnt(
      'MẪU TẠO ĐƠN',
      '',
      'STT|Họ tên người nhận (*)|SĐT (*)|Địa chỉ|Tỉnh/TP|Phường/Xã|Nội dung hàng|Trọng lượng (kg)|Thu hộ|Dịch vụ|Yêu cầu khác',
      '|Bắt buộc|Bắt buộc|Bắt buộc',
      '1|Nguyễn Văn A|0912 345 678|1 Lê Lợi',
      '2',
    );
    expect(fieldsOf(layout)).toBe(
      'position recipient phone street province ward goods kilograms codAmount fixed note',
    );
    expect(await exported(layout)).toMatchObject({
      row: 5,
      cells: { 'Phường/Xã': 'Phường Mây', 'Yêu cầu khác': expect.stringContaining('P2, Phú Nhuận') },
    });
  });

  test('may group its headings in two rows', () => {
    const layout = learnt(
      'Mã đơn|Người gửi|||Người nhận|||Tiền COD',
      '|Họ tên|Điện thoại|Địa chỉ|Họ tên|Điện thoại|Địa chỉ',
    );
    expect([fieldsOf(layout), layout.top.length]).toEqual([
      'orderNumber senderName senderPhone senderAddress recipient phone address codAmount',
      2,
    ]);
  });

  test.each(['xlsx', 'xls'])('is found among the sheets of an %s file', async (bookType) => {
    const book = utils.book_new(
      utils.aoa_to_sheet([
        ['Tỉnh', 'Huyện', 'Xã'],
        ['A', 'B', 'C'],
        ['D', 'E', 'F'],
      ]),
      'Danh mục',
    );
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([['Người nhận', 'Điện thoại', 'Địa chỉ', 'COD']], { origin: 'B3' }),
      'Đơn',
    );
    const layout = learnLayout(await readSheets(write(book, { type: 'buffer', bookType })));
    expect([layout.sheetName, layout.top.length, fieldsOf(layout)]).toEqual([
      'Đơn',
      3,
      'fixed recipient phone address codAmount',
    ]);
  });

  test('that is something else is refused', async () => {
    expect(() => learnt('Tên|Giá', 'Trà|5000')).toThrow('badTemplate');
    await expect(readSheets(Uint8Array.of(0x50, 0x4b, 3, 4, 0))).rejects.toThrow('damaged');
  });
});

test('an old district is worked out from today’s ward only where it is sure', () => {
  const becomes = [{ name: 'Phường Mây', province: 'Hồ Chí Minh' }];
  const old = (name, district) => ({ name, district, province: 'Bình Dương', becomes });
  const placeBy = (...former) => formerPlace(addressSchema.parse(TODAY), { former });
  expect(placeBy(old('Xã Gió', 'Huyện A'))).toEqual({
    ward: 'Xã Gió',
    district: 'Huyện A',
    province: 'Bình Dương',
  });
  expect(placeBy(old('Xã Gió', 'Huyện A'), old('Xã Mưa', 'Huyện A'))).toMatchObject({
    ward: 'Phường Mây',
    district: 'Huyện A',
  });
  expect(placeBy(old('Xã Gió', 'Huyện A'), old('Xã Mưa', 'Huyện B'))).toBeNull();
});
