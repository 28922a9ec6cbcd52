import { goodsOf, read } from '@test/chat/read';
import { PRODUCTS } from '@test/chat/shop';
import { describe, expect, it } from 'vitest';
import { readAs } from './correct';

const TO = 'Lan 0900000001, 12 Lê Lợi, P. Bến Nghé, Q1';

describe('goods', () => {
  it.each([
    ['A12 đen L x2', '2 a12/Đen/L'],
    ['a12 be Mx3', '3 a12/Be/M'],
    ['A12-02 2c', '2 a12/Đen/L'],
    ['chốt T01 1c', '1 t01'],
    ['t01 3 nha', '3 t01'],
    ['2 T01, 1 A12 be L', '2 t01; 1 a12/Be/L'],
    ['A12 đen M 2 0900000001', '2 a12/Đen/M'],
    ['3 cà phê G7', '3 g7'],
    ['2 sơ mi trắng L, 1 jean 30', '2 somi/Trắng/L; 1 jean/30'],
    ['áo thun đen 2M 1L', '2 thun/Đen/M; 1 thun/Đen/L'],
    ['áo thun: đen 2M 1L, trắng 1S', '2 thun/Đen/M; 1 thun/Đen/L; 1 thun/Trắng/S'],
    ['áo thun đen 2M trắng 1S 1L', '2 thun/Đen/M; 1 thun/Trắng/S; 1 thun/Trắng/L'],
    ['3 áo thun đen 2M 1L', '2 thun/Đen/M; 1 thun/Đen/L'],
    ['4 áo thun đen 2M 1L', '2 thun/Đen/M?; 1 thun/Đen/L?'],
    ['áo thun M 2 đen 1 trắng', '2 thun/Đen/M; 1 thun/Trắng/M'],
    ['áo thun đen M 2 trắng L 1', '2 thun/Đen/M; 1 thun/Trắng/L'],
    ['áo thun đen M x2, trắng L x3', '2 thun/Đen/M; 3 thun/Trắng/L'],
    ['áo thun 2 đen 1 đỏ size S', '2 thun/Đen/S; 1 thun/Đỏ/S'],
    ['áo thun size M đen trắng mỗi màu 1', '1 thun/Đen/M; 1 thun/Trắng/M'],
    ['áo thun đỏ S, M, L mỗi size 2 cái', '2 thun/Đỏ/S; 2 thun/Đỏ/M; 2 thun/Đỏ/L'],
    ['giày thể thao trắng 37 với 38 mỗi size 1 đôi', '1 giay/Trắng/37; 1 giay/Trắng/38'],
    ['túi tote và kem chống nắng mỗi thứ 2', '2 tui; 2 nang'],
    ['2 váy hoa nhí S và M', '1 vay/S; 1 vay/M'],
    ['áo thun đen 150k size L x2', '2 thun/Đen/L'],
    ['1 son kem lì đỏ, Hồng 0900000001', '1 son/Đỏ'],
    ['2 áo thun đen', '2 thun?'],
    ['2 áo thun đen size XXL', '2 thun?'],
    ['2 áo thun đến M', '2 thun?'],
    ['túi tote', '1 tui'],
    ['xoài', '1 xoai?'],
    ['2kg túi tote', '1 tui?'],
    ['áo thun đen M còn không shop', '1 thun/Đen/M?'],
    ['3 lạng cà phê rang xay', '0.3 cafe'],
    ['2 ký rưỡi xoài', '2.5 xoai'],
    ['thun-02 x3', '3 thun/Đen/M'],
  ])('reads %s, alone and beside an address', (text, lines) => {
    expect(read(text).address.street).toBe('');
    for (const message of [text, `${text}, ${TO}`, `${TO}. ${text}`])
      expect(goodsOf(read(message))).toBe(lines);
  });

  it.each(['3 cà phê G7', 'A12 đen L x2'])('keeps %s out of the street that follows it', (goods) => {
    const draft = read(`${goods}, 12 Lê Lợi, P. Bến Nghé, Q1`);
    expect([draft.address.street, draft.lines.length]).toEqual(['12 Lê Lợi', 1]);
  });

  it('does not take a flat for a code', () => {
    expect(read('Căn A12-02 chung cư Era Town, phường Tân Mỹ, HCM').lines).toEqual([]);
  });

  it.each(['áo khoác 65kg 1m70', 'áo khoác gió cao 1m70 nặng 65kg', 'áo khoác 1m7 65 ký', 'áo khoác 65kg'])(
    'leaves the size of %s open, with the measures in the note',
    (text) => {
      const draft = read(text);
      expect([goodsOf(draft), draft.note]).toEqual(['1 khoac?', text.replace(/áo khoác( gió)? /, '')]);
    },
  );

  it.each(['3 nón lá', '3 áo dài', 'đầm maxi x2', 'Z99 2c'])(
    'lists %s as unknown, and not as a street or a name',
    (text) => {
      expect(read(`chốt ${text}`, { products: PRODUCTS })).toMatchObject({
        name: '',
        lines: [],
        unknown: [{ text }],
        address: { street: '' },
      });
    },
  );

  it('leaves archived products out', () => {
    const products = PRODUCTS.map((product) => ({ ...product, archived: true }));
    expect(read('2 túi tote', { products })).toMatchObject({ lines: [], note: '2 túi tote' });
  });
});

describe('corrections', () => {
  it.each([
    ['à đổi sang size L nha', '2 thun/Đen/M; 1 vay/L?'],
    ['áo đổi sang size L nha', '2 thun/Đen/L?; 1 vay/S'],
    ['doi ao thun thanh mau trang', '2 thun/Trắng/M?; 1 vay/S'],
    ['à nhầm, màu đỏ nha', '2 thun/Đỏ/M?; 1 vay/S'],
    ['đổi 1 áo sang trắng', '1 thun/Đen/M?; 1 vay/S; 1 thun/Trắng/M?'],
    ['đổi váy sang quần jean 29', '2 thun/Đen/M; 1 jean/29?'],
    ['thôi váy mình ko lấy nữa', '2 thun/Đen/M'],
    ['bỏ váy hoa nhí nha shop', '2 thun/Đen/M'],
    ['váy thì thôi, không lấy nữa', '2 thun/Đen/M'],
    ['bớt 1 áo', '1 thun/Đen/M?; 1 vay/S'],
    ['ko lấy đen nữa, lấy trắng', '1 vay/S; 2 thun/Trắng/M?'],
    ['ko lấy váy nữa lấy 1 túi tote', '2 thun/Đen/M; 1 tui'],
    ['áo thì chỉ lấy 1 cái thôi', '1 thun/Đen/M?; 1 vay/S'],
    ['hủy đơn giúp mình', ''],
  ])('follows and marks %s', (text, lines) => {
    const draft = read(`2 áo thun đen M, 1 váy hoa nhí S\n${TO}\n${text}`);
    expect([goodsOf(draft), draft.unsure, draft.name]).toEqual([lines, ['lines'], 'Lan']);
    expect(draft.changes).not.toEqual([]);
  });

  it.each([
    ['2 áo thun đen M à đổi sang size L nha', '2 thun/Đen/L?'],
    ['Màu: đen\nSize: M\nSản phẩm: áo thun\nSố lượng: 2', '2 thun/Đen/M'],
    ['2 áo thun đen M\nsize L nha', '2 thun/Đen/L?'],
    ['2 áo thun đen\n0900000001\nsize L nha', '2 thun/Đen/L'],
    ['áo thun đen còn ko shop\nlấy 2 cái size M', '2 thun/Đen/M'],
    ['2 áo thun đen M\n0900000001\nthêm 1 cái nữa', '3 thun/Đen/M'],
    ['2 áo thun đen M\n0900000001\nthêm 1 trắng L', '2 thun/Đen/M; 1 thun/Trắng/L'],
    ['2 áo thun đen M\n0900000001\n2 áo thun đen M', '2 thun/Đen/M?'],
    ['1 túi tote, không lấy hóa đơn, bỏ vào hộp giúp mình', '1 tui'],
    ['1 túi tote\nHuy 0900000001', '1 tui'],
    ['1 doi giay the thao den 39, co doi tra khong', '1 giay/Đen/39'],
  ])('reads %j', (text, lines) => expect(goodsOf(read(text))).toBe(lines));

  it('takes a corrected address and phone, and marks them', () => {
    const draft = read(
      `1 túi tote\n${TO}\nà đổi địa chỉ: 5 Xuân Thủy, Thảo Điền, Q2\nnhầm số, 0900000002 nha`,
    );
    expect(draft).toMatchObject({
      phone: '+84900000002',
      address: { street: '5 Xuân Thủy', ward: 'Phường An Khánh' },
    });
    expect(draft.unsure).toEqual(['phone', 'street', 'ward']);
  });
});

describe('nicknames', () => {
  const dress = PRODUCTS.find(({ id }) => id === 'vay')!;

  it.each([
    ['2 đầm bông size M nha', 'đầm bông', '2 vay/M'],
    ['đầm bông L x3', 'đầm bông', '3 vay/L'],
    ['Z99 S', 'Z99', '1 vay/S'],
    ['1 váy hoa nhí S', '', '1 vay/S'],
  ])('learns from %s, and then reads it', (text, nickname, lines) => {
    const corrected = readAs(text, dress, 0);
    expect([corrected.nickname, goodsOf({ ...read(''), lines: corrected.lines })]).toEqual([nickname, lines]);
    const nicknames = nickname ? [{ id: 'n', nickname, productId: 'vay' }] : [];
    expect(goodsOf(read(`${TO}, ${text}`, { nicknames }))).toBe(lines);
  });
});
