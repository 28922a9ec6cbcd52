import type { CountryCode } from 'libphonenumber-js';
import { parsePhone } from '../customers/phone';
import {
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  type Reading,
  runsOn,
  type Span,
  take,
  textOf,
} from './message';
import { BANK_WORDS, PHONE_CORRECTIONS, PHONE_LABELS } from './vocabulary';

const OTHER_NUMBERS = phrases(
  'stk, tk, tài khoản, số tk, mã đơn, mã vận đơn, mst, hotline, tổng đài, cskh, sđt shop, số shop, zalo shop',
);
const LINKS = phrases('số, là, của shop, shop, bên em');
const FORMER_LABELS = phrases('số cũ, sđt cũ');
/** Phrases that say whose number follows, from the lowest priority to the highest. */
const ROLES = [
  {
    rank: 1,
    words: phrases(
      'sđt mình, số mình, sđt em, số em, sđt của mình, người gửi, ng gửi, người đặt, số phụ, hoặc',
    ),
  },
  {
    rank: 3,
    words: phrases('người nhận, ng nhận, nhận hàng, sđt nhận, gửi cho, giao cho, ship cho, gửi tặng'),
  },
  { rank: 4, words: PHONE_CORRECTIONS },
];
const PLAIN_RANK = 2;
const CORRECTED_RANK = 4;
const ROLE_REACH = 14;
const FEWEST_DIGITS = 8;
const MAX_DIGITS = 15;

interface Found extends Span {
  e164: string;
  doubtful: boolean;
}

/** The phone numbers in a message, without bank accounts, hotlines and the shop's own numbers. */
export function phonesIn(message: Message, country: CountryCode, ownNumbers: readonly string[]): Found[] {
  const found: Found[] = [];
  for (let at = 0; at < message.tokens.length; at++) {
    const phone = phoneAt(message, at, country);
    if (!phone) continue;
    const isOwn = ownNumbers.some((own) => parsePhone(own, country) === phone.e164);
    if (!isOwn && !isOtherNumber(message, phone)) found.push(phone);
    at = phone.to - 1;
  }
  return found;
}

/** Ranks a number by the nearest words before it that say whose it is. */
function rankOf(message: Message, { from, doubtful }: Found, earliest: number): number {
  if (doubtful) return 0;
  for (let at = from; at > Math.max(earliest, from - ROLE_REACH); at--) {
    const role = ROLES.findLast(({ words }) => phraseBefore(message, at, words) > 0);
    // "ship cho mình" names no other recipient.
    if (
      role &&
      !(message.tokens[at - 1]?.key === 'cho' && /^(minh|em|e|m|toi)$/.test(message.tokens[at]?.key ?? ''))
    )
      return role.rank;
  }
  return PLAIN_RANK;
}

/** Takes the number that the courier should call. Any others are returned as typed, for the note. */
export function takePhone(
  message: Message,
  country: CountryCode,
  ownNumbers: readonly string[],
): Reading & { others: string[] } {
  const all = phonesIn(message, country, ownNumbers);
  const found = all.map((phone, at) => ({ ...phone, rank: rankOf(message, phone, all[at - 1]?.to ?? 0) }));
  const top = Math.max(...found.map(({ rank }) => rank));
  const best = found.filter(({ rank }) => rank === top).at(top === CORRECTED_RANK ? -1 : 0);
  if (!best) return { value: '', unsure: true, others: [] };

  const phones = found.filter((phone) => phone === best || !phone.doubtful);
  for (const { from, to } of phones)
    take(message, { from: from - phraseBefore(message, from, PHONE_LABELS), to });
  const others = phones.filter(({ e164 }) => e164 !== best.e164);
  const isCorrected = top === CORRECTED_RANK && others.length > 0;
  return {
    value: best.e164,
    unsure: best.doubtful || isCorrected || others.some(({ rank }) => rank === top),
    others: isCorrected ? [] : others.map((span) => textOf(message, span)),
  };
}

/** A bank account number often looks like a phone number. It is recognised by a label or bank name beside it. */
function isOtherNumber(message: Message, { from, to }: Span): boolean {
  const start = from - phraseBefore(message, from, LINKS);
  if (/[,;\n]/.test(message.tokens[from]?.gap ?? '') && !message.tokens[from]?.gap.includes(':'))
    return isBeforeBank(message, to);
  if (
    [from, start].some((at) =>
      [OTHER_NUMBERS, BANK_WORDS].some((known) => phraseBefore(message, at, known) > 0),
    )
  )
    return true;
  return phraseBefore(message, from, PHONE_LABELS) === 0 && isBeforeBank(message, to);
}

function isBeforeBank(message: Message, at: number): boolean {
  const isNext = runsOn(message, at) || /^ ?[(-] ?$/.test(message.tokens[at]?.gap ?? '');
  // In "0901 234 567 Vietcombank Tower, 5 Mê Linh" the bank is a building.
  return (
    isNext &&
    phraseAt(message, at, BANK_WORDS) > 0 &&
    !/^(tower|building|chi)$/.test(message.tokens[at + 1]?.key ?? '')
  );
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
    // A house number and the digits after it must not be read as a phone number without its leading zero.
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
