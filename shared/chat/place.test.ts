import { read } from '@test/chat/read';
import { describe, expect, it } from 'vitest';

const HCM = 'Hồ Chí Minh';
const HN = 'Hà Nội';

describe('an address, with no file loaded', () => {
  it.each([
    [
      '12/3 Phan Xích Long, P2, Phú Nhuận, HCM',
      '12/3 Phan Xích Long',
      'Phường Cầu Kiệu',
      HCM,
      'P2, Phú Nhuận',
    ],
    [
      '3 Trần Phú, phường Lộc Thọ, Khánh Hòa',
      '3 Trần Phú',
      'Phường Nha Trang',
      'Khánh Hòa',
      'phường Lộc Thọ',
    ],
    [
      '7 Hoa Lan, phường Thảo Điềm, Thủ Đức',
      '7 Hoa Lan',
      'Phường An Khánh',
      HCM,
      'phường Thảo Điềm, Thủ Đức',
    ],
    ['12 Lê Lợi, PBến Nghé, Q1', '12 Lê Lợi', 'Phường Sài Gòn', HCM, 'PBến Nghé, Q1'],
    ['12 le loi pben nghe q1', '12 le loi', 'Phường Sài Gòn', HCM, 'pben nghe q1'],
    [
      'Ô 5 Ấp Chợ, xã Xuân Thới Sơn, Hóc Môn',
      'Ô 5 Ấp Chợ',
      'Xã Xuân Thới Sơn',
      HCM,
      'xã Xuân Thới Sơn, Hóc Môn',
    ],
    ['9 Nguyễn Xí, p26, q.BT, sg', '9 Nguyễn Xí', 'Phường Bình Thạnh', HCM, 'p26, q.BT'],
    [
      '33 Xuân Thủy, Khuê Trung, Cẩm Lệ, ĐN',
      '33 Xuân Thủy',
      'Phường Cẩm Lệ',
      'Đà Nẵng',
      'Khuê Trung, Cẩm Lệ',
    ],
    [
      'ấp 2, xã Phước Hưng, huyện Long Điền, BRVT',
      'ấp 2',
      'Xã Long Hải',
      HCM,
      'xã Phước Hưng, huyện Long Điền',
    ],
    ['20 Tú Xương, Phường 7, Quận 3', '20 Tú Xương', 'Phường Xuân Hòa', HCM, 'Phường 7, Quận 3'],
    ['thôn 1, xã Phú Thị, Gia Lâm, Hà Nội', 'thôn 1', 'Xã Thuận An', HN, 'xã Phú Thị, Gia Lâm'],
    ['14 Phan Xích Long, phường Cầu Kiệu, TP Hồ Chí Minh', '14 Phan Xích Long', 'Phường Cầu Kiệu', HCM, ''],
  ])('%s', (text, street, ward, province, former) => {
    const draft = read(text);
    expect(draft).toMatchObject({
      name: '',
      note: '',
      lines: [],
      address: { street, ward, province, former },
    });
    expect(draft.unsure).toEqual(['name', 'phone', 'lines']);
  });

  it('keeps the three old levels as they are listed', () => {
    expect(read('12/3 Phan Xích Long, p2 pn').address.formerParts).toEqual({
      ward: 'Phường 2',
      district: 'Quận Phú Nhuận',
      province: HCM,
    });
  });

  it('takes a ward from a street of its name, keeps the street, and marks the guess', () => {
    const draft = read('B5 Kim Liên, Đống Đa');
    expect(draft).toMatchObject({
      lines: [],
      address: { street: 'B5 Kim Liên', ward: 'Phường Kim Liên', province: HN },
    });
    expect(draft.unsure).toContain('ward');
  });

  it.each([
    ['40 Lê Đức Thọ, Nam Từ Liêm', '40 Lê Đức Thọ', HN, 'Nam Từ Liêm', 'Phường Từ Liêm'],
    ['500 xa lo ha noi, quan 9', '500 xa lo ha noi', HCM, 'quan 9', 'Phường Tăng Nhơn Phú'],
    ['12 Lê Lợi, Q1', '12 Lê Lợi', HCM, 'Q1', 'Phường Bến Thành'],
    ['123 Quang Trung, Gò Vấp', '123 Quang Trung', HCM, 'Gò Vấp', 'Phường Hạnh Thông'],
    ['8 Lê Lợi, P. Không Có Thật, Q1', '8 Lê Lợi', HCM, 'P. Không Có Thật, Q1', 'Phường Sài Gòn'],
  ])('offers the wards of a bare district: %s', (text, street, province, former, offered) => {
    const draft = read(text);
    expect(draft.address).toMatchObject({ street, ward: '', province, former });
    expect(draft.wardChoices).toContainEqual({ name: offered, province });
    expect(draft.unsure).toContain('ward');
  });

  it.each(['123 Trần Hưng Đạo, Hải Phòng', '45 đường Lê Lợi, Hưng Yên'])(
    'takes no ward from the street of %s',
    (text) => {
      expect(read(text).address).toMatchObject({ street: text.split(',')[0], ward: '' });
    },
  );

  it('keeps a ward that is in no list as written, and marks it', () => {
    const draft = read('5 Lê Lợi, phường Mây Trắng, Hà Nội');
    expect(draft.address).toMatchObject({ street: '5 Lê Lợi', ward: 'Phường Mây Trắng', province: HN });
    expect(draft.unsure).toContain('ward');
  });

  it('marks a ward that contradicts its province', () => {
    expect(read('5 Lê Lợi, phường Bến Nghé, Quận 1, Hà Nội').unsure).toContain('ward');
  });

  it.each(['Thanh Hà\n0900000001\n1 túi tote', 'Quân 1 áo thun đen M', 'cho em hoi con hang khong shop oi'])(
    'finds no place in %j',
    (text) => expect(read(text).address).toMatchObject({ ward: '', province: '' }),
  );
});
