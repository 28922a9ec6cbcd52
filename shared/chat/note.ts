import { freeSpans, type Message, phraseAt, phrases, type Span, textOf } from './message';
import { quantityAt } from './quantity';
import {
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  NAME_LABELS,
  ORDER_WORDS,
  PHONE_LABELS,
  SMALL_TALK,
} from './vocabulary';

const NOTE_LABELS = phrases('ghi chú, note, lưu ý');
const EMPTY_WORDS = [
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  NAME_LABELS,
  NOTE_LABELS,
  ORDER_WORDS,
  PHONE_LABELS,
  SMALL_TALK,
];

/** The text that no field used, without greetings and labels. */
export function noteParts(message: Message): string[] {
  return freeSpans(message, ['line'])
    .filter((span) => saysSomething(message, span))
    .map(({ from, to }) => textOf(message, { from: from + phraseAt(message, from, NOTE_LABELS), to }));
}

/** Whether a count is left over, which suggests goods that matched no product. */
export function countsGoods(message: Message): boolean {
  return message.tokens.some(({ raw }, at) => {
    const quantity = /^\d{1,2}$/.test(raw) ? quantityAt(message, at) : null;
    return quantity !== null && (quantity.to > at + 1 || message.tokens[at + 1]?.gap === ' ');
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
