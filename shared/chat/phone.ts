import type { CountryCode } from 'libphonenumber-js';
import { parsePhone } from '../customers/phone';
import { type Message, phraseBefore, phrases, type Reading, type Span, take, textOf } from './message';
import { PHONE_LABELS } from './vocabulary';

const ACCOUNT_LABELS = phrases('stk, tk, tài khoản, mã đơn, mã vận đơn, mst');
const FORMER_LABELS = phrases('số cũ, sđt cũ');
const FEWEST_DIGITS = 8;
const MAX_DIGITS = 15;

interface Found extends Span {
  e164: string;
  doubtful: boolean;
}

/** Takes the first phone number. Any others are returned as typed, for the note. */
export function takePhone(message: Message, country: CountryCode): Reading & { others: string[] } {
  const found: Found[] = [];
  for (let at = 0; at < message.tokens.length; at++) {
    const phone = isAccountNumber(message, at) ? null : phoneAt(message, at, country);
    if (!phone) continue;
    found.push(phone);
    at = phone.to - 1;
  }
  const first = found.find(({ doubtful }) => !doubtful) ?? found[0];
  if (!first) return { value: '', unsure: true, others: [] };

  const phones = found.filter((phone) => phone === first || !phone.doubtful);
  for (const { from, to } of phones)
    take(message, { from: from - phraseBefore(message, from, PHONE_LABELS), to });
  const others = phones.filter(({ e164 }) => e164 !== first.e164).map((span) => textOf(message, span));
  return { value: first.e164, unsure: first.doubtful || others.length > 0, others };
}

function phoneAt(message: Message, from: number, country: CountryCode): Found | null {
  const plus = /\+[\s(]*$/.test(message.tokens[from]?.gap ?? '');
  let digits = '';
  for (let at = from; digits.length < MAX_DIGITS; at++) {
    const token = message.tokens[at];
    // The letter o is typed for zero to get past filters that hide phone numbers.
    if (!token || !/^(\d+|o{1,3})$/i.test(token.raw)) break;
    if (at > from && !/^[ ._()–-]{0,3}$/.test(token.gap)) break;
    digits += token.raw.replace(/o/gi, '0');
    if (digits.length < FEWEST_DIGITS) continue;

    const prefixed = country !== 'VN' || plus || /^(0|84)/.test(digits);
    // A house number and what follows it must not pass for a number that lost its zero.
    if (!prefixed && at > from) break;
    const e164 = (plus ? parsePhone(`+${digits}`, country) : null) ?? parsePhone(digits, country);
    if (e164 === null) continue;
    const doubtful = !prefixed || goesOn(message, at + 1) || phraseBefore(message, from, FORMER_LABELS) > 0;
    return { from, to: at + 1, e164, doubtful };
  }
  return null;
}

/** Whether more digits follow in the same pattern, as in "0901.234.567.8", which suggests a typing mistake. */
function goesOn({ tokens }: Message, at: number): boolean {
  const next = tokens[at];
  return next !== undefined && /^\d{1,3}$/.test(next.raw) && /^[.-]$/.test(next.gap);
}

function isAccountNumber(message: Message, at: number): boolean {
  return phraseBefore(message, at, ACCOUNT_LABELS) > 0;
}
