import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JOURNAL_VERSION, seal, unseal } from './entry';
import { afterErasures, erasedLine } from './erasure';
import { writeIn } from './line';

const fields = { customers: ['name', 'phones'], orders: ['customer', 'delivery.recipient'] };
/** Text that looks like the parts of a line. */
const text = fc
  .array(
    fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom(',"personal":[', ',"digests":[', ',{"table":"', ']}', '\n', '\\'),
    ),
  )
  .map((parts) => parts.join(''));

const entryOf = (names, version = JOURNAL_VERSION) => ({
  version,
  sequence: 1,
  previous: '',
  commandId: 'c',
  till: 't',
  at: '',
  actor: { type: 'admin' },
  command: 'test',
  writes: [
    {
      table: 'customers',
      put: names.map((name, at) => ({ id: `c${at}`, name, phones: [`+84${name}`] })),
      remove: [],
    },
    {
      table: 'orders',
      put: [{ id: 'o', total: 5000, customer: { id: 'c0', name: names[0] }, delivery: null }],
      remove: [],
    },
  ],
});
const erasureOf = (customer) => ({
  id: customer,
  till: 't',
  sequence: 9,
  customers: [customer],
  subjects: [],
  searched: { t: 8 },
  fields,
  resealed: [],
});

test('any text comes back from beside its entry, and erasures in any order leave the same line with the same hash', () => {
  fc.assert(
    fc.property(fc.array(text, { minLength: 3, maxLength: 5 }), fc.boolean(), (names, isOld) => {
      const entry = entryOf(names, isOld ? 2 : JOURNAL_VERSION);
      const { line, hash } = seal(entry, isOld ? {} : fields);
      expect(unseal(line).entry.writes).toEqual(entry.writes);
      expect(JSON.parse(writeIn(line, 'orders')).put[0].total).toBe(5000);
      const [first, second] = [erasureOf('c0'), erasureOf('c1')];
      const erased = erasedLine(erasedLine(line, [first]), [second]);
      expect([erasedLine(line, [second, first]), erasedLine(erased, [first])]).toEqual([erased, erased]);
      const { entry: left, hash: still, resealed } = unseal(erased);
      expect([still, resealed !== undefined]).toEqual([hash, isOld]);
      expect(left.writes).toEqual(afterErasures(entry, [first, second]).writes);
      expect(left.writes[0].put.map(({ phones }) => phones.length).slice(0, 3)).toEqual([0, 0, 1]);
      expect(JSON.parse(writeIn(erased, 'orders')).put).toHaveLength(1);
    }),
    { seed: 18, numRuns: 150 },
  );
});

test('details beside an entry cannot be changed, swapped or left out without a trace', () => {
  const { line } = seal(entryOf(['Lan', 'Mai']), fields);
  const { personal, ...rest } = JSON.parse(line);
  const changed = [
    line.replace('Mai', 'Hoa'),
    ...[personal.toReversed(), personal.slice(1), undefined].map((other) =>
      JSON.stringify({ ...rest, personal: other }),
    ),
  ];
  expect(JSON.stringify(rest)).not.toMatch(/Lan|Mai/);
  expect([unseal(JSON.stringify({ ...rest, personal })) !== null, changed.map(unseal)]).toEqual([
    true,
    [null, null, null, null],
  ]);
});

test('what a till writes after it has seen an erasure is left alone', () => {
  const { line } = seal({ ...entryOf(['Lan']), till: 'other', seen: { t: 9 } }, fields);
  expect(erasedLine(line, [erasureOf('c0')])).toBe(line);
});
