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

/** Noise must be both accepted and refused often, or a test of it says nothing about one of the two. */
function expectBothOutcomes(readings: (string | null)[][], atLeast: number) {
  expect(readings).toHaveLength(SEEDED.numRuns);
  for (const parser of readings[0].keys()) {
    const accepted = readings.filter((values) => values[parser] !== null).length;
    expect(accepted, `accepted by parser ${parser}`).toBeGreaterThanOrEqual(atLeast);
    expect(readings.length - accepted, `refused by parser ${parser}`).toBeGreaterThanOrEqual(atLeast);
  }
}

test('any text is an amount or is not, and never throws', () => {
  const readings = [];
  fc.assert(
    fc.property(
      textOf('.|,|000|125|0|-| |đ|$|e|E+|k|(|)|\u00a0|１|999999999999'),
      fc.constantFrom('VND', 'USD', 'KWD'),
      (text, currency) => {
        const [fromSheet] = numberReaders([{ cells: [text], isMoney: true }], currency, '.');
        const values = [
          parseNumber(text),
          parsePrice(text, currency, 'vi'),
          parsePrice(text, currency, 'en'),
          fromSheet(text),
        ];
        for (const value of values) expect(value ?? '0').toMatch(/^-?\d+(\.\d+)?$/);
        readings.push(values);
      },
    ),
    SEEDED,
  );
  expectBothOutcomes(readings, 100);
});

test('any amount is read back from the way that English or Vietnamese writes it', () => {
  fc.assert(
    fc.property(
      fc.noBias(fc.integer({ min: -1e11, max: 1e11 })),
      fc.constantFrom('en', 'vi'),
      (cents, language) => {
        const amount = cents / 100;
        const grouped = amount.toLocaleString(language, { minimumFractionDigits: 2 });
        const [fromSheet] = numberReaders([{ cells: [grouped], isMoney: true }], 'USD', null);
        expect([
          parseNumber(amount.toLocaleString(language, { useGrouping: false })),
          parsePrice(`${grouped} $`, 'USD', language),
          fromSheet(grouped),
        ]).toEqual(Array(3).fill(String(amount)));
      },
    ),
    SEEDED,
  );
});

test('any text is a real day or is not, and never throws', () => {
  const noise = textOf('/|-|.|:| |T|Z|+07:00|2026|31/12/|2026-02-|02|29|24:00|12:30|pm|Mar|46374|0000');
  // Noise alone almost never makes a date, so half of the texts have the shape of one.
  const dateLike = fc
    .tuple(fc.nat(32), fc.nat(13), fc.integer({ min: 1990, max: 2100 }), fc.oneof(fc.constant(''), noise))
    .map(([day, month, year, rest]) => `${day}/${month}/${year}${rest}`);
  const readings = [];
  fc.assert(
    fc.property(fc.oneof(noise, dateLike), fc.boolean(), (text, isDayFirst) => {
      const days = [parseDay(text), readDate(text, isDayFirst, 'America/New_York')?.day ?? null];
      for (const day of days.filter((read) => read !== null))
        expect(new Date(`${day}T00:00Z`).toISOString().slice(0, 10)).toBe(day);
      readings.push(days);
    }),
    SEEDED,
  );
  expectBothOutcomes(readings, 100);
});

test('any day is read back from the usual ways of writing it', () => {
  const dates = fc.date({ min: new Date('1990-01-01'), max: new Date('2099-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, fc.constantFrom('/', '.', '-'), (date, mark) => {
      const [day, month, year] = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear()];
      const iso = date.toISOString().slice(0, 10);
      expect([
        parseDay([day, month, year].join(mark)),
        readDate([day, month, year].join(mark), true, 'UTC')?.day,
        readDate([month, day, year].join(mark), false, 'UTC')?.day,
        readDate(date.toISOString(), true, 'UTC')?.day,
      ]).toEqual(Array(4).fill(iso));
    }),
    SEEDED,
  );
});
