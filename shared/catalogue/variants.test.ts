import { expect, test } from 'vitest';
import { blankVariant, combineVariants } from './variants';

let serial = 0;
const newId = () => `new-${(serial += 1)}`;
const variant = (id, values) => ({ ...blankVariant(id), values, price: '100' });

test('adding an attribute keeps the existing variants, and with them their stock', () => {
  const variants = combineVariants(
    [
      ['S', 'M'],
      ['Red', 'Blue'],
    ],
    [variant('s', ['S']), variant('m', ['M'])],
    new Set(['s', 'm']),
    newId,
  );
  expect(
    variants.map(({ id, values, price }) => [id.startsWith('new') ? 'new' : id, values.join(), price]),
  ).toEqual([
    ['s', 'S,Red', '100'],
    ['new', 'S,Blue', '100'],
    ['m', 'M,Red', '100'],
    ['new', 'M,Blue', '100'],
  ]);
});

test('a value that goes archives its saved variant and drops an unsaved one', () => {
  const variants = combineVariants(
    [['S']],
    [variant('s', ['S']), variant('m', ['M']), variant('l', ['L'])],
    new Set(['s', 'm']),
    newId,
  );
  expect(variants.map(({ id, archived }) => [id, archived])).toEqual([
    ['s', false],
    ['m', true],
  ]);
});

test('too many combinations are refused before any is made', () => {
  const many = Array.from({ length: 100 }, (_, index) => String(index));
  expect(() => combineVariants([many, many, many, many, many], [], new Set(), newId)).toThrow('tooMany');
});
