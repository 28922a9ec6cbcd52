import { dec } from '../money/money';
import { attribute, elements } from './xml';

export type NumberFormat = { kind: 'date' | 'time' } | { kind: 'number'; digits: number };

const PLAIN: NumberFormat = { kind: 'number', digits: 0 };
const DAY_SECONDS = 86_400;
const DAYS_FROM_1900_TO_1970 = 25_569;
const DAYS_FROM_1900_TO_1904 = 1_462;
const DAYS_FROM_1900_TO_10000 = 2_958_466;
const EXCEL_PRECISION = 15;

function builtIn(id: number): NumberFormat {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(18, 21) || within(32, 33) || within(45, 47)) return { kind: 'time' };
  return within(14, 22) || within(27, 36) || within(50, 58) ? { kind: 'date' } : PLAIN;
}

function custom(code: string): NumberFormat {
  const tokens = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '').split(';')[0] ?? '';
  // Phone numbers and barcodes are often numbers whose leading zeros exist only in the format.
  if (/^0{2,30}$/.test(tokens)) return { kind: 'number', digits: tokens.length };
  if (/[#?]|(?<!s\.0{0,2})0/i.test(tokens)) return PLAIN;
  if (/[dy]|mmm/i.test(tokens)) return { kind: 'date' };
  return /[hms]/i.test(tokens) ? { kind: 'time' } : PLAIN;
}

/** A file's own definition wins: KiotViet gives prices the id 81, which is otherwise a Thai date. */
export function formatsOf(styles: unknown): NumberFormat[] {
  const defined = new Map(
    elements(styles, 'styleSheet', 'numFmts', 'numFmt').map((format) => [
      attribute(format, 'numFmtId'),
      custom(attribute(format, 'formatCode')),
    ]),
  );
  return elements(styles, 'styleSheet', 'cellXfs', 'xf')
    .map((style) => attribute(style, 'numFmtId'))
    .map((id) => defined.get(id) ?? builtIn(Number(id)));
}

export function numberText(stored: string, format: NumberFormat = PLAIN, from1904 = false): string {
  if (!/^[+-]?(\d{1,40}(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i.test(stored)) return stored;
  const days = Number(stored) + (from1904 ? DAYS_FROM_1900_TO_1904 : 0);
  if (format.kind !== 'number' && days >= 0 && days < DAYS_FROM_1900_TO_10000) {
    const seconds = Math.round((days - DAYS_FROM_1900_TO_1970) * DAY_SECONDS);
    const moment = new Date(seconds * 1000).toISOString();
    if (format.kind === 'time') return moment.slice(11, 19);
    return moment.slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
  }
  const value = dec(stored);
  // Digits past Excel's own precision are binary noise: 19.99 is stored as 19.989999999999998.
  const text = (value.isInteger() ? value : value.toSignificantDigits(EXCEL_PRECISION)).toFixed();
  return format.kind === 'number' && /^\d+$/.test(text) ? text.padStart(format.digits, '0') : text;
}
