import { DEVELOPMENT } from '@test/chat/development';
import { fullDirectory } from '@test/chat/publicData';
import { report } from '@test/chat/report';
import { PRODUCTS } from '@test/chat/shop';
import { publicData } from '@test/support/publicData';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Directory, EMPTY_DIRECTORY } from '../addresses/directory';
import { PROVINCES } from '../addresses/provinces';
import { decimalSchema } from '../input';
import { Refusal } from '../refusal';
import { MAX_CHAT_LENGTH, parseChat, productHints } from './parse';

const LAN = 'Chị Lan 0901 234 567, 12 Lê Lợi, P. Bến Nghé, Q1, HCM. 2 áo thun đen size M';

function parse(text: string, directory = EMPTY_DIRECTORY) {
  return parseChat(text, { directory, products: PRODUCTS, country: 'VN' });
}

function slowestOfAnything(directory: Directory): number {
  const word = fc.constantFrom(...DEVELOPMENT.flatMap(([text]) => text.split(' ')));
  const texts = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 200 }),
    fc.array(word, { maxLength: 60, size: 'max' }).map((words) => words.join(' ')),
  );
  const found = { phones: 0, provinces: 0, lines: 0 };
  const isSound = (text: string) => {
    const { phone, address, lines } = parse(text.slice(0, MAX_CHAT_LENGTH), directory);
    expect(phone).toMatch(/^(\+\d+)?$/);
    expect(['', ...PROVINCES]).toContain(address.province);
    for (const { quantity } of lines) expect(Number(decimalSchema.parse(quantity))).toBeGreaterThan(0);
    found.phones += Number(phone !== '');
    found.provinces += Number(address.province !== '');
    found.lines += lines.length;
  };
  fc.assert(fc.property(texts, isSound), { seed: 2025, numRuns: 500 });
  // The checks above hold for a parser that finds nothing.
  for (const [field, count] of Object.entries(found)) expect(count, `${field} found`).toBeGreaterThan(20);
  const pieces = ['0', '0 ', 'p1 q1 ', 'xã tân phú ', 'áo thun đen ', 'hcm ', 'chị ', 'ngõ 1\n', '\n', 'ﷺ'];
  const times = pieces.map((piece) => {
    const started = performance.now();
    isSound(piece.repeat(MAX_CHAT_LENGTH));
    return performance.now() - started;
  });
  return Math.max(...times);
}

describe.skipIf(!publicData)('with the ward files', () => {
  let directory: Directory;
  beforeAll(() => {
    directory = fullDirectory();
  });

  it('reads a whole order with an old address', () => {
    expect(parse(LAN, directory)).toEqual({
      name: 'Lan',
      phone: '+84901234567',
      address: { street: '12 Lê Lợi', ward: 'Phường Sài Gòn', province: 'Hồ Chí Minh' },
      wardChoices: [],
      lines: [
        {
          text: '2 áo thun đen size M',
          quantity: '2',
          productId: 'thun',
          variantId: 'thun/Đen/M',
          unsure: false,
        },
      ],
      note: '',
      unsure: [],
    });
  });

  it('marks a ward that has neither marker nor province', () => {
    const draft = parse('ship cho minh ve 5 xuan thuy thao dien thu duc sdt +84 912.345.678', directory);
    expect(draft).toMatchObject({
      name: '',
      phone: '+84912345678',
      address: { street: '5 xuan thuy', ward: 'Phường An Khánh', province: 'Hồ Chí Minh' },
    });
    expect(draft.unsure).toContain('ward');
  });

  it('offers the parts of a split ward and picks neither', () => {
    const draft = parse('8 Trần Thái Tông, Dịch Vọng Hậu, Cầu Giấy, Hà Nội', directory);
    expect(draft.address).toEqual({ street: '8 Trần Thái Tông', ward: '', province: 'Hà Nội' });
    expect(draft.wardChoices.map(({ name }) => name)).toEqual(['Phường Nghĩa Đô', 'Phường Cầu Giấy']);
    expect(draft.unsure).toContain('ward');
  });

  it('offers the wards of a district that is given alone', () => {
    const draft = parse('12 Lê Lợi, Q1', directory);
    expect(draft.address).toEqual({ street: '12 Lê Lợi, Q1', ward: '', province: 'Hồ Chí Minh' });
    expect(draft.wardChoices.map(({ name }) => name)).toContain('Phường Bến Thành');
  });

  it('never silently misreads an address of the directory written in full', () => {
    const written = [
      ...directory.wards.map((ward) => ({ text: `${ward.name}, ${ward.province}`, becomes: [ward] })),
      ...directory.former
        .filter(({ name }) => name)
        .map(({ name, district, province, becomes }) => ({
          text: `${name}, ${district}, ${province}`,
          becomes,
        })),
    ];
    const started = performance.now();
    const wrong = written
      .map(({ text, becomes }) => ({ text, becomes, draft: parse(`12 Lê Lợi, ${text}`, directory) }))
      .filter(({ becomes, draft }) => draft.address.ward !== (becomes.length === 1 ? becomes[0]?.name : ''));
    const each = ((performance.now() - started) / written.length).toFixed(2);
    report(`Directory: ${wrong.length} of ${written.length} misread, ${each} ms each\n`);
    expect(wrong.filter(({ draft }) => !draft.unsure.includes('ward')).map(({ text }) => text)).toEqual([]);
    expect(wrong.length / written.length).toBeLessThan(0.005);
  }, 120_000);

  it('survives any text', () => {
    expect(slowestOfAnything(directory)).toBeLessThan(3000);
  }, 60_000);
});

describe('with no directory', () => {
  it('reads an old address by its markers, keeps the district and marks the ward', () => {
    expect(parse(LAN)).toMatchObject({
      address: { street: '12 Lê Lợi', ward: 'Phường Bến Nghé, Quận 1', province: 'Hồ Chí Minh' },
      unsure: ['ward'],
    });
  });

  it('reads a new address and a merged province', () => {
    expect(parse('thôn 2 xã Tân Lập tỉnh Bình Thuận').address).toEqual({
      street: 'thôn 2',
      ward: 'Xã Tân Lập',
      province: 'Lâm Đồng',
    });
  });

  it('keeps an address without markers as free text', () => {
    const draft = parse('8 Trần Thái Tông, Dịch Vọng Hậu, Cầu Giấy, Hà Nội');
    expect(draft.address).toEqual({
      street: '8 Trần Thái Tông, Dịch Vọng Hậu, Cầu Giấy',
      ward: '',
      province: 'Hà Nội',
    });
    expect(draft.unsure).toContain('ward');
  });

  it('reads a plain address in another country', () => {
    const text = 'Name: Jo Smith\n020 7946 0958\nAddress: 4 High Street, Leeds';
    expect(parseChat(text, { directory: EMPTY_DIRECTORY, products: [], country: 'GB' })).toMatchObject({
      name: 'Jo Smith',
      phone: '+442079460958',
      address: { street: '4 High Street, Leeds', ward: '', province: '' },
    });
  });

  it('survives any text', () => {
    expect(slowestOfAnything(EMPTY_DIRECTORY)).toBeLessThan(3000);
  }, 60_000);
});

describe('lines and the note', () => {
  it.each([
    ['2 áo thun đen', '2', null, true],
    ['2 áo thun đen size XXL', '2', null, true],
    ['2 áo thun đến M', '2', null, true],
    ['túi tote', '1', 'tui', true],
    ['không lấy 2 túi tote', '2', 'tui', true],
    ['2kg túi tote', '1', 'tui', true],
    ['3 lạng cà phê rang xay', '0.3', 'cafe', false],
    ['2 ký rưỡi xoài', '2.5', 'xoai', false],
    ['thun-02 x3', '3', 'thun/Đen/M', false],
  ])('reads %s', (text, quantity, variantId, unsure) => {
    expect(parse(text).lines).toMatchObject([{ quantity, variantId, unsure }]);
  });

  it('leaves archived products out', () => {
    const products = PRODUCTS.map((product) => ({ ...product, archived: true }));
    expect(parseChat('2 túi tote', { directory: EMPTY_DIRECTORY, products, country: 'VN' })).toMatchObject({
      lines: [],
      note: '2 túi tote',
    });
  });

  it('keeps unknown goods, requests and a second phone in the note', () => {
    const draft = parse(`Shop ơi\n${LAN}\n3 nón lá\nGọi trước khi giao\n0912 345 678`);
    expect(draft.note).toBe('3 nón lá\nGọi trước khi giao\n0912 345 678');
    expect(draft.unsure).toEqual(['phone', 'ward', 'lines']);
  });

  it('gives folded words and codes as hints', () => {
    expect(productHints('2 Áo ĐEN, áo M THUN-02')).toEqual(['ao', 'den', 'thun', 'thun02']);
  });

  it('refuses a message that is too long', () => {
    expect(() => parse('a'.repeat(MAX_CHAT_LENGTH + 1))).toThrow(
      new Refusal('invalid', { field: 'message', problem: 'tooLong', limit: MAX_CHAT_LENGTH }),
    );
  });
});
