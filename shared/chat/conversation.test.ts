import { goodsOf, paste, read } from '@test/chat/read';
import { describe, expect, it } from 'vitest';

const ADDRESS = '12 Lê Lợi, P. Bến Nghé, Q1';
const ORDER = `2 áo thun đen M, Lan 0900000001, ${ADDRESS}`;

const summary = (text: string) =>
  paste(text).drafts.map((draft) =>
    [draft.name, draft.phone.slice(-2), draft.address.street, goodsOf(draft)].join('|'),
  );

describe('money', () => {
  it.each([
    ['ship 30k', '30000', null],
    ['phí ship: 25.000đ', '25000', null],
    ['+ 20k ship', '20000', null],
    ['freeship', '0', null],
    ['miễn phí ship nhé', '0', null],
    ['đã ck 100k', null, '100000'],
    ['ship 30k, đã ck 100k', '30000', '100000'],
    ['đã cọc 200k vcb 0900000009', null, '200000'],
    ['mình chuyển khoản trước 1tr2 rồi', null, '1200000'],
    ['cọc 50k, ck thêm 100.000', null, '150000'],
    ['có freeship không shop', null, null],
    ['mai mình ck 100k', null, null],
    ['thanh toán 300k khi nhận', null, null],
    ['stk 0900000009', null, null],
  ])('reads %s before or after an order', (text, shipping, deposit) => {
    for (const message of [`${ORDER}\n${text}`, `${text}\n${ORDER}`, `${ORDER}, ${text}`]) {
      const draft = read(message);
      expect(draft).toMatchObject({
        name: 'Lan',
        phone: '+84900000001',
        shipping,
        deposit,
        address: { street: '12 Lê Lợi' },
      });
      expect([goodsOf(draft), draft.unsure]).toEqual(['2 thun/Đen/M', deposit ? ['deposit'] : []]);
    }
  });

  it('takes no account for the phone, and no house number or count for a fee', () => {
    expect(read('đã cọc 200k vcb 0900000009').phone).toBe('');
    expect(read('ship 1 túi tote, ship 30 Lê Lợi, Bến Nghé, Q1').shipping).toBeNull();
  });

  it('marks a fee with no thousands, and a payment with no amount', () => {
    expect(read(`${ORDER}, ship 30, đã ck rồi`)).toMatchObject({
      shipping: '30000',
      deposit: null,
      unsure: ['shipping', 'deposit'],
    });
  });

  it('reads a whole order on one line, with free shipping', () => {
    const draft = read(
      'Ngọc Anh - 0900000001 - CC Sunrise block V3, 23 Nguyễn Hữu Thọ, Tân Hưng, Q7 - 1 áo thun trắng M freeship',
    );
    expect(draft).toMatchObject({
      name: 'Ngọc Anh',
      address: { street: 'CC Sunrise block V3, 23 Nguyễn Hữu Thọ', ward: 'Phường Tân Hưng' },
      shipping: '0',
      note: '',
      unsure: [],
    });
  });
});

describe('a sender and a recipient', () => {
  it.each([
    `sđt mình 0900000002, lấy 1 túi tote. Người nhận: Lan 0900000001, ${ADDRESS}`,
    `mình là Hoa, sđt mình 0900000002\n1 túi tote\n\nNgười nhận: Lan\n0900000001\n${ADDRESS}`,
    `Người nhận: Lan 0900000001\n${ADDRESS}\n1 túi tote\nNgười gửi: Hoa 0900000002`,
    `0900000002 đặt 1 túi tote gửi cho chị Lan 0900000001, ${ADDRESS}`,
  ])('%j goes to the recipient', (text) => {
    expect(summary(text)).toEqual(['Lan|01|12 Lê Lợi|1 tui']);
    expect(read(text).note).toContain('0900000002');
  });
});

describe('a copied thread', () => {
  const turns = [
    ['Lan Phạm', 'shop ơi lấy 2 áo thun đen M'],
    ['', 'Dạ chị cho em xin địa chỉ. Hotline 0900000008'],
    ['Lan Phạm', `0900000001, ${ADDRESS}`],
    ['', 'Em chốt 2 áo thun đen M, ship 30k, tổng 230k ạ'],
  ];
  const styles = {
    brackets: (who, words, time) => `[${time}] ${who}: ${words}`,
    dates: (who, words, time) => `[20/12/2026 ${time}:07] ${who}: ${words}`,
    dash: (who, words, time) => `20/12/2026, ${time} - ${who}: ${words}`,
    after: (who, words, time) => `${who} (${time}): ${words}`,
    colon: (who, words) => `${who}: ${words}`,
    heading: (who, words, time) => `${who} ${time}\n${words}`,
    timeBelow: (who, words, time) => `${who}\n${words}\n${time}`,
    timeBetween: (who, words, time) => `${who}\nHôm qua lúc ${time}\n${words}`,
    names: (who, words) => `${who}\n${words}`,
  };

  it.each(Object.keys(styles).flatMap((style) => ['Mây Nhỏ', 'Shop', 'Thu Hà'].map((shop) => [style, shop])))(
    'in the style %s, from %s, gives the words of the buyer and the fee of the shop',
    (style, shop) => {
      const text = turns.map(([who, words], at) => styles[style](who || shop, words, `10:3${at}`)).join('\n');
      expect(summary(text)).toEqual(['Lan Phạm|01|12 Lê Lợi|2 thun/Đen/M']);
      expect(read(text)).toMatchObject({ shipping: '30000', note: '', unsure: [] });
    },
  );

  it('reads Messenger, where a name on its own line may be the recipient', () => {
    const text = `T2 10:30\nBé Mèo\nlấy 1 túi tote\nEnter\nBạn đã gửi\nDạ 1 túi tote 100k, gọi 028 3822 9999 nhé\nEnter\nBé Mèo\nNguyễn Thị Lan\n0900000001\n${ADDRESS}\nĐã xem`;
    expect(summary(text)).toEqual(['Nguyễn Thị Lan|01|12 Lê Lợi|1 tui']);
  });

  it('knows a shop by its name and manner, though it gives a number of its own', () => {
    const text = `10:30 Lan\n2 áo thun đen M\n10:31 ABC Store\nEm chốt 2 áo thun đen M, LH 0900000008\n10:32 Lan\n0900000001`;
    expect(summary(text)).toEqual(['Lan|01||2 thun/Đen/M']);
  });

  it('knows the shop by its words where nobody is named', () => {
    const text = `10:30\n${ORDER}\n10:31\nEm chốt 2 áo thun đen M cho chị nhé\nHotline: 0900000008\n10:32`;
    expect(summary(text)).toEqual(['Lan|01|12 Lê Lợi|2 thun/Đen/M']);
  });

  it('takes the goods from the summary of the shop when the buyer names none, and marks them', () => {
    expect(summary(`Lan: lấy mẫu này nha 0900000001\nShop: em chốt 1 váy hoa nhí S ạ`)).toEqual([
      'Lan|01||1 vay/S?',
    ]);
  });
});

describe('several buyers', () => {
  const buyers = [
    ['Lan', '0900000001', ADDRESS, '2 áo thun đen M'],
    ['Hoa', '0900000002', '5 Xuân Thủy, Thảo Điền, Q2', '1 túi tote\n1 váy hoa nhí S'],
    ['Tuấn', '0900000003', '22 Hàm Long, Hàng Bài, Hoàn Kiếm, HN', 'T01 x3'],
  ];
  const expected = [
    'Lan|01|12 Lê Lợi|2 thun/Đen/M',
    'Hoa|02|5 Xuân Thủy|1 tui; 1 vay/S',
    'Tuấn|03|22 Hàm Long|3 t01',
  ];
  const layouts = {
    line: (fields) => fields.join(', ').replace('\n', ', '),
    cells: (fields) => fields.join('\t').replace('\n', ', '),
    numbered: (fields, at) => `${at + 1}. ${fields.join(' - ')}`,
    lines: (fields) => fields.join('\n'),
    goodsFirst: ([name, phone, address, goods]) => `${goods}\n${name} ${phone}\n${address}`,
    phoneLast: ([name, phone, address, goods]) => `${address}\n${goods}\n${name} ${phone}`,
    form: ([name, phone, address, goods]) =>
      `Tên: ${name}\nSĐT: ${phone}\nĐịa chỉ: ${address}\nHàng: ${goods}`,
    forwarded: (fields) => `[10:30] Kho: ${fields.join(', ')}`,
  };

  it.each(
    Object.keys(layouts).flatMap((layout) =>
      ['\n', '\n\n', '\r\n---\r\n'].map((between) => [layout, between]),
    ),
  )('laid out as %s with %j between them give a draft each', (layout, between) =>
    expect(summary(buyers.map(layouts[layout]).join(between))).toEqual(expected),
  );

  it('on one line give a draft each', () => {
    expect(
      summary(`Lan 0900000001, ${ADDRESS}, 2 áo thun đen M. Hoa 0900000002, 5 Xuân Thủy, Thảo Điền, Q2, T01`),
    ).toEqual([expected[0], 'Hoa|02|5 Xuân Thủy|1 t01']);
  });

  it('are told apart by address where they give no phone', () => {
    expect(summary(`Lan, ${ADDRESS}, 1 túi tote\n\nHoa, 5 Xuân Thủy, Thảo Điền, Q2, T01`)).toHaveLength(2);
  });

  it('are one where a second number is the same buyer’s', () => {
    expect(summary(`${ORDER}\n\nkhông nghe thì gọi 0900000002`)).toEqual(['Lan|01|12 Lê Lợi|2 thun/Đen/M']);
  });

  const comments = [
    ['Lan Phạm', 'A12 đen L x2 0900000001'],
    ['Mèo Con', 'xinh quá chị ơi'],
    ['Hoa Lê', 'chốt T01 1c'],
    ['Bích Ngọc', 'A12 còn size M không'],
    ['Lan Phạm', 'thêm T01 2c'],
    ['Hoa Lê', '0900000002'],
  ];
  it.each([
    ['colons', comments.map(([who, words]) => `${who}: ${words}`)],
    ['names', comments.map(([who, words]) => `${who}\n${words}`)],
    ['buttons', comments.map(([who, words], at) => `${who}\n${words}\n${9 - at} phút\nThích\nTrả lời`)],
    [
      'newest first',
      comments.map(([who, words], at) => `${who} · ${9 - at} phút\n${words}\nThích · Trả lời`).toReversed(),
    ],
  ])('in the comments of a livestream are gathered: %s', (_style, lines) => {
    const { drafts, skipped } = paste(lines.join('\n'));
    expect(summary(lines.join('\n'))).toEqual(['Lan Phạm|01||2 a12/Đen/L; 2 t01', 'Hoa Lê|02||1 t01']);
    expect(skipped).toEqual(['Mèo Con: xinh quá chị ơi', 'Bích Ngọc: A12 còn size M không']);
    // Lan wrote first, but Hoa asked for T01 before her.
    expect(drafts[1]!.lines[0]!.claims[0]!.at).toBeLessThan(drafts[0].lines[1]!.claims[0]!.at);
  });

  it('are gathered by phone where nobody is named', () => {
    expect(summary('0900000001 T01\n0900000002 A12 be M\n0900000001 1 túi tote')).toEqual([
      '|01||1 t01; 1 tui',
      '|02||1 a12/Be/M',
    ]);
  });
});

describe('what is said twice or only in passing', () => {
  const an = (goods) => `An: ${goods} 0935111222 5 Lê Lợi, Bến Nghé, Q1`;
  const ba = 'Bé Ba: 1 túi tote 0936111222 6 Lê Lợi, Bến Nghé, Q1';

  it.each([
    ['1 T01', '1 t01'],
    ['chốt 1 T01 nha shop', '1 t01?'],
    ['2 túi tote', '1 t01; 2 tui'],
  ])('gathers a second comment (%s) to the same address', (again, goods) => {
    const { drafts } = paste([an('1 T01'), ba, an(again)].join('\n'));
    expect(drafts.map((draft) => [goodsOf(draft), draft.address.street, draft.note])).toEqual([
      [goods, '5 Lê Lợi', ''],
      ['1 tui', '6 Lê Lợi', ''],
    ]);
  });

  it.each(['sđt nhầm, số đúng là 0907654321', 'thêm 1 túi tote nữa'])(
    'keeps “%s” out of the note',
    (text) => {
      expect(read(`${ORDER}\n${text}\ngiao giờ hành chính`).note).toBe('giao giờ hành chính');
    },
  );
});
