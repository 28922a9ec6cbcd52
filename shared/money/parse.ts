import type { Language } from '../shop/shop';
import { dec, decimalsOf } from './money';

const MAX_TYPED_LENGTH = 40;

function read(text: string, isGroupMark: (mark: string) => boolean): string | null {
  const match = /^(-?)([\d.,]*\d[.,]?)$/.exec(text);
  if (!match) return null;
  const [, sign = '', body = ''] = match;
  const marks = body.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  if (last === undefined) return dec(sign + body).toFixed();

  const couldBeGrouped = /^[1-9]\d{0,2}[.,]\d{3}$/.test(body);
  const onlyGroups =
    marks.length > 1 ? marks.every((mark) => mark === last) : couldBeGrouped && isGroupMark(last);
  const split = onlyGroups ? body.length : body.lastIndexOf(last);
  const whole = body.slice(0, split);
  if (!/^(\d*|\d{1,3}(\.\d{3})+|\d{1,3}(,\d{3})+)$/.test(whole)) return null;
  return dec(`${sign}0${whole.replace(/[.,]/g, '')}.${body.slice(split + 1)}0`).toFixed();
}

/** Reads a typed quantity or percentage. A lone mark is always the decimal point: 1.250 kg is 1.25. */
export function parseNumber(typed: string): string | null {
  return typed.length > MAX_TYPED_LENGTH ? null : read(typed.replace(/\s/g, ''), () => false);
}

/**
 * Reads a typed price in major units: `125.000`, `125,000 đ`, `125k` and `1,234.50` all work.
 * `1.234` is a thousand where the currency has no decimals; otherwise the language decides.
 */
export function parsePrice(typed: string, currency: string, language: Language): string | null {
  if (typed.length > MAX_TYPED_LENGTH) return null;
  const text = typed
    .toLowerCase()
    .replaceAll(currency.toLowerCase(), '')
    .replace(/vnđ|[\s\p{Sc}đ]/gu, '');
  const groupMark = language === 'vi' ? '.' : ',';
  const isGroupMark = (mark: string): boolean => decimalsOf(currency) === 0 || mark === groupMark;
  if (!text.endsWith('k')) return read(text, isGroupMark);
  const thousands = read(text.slice(0, -1), isGroupMark);
  return thousands === null ? null : dec(thousands).times(1000).toFixed();
}
