import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDate } from './importing/dates';
import { numberReaders } from './importing/numbers';
import { parseNumber, parsePrice } from './money/parse';
import { parseDay } from './time/days';

const SEEDED = { seed: 8, numRuns: 3000 };

/** Text made of the pieces that a parser looks for, which reaches further into it than noise does. */
const textOf = (pieces: string) =>
  fc
    .array(
      fc.oneof(
        { weight: 4, arbitrary: fc.constantFrom(...pieces.split('|')) },
        fc.nat(40).map(String),
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
      { maxLength: 9 },
    )
    .map((parts) => parts.join(''));

test('any text is an amount or is not, and never throws', () => {
  fc.assert(
    fc.property(
      textOf('.|,|000|125|0|-| |đ|$|e|E+|k|(|)|\u00a0|１|999999999999'),
      fc.constantFrom('VND', 'USD', 'KWD'),
      (text, currency) => {
        const [fromSheet] = numberReaders([{ cells: [text], isMoney: true }], currency, '.');
        for (const value of [
          parseNumber(text),
          parsePrice(text, currency, 'vi'),
          parsePrice(text, currency, 'en'),
          fromSheet(text),
        ])
          expect(value ?? '0').toMatch(/^-?\d+(\.\d+)?$/);
      },
    ),
    SEEDED,
  );
});

test('any text is a real day or is not, and never throws', () => {
  fc.assert(
    fc.property(
      textOf('/|-|.|:| |T|Z|+07:00|2026|31/12/|2026-02-|02|29|24:00|12:30|pm|Mar|46374|0000'),
      fc.boolean(),
      (text, isDayFirst) => {
        for (const day of [parseDay(text), readDate(text, isDayFirst, 'America/New_York')?.day].filter(
          Boolean,
        ))
          expect(new Date(`${day}T00:00Z`).toISOString().slice(0, 10)).toBe(day);
      },
    ),
    SEEDED,
  );
});
