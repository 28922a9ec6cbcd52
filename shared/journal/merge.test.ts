import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changedFields, mergeEdit, stampOf } from './merge';

const start = { id: 'p', name: 'Tea', note: 'x', variants: ['s', 'm'].map((id) => ({ id, price: '1' })) };
const CHANGES = [
  (row, value) => ({ ...row, name: value }),
  (row, value) => ({ ...row, note: value > '5' ? value : undefined }),
  (row, value) => ({ ...row, variants: row.variants.with(0, { id: 's', price: value }) }),
  (row, value) => ({ ...row, variants: row.variants.with(1, { id: 'm', price: value }) }),
  (row, value) => ({ ...row, variants: [...row.variants, { id: `new${value}`, price: value }] }),
  () => null,
];

function editOf(change, value, clock, till) {
  const image = CHANGES[change](start, value);
  return { image, changed: image ? changedFields(start, image) : undefined, stamp: stampOf(clock, till) };
}

const merged = (edits) =>
  edits.reduce(mergeEdit, { row: start, stamps: { id: 'p', whole: stampOf(1, 'a'), fields: {} } }).row;

test('edits to different fields both stand, and the later wins one field', () => {
  expect(merged([editOf(2, '7', 9, 'a'), editOf(3, '8', 2, 'b'), editOf(2, '6', 5, 'c')])).toMatchObject({
    variants: [{ price: '7' }, { price: '8' }],
  });
});

test('edits made apart give the same row in any order', () => {
  const edits = fc
    .array(fc.tuple(fc.nat(CHANGES.length - 1), fc.nat(9), fc.integer({ min: 2, max: 5 })), {
      minLength: 2,
      maxLength: 5,
    })
    .map((all) =>
      all.map(([change, value, clock], till) => editOf(change, String(value), clock, String(till))),
    );
  fc.assert(
    fc.property(
      edits.chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length }))),
      ([one, other]) => {
        expect(merged(other)).toEqual(merged(one));
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});
