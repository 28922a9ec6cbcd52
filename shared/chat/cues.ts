import { isSameWord } from './goods';
import type { OpenLine } from './lines';
import {
  accentsOf,
  isFree,
  isNumber,
  type Message,
  phraseAt,
  type Phrases,
  phrases,
  readMessage,
  runsOn,
  type Span,
} from './message';
import { detailsAt, optionAt } from './options';
import { endOf, type Pick, picksOf } from './picks';
import { asideAt, quantityAt } from './quantity';
import { ORDER_WORDS, SMALL_TALK } from './vocabulary';

/** Words with which a buyer takes something back, or changes it. */
export interface Cue extends Span {
  type: 'cancel' | 'change';
  /** The words are unambiguous, so the order is flagged as doubtful even if their target is not found. */
  isPlain: boolean;
}

const NOT = ['không', 'ko', 'k', 'kh', 'hông', 'khỏi', 'đừng'];
const PLAIN_CANCEL = phrases(
  [
    ...NOT.flatMap((not) => ['lấy', 'mua', 'đặt', 'chốt'].map((verb) => `${not} ${verb}`)),
    'hủy, cancel',
  ].join(', '),
);
const CANCEL = phrases('bỏ, bớt, trừ, thôi khỏi');
const PLAIN_CHANGE = phrases(
  'đổi sang, đổi qua, đổi thành, đổi lại, chuyển sang, sửa thành, sửa lại, thay bằng, nhầm',
);
const CHANGE = phrases('đổi, thay, sửa, lộn, thôi lấy, chỉ lấy, à lấy, à thôi, thôi cho, à không, lấy lại');
const PADDING = phrases('nữa, thôi, đi, lại, cái, thì, vậy, nhé, ừ, uh, ah, dc, đc');
const ASKS_TO_RETURN = phrases('trả, hàng, được, đc, không, ko');

export function cueAt(message: Message, from: number): Cue | null {
  // "1 doi size 39" is a pair of shoes.
  if (isNumber(message, from - 1) && runsOn(message, from) && isFree(message, from - 1)) return null;
  const word = message.tokens[from]?.raw ?? '';
  // Without accents "hủy" is the name Huy, and "nhầm" may be one too.
  const isSpelt = accentsOf(word).length > 0 || !/^(huy|nham)$/i.test(word);
  for (const [type, known, isPlain] of [
    ['cancel', PLAIN_CANCEL, isSpelt],
    ['change', PLAIN_CHANGE, isSpelt],
    ['cancel', CANCEL, false],
    ['change', CHANGE, false],
  ] as const) {
    const length = phraseAt(message, from, known);
    if (length === 0) continue;
    const to = from + length;
    return type === 'change' && !isPlain && runsOn(message, to) && phraseAt(message, to, ASKS_TO_RETURN)
      ? null
      : { type, from, to, isPlain };
  }
  return null;
}

/** The lines that some words point to without naming a product in full: "váy", "cái màu đỏ". */
export function linesMeant(
  message: Message,
  { from, to }: Span,
  lines: readonly OpenLine[],
): { lines: OpenLine[]; first: number } {
  let first = to;
  const scores = lines.map(({ product, values }) => {
    const words = readMessage(product.name).tokens;
    let score = 0;
    for (let at = from; at < to; at++) {
      // A lower-case "m" means "mình", not size M.
      if (!isFree(message, at) || (message.tokens[at]?.raw !== 'M' && phraseAt(message, at, SMALL_TALK)))
        continue;
      const option = optionAt(message, at, product);
      const isName = !isNumber(message, at) && words.some((word) => isSameWord(message.tokens[at], word));
      const worth = isName ? 2 : option && values.get(option.attribute) === option.value ? 1 : 0;
      if (worth > 0) first = Math.min(first, at);
      score += worth;
    }
    return score;
  });
  const best = Math.max(1, ...scores);
  return { lines: lines.filter((_, at) => scores[at] === best), first };
}

export function cuesIn(message: Message, { from, to }: Span): Cue[] {
  const cues: Cue[] = [];
  for (let at = from; at < to; at++) {
    const cue = cueAt(message, at);
    // "à nhầm đổi sang L" is one change.
    const last = cues.at(-1);
    if (cue && last?.type === 'change' && skipPadding(message, last.to, at) === at) cues.pop();
    if (cue) cues.push(cue);
    at = Math.max(at, (cue?.to ?? 0) - 1);
  }
  return cues;
}

export function findPhrase(message: Message, { from, to }: Span, known: Phrases): number | undefined {
  for (let at = from; at < to; at++) if (phraseAt(message, at, known)) return at;
  return undefined;
}

export function skipPadding(message: Message, from: number, to: number): number {
  let at = from;
  for (let length = 1; at < to && length > 0; at += length)
    length = Math.max(...[SMALL_TALK, ORDER_WORDS, PADDING].map((known) => phraseAt(message, at, known)));
  return Math.min(at, to);
}

/** The last of `lines` for which the span gives options or a count, after any filler words. */
export function detailsFor(
  message: Message,
  lines: readonly OpenLine[],
  { from, to }: Span,
  maySkip: boolean,
): { line: OpenLine; picks: Pick[]; from: number; to: number } | null {
  for (let at = from; at < to; at++) {
    if (!isFree(message, at)) continue;
    const readings = lines.toReversed().map((line) => {
      const count = quantityAt(message, at);
      const details = detailsAt(message, at, line.product);
      const isCount =
        details.length === 0 &&
        count !== null &&
        !asideAt(message, at, line.product.unit) &&
        skipPadding(message, count.to, to) === to;
      return {
        line,
        from: at,
        to: isCount ? count.to : endOf(details, at),
        picks: picksOf(message, details, isCount ? count : null),
      };
    });
    const [best] = readings.sort((a, b) => b.to - a.to);
    const isPronoun =
      best?.to === at + 1 && message.tokens[at]?.raw === 'm' && skipPadding(message, at + 1, to) < to;
    if (best && best.to > at && !isPronoun) return best;
    if (!maySkip && skipPadding(message, at, to) === at) break;
  }
  return null;
}
