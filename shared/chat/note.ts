import {
  freeSpans,
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  type Span,
  textOf,
} from './message';
import { quantityAfter, quantityAt } from './quantity';
import {
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  MEASURES,
  NAME_LABELS,
  OPTION_WORDS,
  ORDER_WORDS,
  PHONE_CORRECTIONS,
  PHONE_LABELS,
  REQUEST_WORDS,
  SMALL_TALK,
} from './vocabulary';

const NOTE_LABELS = phrases('ghi chú, note, lưu ý');
const VERBS = phrases('lấy, chốt, đặt, mua, order, thêm');
const NOT_GOODS = phrases(
  'phút, tiếng, tuần, tháng, lần, người, cọc, hóa đơn, bill, mẫu này, cái này, như, nữa, thôi',
);
const EMPTY_WORDS = [
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  NAME_LABELS,
  NOTE_LABELS,
  ORDER_WORDS,
  PHONE_CORRECTIONS,
  PHONE_LABELS,
  SMALL_TALK,
  phrases('nữa'),
];

/** The text that no field used, without greetings and labels. */
export function noteParts(message: Message): string[] {
  const clauses = freeSpans(message, ['clause', 'line']).filter((span) => saysSomething(message, span));
  return freeSpans(message, ['line']).flatMap(({ from, to }) => {
    const first = clauses.find((clause) => clause.from >= from && clause.from < to)?.from;
    return first === undefined
      ? []
      : [textOf(message, { from: first + phraseAt(message, first, NOTE_LABELS), to })];
  });
}

/** The clauses that ask for goods which matched no product: "3 nón lá", "lấy đầm maxi", "Z99 x2". */
export function unknownGoods(message: Message): Span[] {
  const isContent = (at: number, to: number): boolean =>
    at < to &&
    !isNumber(message, at) &&
    [...EMPTY_WORDS, MEASURES, NOT_GOODS, OPTION_WORDS, REQUEST_WORDS].every(
      (known) => !phraseAt(message, at, known),
    );
  // A code such as "A99" starts with a letter that may also be a word.
  const isCode = (at: number): boolean =>
    isNumber(message, at + 1) && message.tokens[at + 1]?.gap === '' && !isNumber(message, at);
  return freeSpans(message, ['clause', 'line']).flatMap(({ from: start, to }) => {
    let from = start;
    for (let length = 1; length > 0 && from < to && !isCode(from); from += length)
      length = Math.max(phraseAt(message, from, SMALL_TALK), phraseAt(message, from, ORDER_WORDS));
    const count = /^\d{1,2}$/.test(message.tokens[from]?.raw ?? '') ? quantityAt(message, from) : null;
    if (count)
      return message.tokens[count.to]?.gap === ' ' && (isContent(count.to, to) || isCode(count.to))
        ? [{ from, to }]
        : [];
    if (!isContent(from, to) && !(from < to && isCode(from))) return [];
    const isCounted = message.tokens.slice(from + 1, to).some((_, offset) => {
      const after = quantityAfter(message, from + 1 + offset);
      return after !== null && after.kilograms === null && after.to - after.from > 1;
    });
    return isCounted || (from > start && phraseBefore(message, from, VERBS) > 0) ? [{ from, to }] : [];
  });
}

function saysSomething(message: Message, { from, to }: Span): boolean {
  for (let at = from; at < to;) {
    const length = Math.max(...EMPTY_WORDS.map((known) => phraseAt(message, at, known)));
    if (length === 0) return true;
    at += length;
  }
  return false;
}
