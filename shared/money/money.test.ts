import { SEEDED, add } from '@test/support/money';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate } from './allocate';
import { numberFormats } from './format';
import { CURRENCIES, decimalsOf, roundToStep, toMajor, toMinor } from './money';
import { parseNumber, parsePrice } from './parse';
import { amountInWords } from './words';

test('currencies have their ISO 4217 decimals, and metals are not currencies', () => {
  expect(['VND', 'USD', 'KWD', 'IQD'].map(decimalsOf)).toEqual([0, 2, 3, 3]);
  expect(CURRENCIES).not.toContain('XAU');
});

test('halves round away from zero, where floats would not', () => {
  expect(['1.005', '-1.005', '-0.004'].map((major) => toMinor(major, 'USD'))).toEqual([101, -101, 0]);
  expect(toMajor(-5, 'KWD')).toBe('-0.005');
  expect([12_249, 12_250].map((amount) => roundToStep(amount, 500))).toEqual([12_000, 12_500]);
});

test('an amount past the limit is refused', () => {
  expect(() => toMinor('1e15', 'VND')).toThrow('amountTooLarge');
});

describe('allocate', () => {
  test('gives the odd unit to the largest remainder', () => {
    expect(allocate(5000, [16_000, 8000])).toEqual([3333, 1667]);
    expect(allocate(-100, [1, 1, 1])).toEqual([-34, -33, -33]);
  });

  test('parts add up, and each is within one unit of its share', () => {
    const weights = fc.array(fc.nat(1e9), { minLength: 1, maxLength: 20 }).filter((all) => add(all) > 0);
    fc.assert(
      fc.property(fc.integer({ min: -1e12, max: 1e12 }), weights, (amount, all) => {
        const parts = allocate(amount, all);
        expect(add(parts)).toBe(amount);
        for (const [index, part] of parts.entries()) {
          const error = BigInt(part) * BigInt(add(all)) - BigInt(amount) * BigInt(all[index]);
          expect(error < 0n ? -error : error).toBeLessThan(BigInt(add(all)));
        }
      }),
      SEEDED,
    );
  });
});

test.each([
  ['125.000', 'VND', 'en', '125000'],
  ['125,000 đ', 'VND', 'vi', '125000'],
  ['1.250.000 VNĐ', 'VND', 'vi', '1250000'],
  ['12,5k', 'VND', 'vi', '12500'],
  ['1,234.50', 'USD', 'vi', '1234.5'],
  ['1.234,50 €', 'EUR', 'en', '1234.5'],
  ['1.234', 'KWD', 'en', '1.234'],
  ['0.00101', 'EUR', 'vi', '0.00101'],
  ['12.34.5', 'USD', 'en', null],
  ['ten', 'USD', 'en', null],
])('the price %s in %s, typed in %s, is %s', (typed, currency, language, expected) => {
  expect(parsePrice(typed, currency, language)).toBe(expected);
});

test('a quantity never has thousands marks', () => {
  expect(['1.250', '0,375', '-3', '1e3'].map(parseNumber)).toEqual(['1.25', '0.375', '-3', null]);
});

test('every amount reads back as it is shown', () => {
  fc.assert(
    fc.property(
      fc.nat(1e12),
      fc.constantFrom('VND', 'USD', 'KWD'),
      fc.constantFrom('vi', 'en'),
      (amount, currency, language) => {
        expect(
          toMinor(parsePrice(numberFormats(currency, language).money(amount), currency, language), currency),
        ).toBe(amount);
      },
    ),
    SEEDED,
  );
});

test.each([
  [0, 'VND', 'vi', 'Không đồng'],
  [125_000, 'VND', 'vi', 'Một trăm hai mươi lăm nghìn đồng'],
  [1_021_005, 'VND', 'vi', 'Một triệu không trăm hai mươi mốt nghìn không trăm lẻ năm đồng'],
  [2_000_050_000, 'VND', 'vi', 'Hai tỷ không trăm năm mươi nghìn đồng'],
  [691_565, 'GBP', 'en', 'Six thousand nine hundred and fifteen British pounds and 65/100'],
])('%i %s in %s words', (amount, currency, language, words) => {
  expect(amountInWords(amount, currency, language)).toBe(words);
});
