import {
  freeSpans,
  isFree,
  isNumber,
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
import {
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  NAME_LABELS,
  ORDER_WORDS,
  PHONE_LABELS,
  REQUEST_WORDS,
  SMALL_TALK,
  STREET_OPENERS,
  SURNAMES,
  TITLES,
} from './vocabulary';

const LONGEST_NAME = 5;
const LINKS = phrases('là, mình là, em là, của mình, is');
const RECIPIENT_LABELS = phrases('người nhận, tên người nhận, ng nhận');
const FOR = phrases('cho, gửi, giao, ship');
const NOT_NAMES = [
  ADDRESS_LABELS,
  ADDRESS_LEADS,
  NAME_LABELS,
  ORDER_WORDS,
  PHONE_LABELS,
  REQUEST_WORDS,
  SMALL_TALK,
];
/** Given names that, with or without accents, are also words of an order. */
const ALSO_NAMES = phrases('anh, minh, chi, hang, dat, tien, nhan, som, chau');

/** Read early, so that a buyer called Hòa Bình is not taken for a province. The recipient comes before the sender. */
export function takeLabelledName(message: Message): Reading | null {
  const found: (Span & { start: number })[] = [];
  for (let at = 0; at < message.tokens.length; at++) {
    const label = phraseAt(message, at, NAME_LABELS);
    // The "khách" of "khách sạn" opens an address.
    if (label === 0 || phraseAt(message, at, STREET_OPENERS) > label) continue;
    const from = afterTitle(message, at + label + phraseAt(message, at + label, LINKS));
    const to = nameEnd(message, from);
    if (to === from) continue;
    found.push({ start: at, from, to });
    at = to - 1;
  }
  const best = found.findLast(({ start }) => phraseAt(message, start, RECIPIENT_LABELS) > 0) ?? found[0];
  if (!best) return null;
  const { start, to } = best;
  const unsure = runsOn(message, to) && !isNumber(message, to) && !isWordOfOrder(message, to);
  take(message, { from: start, to });
  return { value: textOf(message, best), unsure };
}

/** Whether a phone number stands next to some words, or on the line above or below. */
function isByPhone(message: Message, { from, to }: Span): boolean {
  return [from - 1, to, to + 1].some(
    (at) => !isFree(message, at) && (message.tokens[at]?.raw.length ?? 0) >= 3 && isNumber(message, at),
  );
}

/** Finds the buyer's name among the words that no other field took. */
export function takeName(message: Message, sender: string): Reading {
  const candidates: (Span & { start: number; score: number })[] = [];
  for (const clause of freeSpans(message, ['clause', 'line'])) {
    for (let start = clause.from; start < clause.to; start++) {
      const from = afterTitle(message, start);
      const addressed = start > clause.from && phraseBefore(message, start, FOR) > 0;
      if (start > clause.from && from === start && !addressed) continue;
      const to = nameEnd(message, from);
      if (to === from) continue;
      const capitals = message.tokens.slice(from, to).every(({ raw }) => /^\p{Lu}/u.test(raw));
      const whole = start === clause.from && to === clause.to;
      const surname = to - from > 1 && phraseAt(message, from, SURNAMES) > 0;
      const score = (from > start ? 2 : 0) + (capitals ? 1 : 0) + (whole ? 2 : 0) + (surname ? 2 : 0);
      const pronoun = !capitals && !whole && /^(minh|anh|chi)$/.test(textOf(message, { from, to }));
      const isLetter = to - from === 1 && message.tokens[from]?.key.length === 1 && from === start;
      if (!pronoun && !isLetter && (score >= 2 || capitals)) candidates.push({ start, from, to, score });
      if (from > start) start = to - 1;
    }
  }
  const [best, second] = candidates.toSorted((a, b) => b.score - a.score);
  // Small talk can look like a name, so the sender's name is replaced only by one that is clearly the recipient's.
  const isPlain = best && (best.score >= 4 || (best.score >= 3 && isByPhone(message, best)));
  if (!best || (sender && !isPlain)) return { value: sender, unsure: sender === '' };
  take(message, { from: best.start, to: best.to });
  return { value: textOf(message, best), unsure: best.score < 3 || (second?.score ?? 0) >= 3 };
}

function afterTitle(message: Message, at: number): number {
  const after = at + phraseAt(message, at, TITLES);
  return runsOn(message, after) && isNameWord(message, after) ? after : at;
}

function nameEnd(message: Message, from: number): number {
  let to = from;
  while (to < from + LONGEST_NAME && (to === from || runsOn(message, to)) && isNameWord(message, to)) to++;
  return to;
}

function isWordOfOrder(message: Message, at: number): boolean {
  return NOT_NAMES.some((known) => phraseAt(message, at, known) > 0);
}

function isNameWord(message: Message, at: number): boolean {
  if (!isFree(message, at) || isNumber(message, at)) return false;
  if (!/[aeiouy]/.test(message.tokens[at]?.key ?? '')) return false;
  if (/^(đôi|cái|chiếc|hộp|bộ)$/.test(message.tokens[at]?.raw ?? '')) return false;
  if (!isWordOfOrder(message, at)) return true;
  const next = message.tokens[at + 1];
  if (
    next?.gap.includes(':') ||
    (next?.pause === 'none' && /^[1-9]$/.test(next.raw) && !isFree(message, at + 1))
  )
    return false;
  const capitalised = (each: number): boolean => /^\p{Lu}\p{Ll}+$/u.test(message.tokens[each]?.raw ?? '');
  if (runsOn(message, at) && isFree(message, at - 1) && capitalised(at - 1) && capitalised(at)) return true;
  const endsName = !runsOn(message, at + 1) || runsOn(message, at);
  return endsName && phraseAt(message, at, ALSO_NAMES) > 0;
}
