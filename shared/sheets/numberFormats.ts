import { dec } from '../money/money';

const DAY_SECONDS = 86_400;
const DAYS_FROM_1900_TO_1970 = 25_569;
const DAYS_FROM_1900_TO_1904 = 1_462;
const DAYS_FROM_1900_TO_10000 = 2_958_466;
const EXCEL_PRECISION = 15;

/** A number as the readers of sheets expect it: a date with the year first, a percentage with its sign, or a plain decimal. */
export function numberText(value: number, format: string, from1904: boolean): string {
  if (!Number.isFinite(value)) return '#NUM!';
  // A code this long has lost its last digits. Exponent form lets the importers detect that.
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential().toUpperCase();
  const tokens = format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '').split(';')[0] ?? '';
  const days = value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const isMoment = /[dyhms]/i.test(tokens) && !/[#?]|(?<!s\.0{0,2})0/i.test(tokens);
  if (isMoment && days >= 0 && days < DAYS_FROM_1900_TO_10000) {
    const moment = new Date(Math.round((days - DAYS_FROM_1900_TO_1970) * DAY_SECONDS) * 1000).toISOString();
    if (!/[dy]|mmm/i.test(tokens)) return moment.slice(11, 19);
    return moment.slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
  }
  // Digits past Excel's own precision are binary noise: 19.99 is stored as 19.989999999999998.
  const text = Number.isInteger(value)
    ? String(value)
    : dec(value).toSignificantDigits(EXCEL_PRECISION).toFixed();
  if (tokens.includes('%')) return `${dec(text).times(100).toFixed()}%`;
  // Phone numbers and barcodes are often numbers whose leading zeros exist only in the format.
  return /^0{2,30}$/.test(tokens) && /^\d+$/.test(text) ? text.padStart(tokens.length, '0') : text;
}
