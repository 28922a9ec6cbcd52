import { MAX_AMOUNT, type Minor, dec, decimalsOf, toMinor } from '../money/money';
import { parsePrice } from '../money/parse';
import { bareNumber, fromExponent } from '../sheets/bareNumber';

/** Null unless the cell has exactly one reading, in whole minor units of the currency. */
export function readAmount(cell: string, currency: string): Minor | null {
  const text = bareNumber(cell, currency);
  if (text === null) return null;
  // Excel shows 432,000 as 4.3E+05 in a narrow column, so an exponent counts only if no whole digit is missing.
  const [, decimals = '', exponent = 0] = /[.,](\d+)e\+?(\d+)$/i.exec(cell) ?? [];
  const exact = decimals !== '' && decimals.length >= Number(exponent) ? fromExponent(cell) : null;
  // A statement's locale is unknown, so the Vietnamese and English readings must agree.
  const major = exact ?? parsePrice(text, currency, 'vi');
  if (major === null || major !== (exact ?? parsePrice(text, currency, 'en'))) return null;
  const minor = dec(major).times(10 ** decimalsOf(currency));
  return minor.isInteger() && minor.abs().lte(MAX_AMOUNT) ? toMinor(major, currency) : null;
}
