import { DEVELOPMENT } from '@test/chat/development';
import { fullDirectory } from '@test/chat/publicData';
import { goodsOf, paste, read } from '@test/chat/read';
import { product } from '@test/chat/shop';
import { publicData } from '@test/support/publicData';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PROVINCES } from '../addresses/provinces';
import { decimalSchema } from '../input';
import { Refusal } from '../refusal';
import { MAX_BUYERS, MAX_CHAT_LENGTH } from './buyers';
import { MAX_PASTE_LENGTH, productHints } from './parse';

const LAN = 'Chị Lan 0901 234 567, 12 Lê Lợi, P. Bến Nghé, Q1, HCM. 2 áo thun đen size M';

it('reads a whole order with an old address', () => {
  expect(read(LAN)).toMatchObject({
    name: 'Lan',
    phone: '+84901234567',
    address: {
      street: '12 Lê Lợi',
      ward: 'Phường Sài Gòn',
      province: 'Hồ Chí Minh',
      former: 'P. Bến Nghé, Q1',
    },
    wardChoices: [],
    lines: [{ text: '2 áo thun đen size M', quantity: '2', variantId: 'thun/Đen/M', unsure: false }],
    shipping: null,
    deposit: null,
    note: '',
    unsure: [],
  });
});

it('reads the same whatever the form of its accents, spaces and line ends', () => {
  const odd = `\ufeff${LAN.normalize('NFD').replaceAll(' ', '\u00a0')}\r\n\r\n`;
  expect(read(odd)).toEqual(read(LAN));
});

it('keeps unknown goods, requests and a second phone in the note', () => {
  const draft = read(`Shop ơi\n${LAN}\n3 nón lá\nGọi trước khi giao\n0912 345 678`);
  expect(draft.note).toBe('3 nón lá\nGọi trước khi giao\n0912 345 678');
  expect(draft.unsure).toEqual(['phone', 'lines']);
});

it.each(['kg', 'measure'])('doubts goods sold by %s when no amount is written', (unit) => {
  const products = [product('lua', 'Vải lụa', {}, unit)];
  expect(goodsOf(read('0901 234 567\nlấy vải lụa', { products }))).toMatch(/^1 lua.*\?$/);
});

it('reads a plain address in another country', () => {
  expect(
    read('Name: Jo Smith\n020 7946 0958\nAddress: 4 High Street, Leeds', { country: 'GB' }),
  ).toMatchObject({
    name: 'Jo Smith',
    phone: '+442079460958',
    address: { street: '4 High Street, Leeds', ward: '', province: '' },
  });
});

it('gives folded words, codes and stems as hints', () => {
  expect(productHints('2 Áo ĐEN, áo M THUN-02 A12')).toEqual({
    words: ['ao', 'den', 'thun', 'a12', 'thun02'],
    stems: ['a12'],
  });
});

it.each([
  ['a'.repeat(MAX_CHAT_LENGTH + 1), 'message', 'tooLong', MAX_CHAT_LENGTH],
  ['a\n\n'.repeat(MAX_PASTE_LENGTH), 'message', 'tooLong', MAX_PASTE_LENGTH],
  [
    Array.from({ length: MAX_BUYERS + 1 }, (_, at) => `${900_000_000 + at} T01`.replace(/^/, '0')).join('\n'),
    'buyers',
    'tooMany',
    MAX_BUYERS,
  ],
])('refuses a paste past its limits (%#)', (text, field, problem, limit) => {
  expect(() => paste(text)).toThrow(new Refusal('invalid', { field, problem, limit }));
});

it('survives any text', () => {
  const extra = [
    '\n',
    '\n\n',
    'đổi',
    'sang',
    'bỏ',
    'ko lấy',
    'thêm',
    'mỗi',
    'ship',
    'ck',
    '30k',
    'Lan:',
    '[10:30]',
    'A12',
    '0',
  ];
  const word = fc.oneof(
    fc.constantFrom(...DEVELOPMENT.flatMap(([text]) => text.split(' '))),
    fc.constantFrom(...extra, 'áo thun', 'đen', 'M', '2'),
  );
  const texts = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 200 }),
    fc.array(word, { maxLength: 60, size: 'max' }).map((words) => words.join(' ')),
  );
  const found = { phones: 0, provinces: 0, lines: 0 };
  const isSound = (text: string) => {
    for (const { phone, address, lines, shipping, deposit } of paste(text).drafts) {
      expect(phone).toMatch(/^(\+\d+)?$/);
      expect(['', ...PROVINCES]).toContain(address.province);
      for (const amount of [shipping, deposit]) expect(amount ?? '0').toMatch(/^\d+$/);
      for (const { quantity } of lines) expect(Number(decimalSchema.parse(quantity))).toBeGreaterThan(0);
      found.phones += Number(phone !== '');
      found.provinces += Number(address.province !== '');
      found.lines += lines.length;
    }
  };
  fc.assert(fc.property(texts, isSound), { seed: 2025, numRuns: 500 });
  // The checks above hold for a parser that finds nothing.
  for (const [field, count] of Object.entries(found)) expect(count, `${field} found`).toBeGreaterThan(20);
  for (const piece of [
    '0',
    '0 ',
    'p1 q1 ',
    'xã tân phú ',
    'áo thun đen ',
    'hcm ',
    'chị ',
    'ngõ 1\n',
    '\n',
    'đổi áo thun ',
    'ck ',
  ])
    isSound(piece.repeat(MAX_CHAT_LENGTH).slice(0, MAX_CHAT_LENGTH));
});

describe.skipIf(!publicData)('with ward files loaded', () => {
  it('offers the parts of a split ward and picks neither', () => {
    const draft = read('8 Trần Thái Tông, Dịch Vọng Hậu, Cầu Giấy, Hà Nội', { directory: fullDirectory() });
    expect(draft.address).toMatchObject({ street: '8 Trần Thái Tông', ward: '', province: 'Hà Nội' });
    expect(draft.wardChoices.map(({ name }) => name)).toEqual(['Phường Nghĩa Đô', 'Phường Cầu Giấy']);
    expect(draft.unsure).toContain('ward');
  });

  it('never silently misreads an address of the directory written in full', () => {
    const directory = fullDirectory();
    const written = [
      ...directory.wards.map((ward) => ({ text: `${ward.name}, ${ward.province}`, becomes: [ward] })),
      ...directory.former
        .filter(({ name }) => name)
        .map(({ name, district, province, becomes }) => ({
          text: `${name}, ${district}, ${province}`,
          becomes,
        })),
    ];
    const sample = written.filter((_, at) => at % 7 === 0);
    const wrong = sample
      .map(({ text, becomes }) => ({
        text,
        becomes,
        draft: read(`12 Lê Lợi, ${text}`, { directory, products: [] }),
      }))
      .filter(({ becomes, draft }) => draft.address.ward !== (becomes.length === 1 ? becomes[0]?.name : ''));
    expect(wrong.filter(({ draft }) => !draft.unsure.includes('ward')).map(({ text }) => text)).toEqual([]);
    expect(wrong.length / sample.length).toBeLessThan(0.005);
  });
});
