import { dec } from '../money/money';
import type { Unit } from '../catalogue/product';
import {
  isFree,
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  runsOn,
  type Span,
  take,
  textOf,
} from './message';
import { DISTRICT_MARKERS, NUMBERED_PLACES, SMALL_TALK, UNITS, WARD_MARKERS } from './vocabulary';

export interface Quantity extends Span {
  amount: string;
  /** Kilograms per unit, when the quantity is a weight. */
  kilograms: string | null;
  /** It has an "x" or a label, so it is certainly a count. */
  isSigned?: boolean;
}

const SPELLED = Object.entries({
  một: '1',
  hai: '2',
  ba: '3',
  bốn: '4',
  năm: '5',
  sáu: '6',
  bảy: '7',
  tám: '8',
  chín: '9',
  mười: '10',
  nửa: '0.5',
}).map(([word, amount]) => ({ word: phrases(word), amount }));
const WEIGHTS = [
  { words: phrases('kg, ký, kí, cân, kilo'), kilograms: '1' },
  { words: phrases('lạng'), kilograms: '0.1' },
  { words: phrases('g, gr, gam, gram'), kilograms: '0.001' },
];
const TIMES = phrases('x, sl, số lượng, lấy');
const THOUSANDS = phrases('k, nghìn, ngàn');
const BODY = phrases('cao, nặng, chiều cao, cân nặng');
const HALF = phrases('rưỡi');
const LONGEST_QUANTITY = 5;

/** A number and its unit: "2", "hai cái", "1,5kg", "2x". */
export function quantityAt(message: Message, from: number): Quantity | null {
  const token = message.tokens[from];
  if (!token || !isFree(message, from)) return null;
  const numeric = isNumber(message, from);
  let amount = numeric ? token.key : SPELLED.find(({ word }) => phraseAt(message, from, word))?.amount;
  if (amount === undefined || amount.length > 4) return null;
  let to = from + 1;
  const fraction = message.tokens[to];
  if (
    numeric &&
    fraction &&
    isFree(message, to) &&
    /^[.,]$/.test(fraction.gap) &&
    /^\d{1,2}$/.test(fraction.raw)
  ) {
    amount += `.${fraction.raw}`;
    to++;
  }
  const weight = runsOn(message, to) ? WEIGHTS.find(({ words }) => phraseAt(message, to, words)) : undefined;
  if (weight || (runsOn(message, to) && (phraseAt(message, to, UNITS) || message.tokens[to]?.key === 'x')))
    to++;
  if (weight && phraseAt(message, to, HALF)) {
    amount = dec(amount).plus('0.5').toFixed();
    to++;
  }
  return dec(amount).isZero() ? null : { from, to, amount, kilograms: weight?.kilograms ?? null };
}

export function quantityBefore(message: Message, to: number): Quantity | null {
  if (message.tokens[to]?.pause !== 'none') return null;
  for (let from = to - LONGEST_QUANTITY; from < to; from++) {
    const quantity = quantityAt(message, from);
    if (quantity?.to !== to) continue;
    const ofPlace =
      runsOn(message, from) &&
      [WARD_MARKERS, DISTRICT_MARKERS, NUMBERED_PLACES].some((known) => phraseBefore(message, from, known));
    // The "12" of "A12" and the "3" of "12/3" are not quantities.
    const isGlued =
      from > 0 &&
      isFree(message, from - 1) &&
      /^\/?$/.test(message.tokens[from]?.gap ?? '') &&
      message.tokens[from - 1]?.key !== 'x';
    return ofPlace || isGlued ? null : quantity;
  }
  return null;
}

/** The count after a product. A bare number followed by more words is a house number or the next product's count. */
export function quantityAfter(
  message: Message,
  from: number,
  isProductAt: (at: number) => boolean = () => false,
): Quantity | null {
  const first = message.tokens[from];
  if (!first) return null;
  const times = phraseAt(message, from, TIMES);
  if (first.pause === 'line' && (!times || first.key === 'lay')) return null;
  const quantity = quantityAt(message, from + times);
  if (!quantity) return null;
  const { to } = quantity;
  const isSigned = (times > 0 && first.key !== 'lay') || /[×*]/.test(first.gap);
  if (isSigned) return { ...quantity, from, isSigned };
  const isPaused = message.tokens[to]?.pause !== 'none';
  if (!isPaused && isProductAt(to)) return null;
  const isPolite = phraseAt(message, to, SMALL_TALK) > 0 && !/^\p{Lu}/u.test(message.tokens[to]?.raw ?? '');
  const ends = isPaused || isPolite || (!isFree(message, to) && first.pause === 'none');
  const hasUnit = to - quantity.from > 1;
  const isWord = !isNumber(message, quantity.from) && times === 0;
  const counted = hasUnit
    ? ends || first.pause === 'none'
    : ends && !first.gap.includes(',') && !isWord && dec(quantity.amount).lt(100);
  return counted ? { ...quantity, from } : null;
}

/** The length in tokens of a price ("150k"), or of a weight ("65kg") that cannot count goods sold by the piece. */
export function asideAt(message: Message, from: number, unit: Unit): number {
  if (!isNumber(message, from) || !isFree(message, from)) return 0;
  if (
    runsOn(message, from + 1) &&
    phraseAt(message, from + 1, THOUSANDS) &&
    (message.tokens[from]?.key.length ?? 0) > 1
  )
    return 2;
  const weight = unit === 'kg' ? null : quantityAt(message, from);
  return weight?.kilograms ? weight.to - from : 0;
}

/** Takes the buyer's height with any weight beside it, so that "1m70" is not one of size M. */
export function takeMeasures(message: Message): string[] {
  const { tokens } = message;
  const found: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [metre, unit, rest] = [tokens[at], tokens[at + 1], tokens[at + 2]];
    const isHeight =
      metre?.key === '1' && unit?.key === 'm' && rest?.gap === '' && /^[2-9]\d?$/.test(rest.raw);
    if (!isHeight || !isFree(message, at)) continue;
    let [from, to] = [at - phraseBefore(message, at, BODY), at + 3];
    const heavy = to + phraseAt(message, to, BODY);
    if (tokens[to]?.pause !== 'line' && quantityAt(message, heavy)?.kilograms && isBodyWeight(heavy))
      to = heavy + 2;
    if (tokens[from]?.pause !== 'line' && quantityAt(message, from - 2)?.kilograms && isBodyWeight(from - 2))
      from -= 2 + phraseBefore(message, from - 2, BODY);
    found.push(textOf(message, { from, to }));
    take(message, { from, to });
    at = to - 1;
  }
  return found;

  function isBodyWeight(at: number): boolean {
    return Number(tokens[at]?.key) >= 20;
  }
}

/** The quantity in the product's own unit. It does not fit when, say, shirts are ordered by the kilogram. */
export function inUnit({ amount, kilograms }: Quantity, unit: Unit): { quantity: string; fits: boolean } {
  if (unit === 'kg')
    return {
      quantity: dec(amount)
        .times(kilograms ?? '1')
        .toFixed(),
      fits: kilograms !== null,
    };
  if (unit === 'measure') return { quantity: dec(amount).toFixed(), fits: kilograms === null };
  const whole = kilograms === null && dec(amount).isInteger();
  return { quantity: whole ? dec(amount).toFixed() : '1', fits: whole && dec(amount).lte(20) };
}
