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
} from './message';
import { DISTRICT_MARKERS, UNITS, WARD_MARKERS } from './vocabulary';

export interface Quantity extends Span {
  amount: string;
  /** Kilograms in one of what was counted, when it is a weight. */
  kilograms: string | null;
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
      [WARD_MARKERS, DISTRICT_MARKERS].some((known) => phraseBefore(message, from, known));
    return ofPlace ? null : quantity;
  }
  return null;
}

/** A bare number that runs on into more words is a house number, or counts the next product. */
export function quantityAfter(message: Message, from: number): Quantity | null {
  const first = message.tokens[from];
  if (!first) return null;
  const times = phraseAt(message, from, TIMES);
  if (first.pause === 'line' && (!times || first.key === 'lay')) return null;
  const quantity = quantityAt(message, from + times);
  if (!quantity) return null;
  const next = message.tokens[quantity.to];
  const ends = next?.pause !== 'none';
  const hasUnit = quantity.to - quantity.from > 1;
  const signed = (times > 0 && first.key !== 'lay') || /[×*]/.test(first.gap);
  const counted = hasUnit
    ? ends || (first.pause === 'none' && isFree(message, quantity.to))
    : ends && !first.gap.includes(',');
  return signed || counted ? { ...quantity, from } : null;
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
  const whole = kilograms === null && dec(amount).isInteger();
  return { quantity: whole ? dec(amount).toFixed() : '1', fits: whole && dec(amount).lte(20) };
}
