import { fold } from '../search/search';

/** A run of letters or of digits, so "Q1" and "x2" are two tokens each. */
export interface Token {
  raw: string;
  key: string;
  start: number;
  end: number;
  /** What stands between this token and the one before. */
  gap: string;
  pause: 'none' | 'clause' | 'line';
}

/** Token positions; `to` is exclusive. */
export interface Span {
  from: number;
  to: number;
}

/** Each parser marks the tokens it understood as taken, so that no word fills two fields. */
export interface Message {
  text: string;
  tokens: Token[];
  taken: boolean[];
}

export interface Reading {
  value: string;
  unsure: boolean;
}

/** Phrases by their folded words, each with its proper spellings. */
export type Phrases = ReadonlyMap<string, readonly string[]>;

const LONGEST_PHRASE = 4;

/** A size ends before a count, as in "Lx2". */
const WORDS = /(?:[xX]{0,2}[sSlL]|[mM])(?=[xX]\d)|\p{L}[\p{L}\p{M}]*|\d+/gu;
/** As `WORDS`, but a capital starts a new word: "PBến" and "HuyệnMê" are two each, and "TPHCM" is one. */
const UNGLUED_WORDS = /\p{Lu}+(?![\p{Ll}\p{M}])|\p{L}[\p{Ll}\p{Lo}\p{M}]*|\d+/gu;

function tokensOf(text: string, words: RegExp): Token[] {
  const tokens: Token[] = [];
  for (const { 0: raw, index: start } of text.matchAll(words)) {
    const before = tokens.at(-1);
    const gap = text.slice(before?.end ?? 0, start);
    const key = /^\d/.test(raw) ? raw.replace(/^0+(?=\d)/, '') : fold(raw);
    tokens.push({ raw, key, start, end: start + raw.length, gap, pause: pauseOf(gap, before) });
  }
  return tokens;
}

/** Normalises Unicode and line ends, and drops invisible characters. "Ð" is the Icelandic look-alike of "Đ". */
export function cleaned(pasted: string): string {
  return pasted
    .normalize('NFKC')
    .replace(/\p{Cf}|\ufe0f|\u20e3/gu, '')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replaceAll('Ð', 'Đ');
}

export function readMessage(pasted: string): Message {
  const text = cleaned(pasted);
  const tokens = tokensOf(text, WORDS);
  return { text, tokens, taken: tokens.map(() => false) };
}

/** A copy of a message that splits words typed without a space between them. */
export function unglued(message: Message): Message {
  const tokens = tokensOf(message.text, UNGLUED_WORDS);
  let at = 0;
  const taken = tokens.map(({ start }) => {
    while ((message.tokens[at]?.end ?? Infinity) <= start) at++;
    return !isFree(message, at);
  });
  return { text: message.text, tokens, taken };
}

function pauseOf(gap: string, before: Token | undefined): Token['pause'] {
  if (!before || /[\n\r;|!?\p{Extended_Pictographic}]/u.test(gap)) return 'line';
  const abbreviated = /^(p|q|h|x|f|t|d|tp|tt|tx|kp|cc|mr|ms|mrs)$/.test(before.key);
  if (/\.\s/.test(gap) && !abbreviated) return 'line';
  return /[,:()+]|\s[-–—/]|[-–—/]\s/.test(gap) ? 'clause' : 'none';
}

export function isFree({ taken }: Message, at: number): boolean {
  return taken[at] === false;
}

/** Whether a token is free and continues the previous token's clause. */
export function runsOn(message: Message, at: number): boolean {
  return isFree(message, at) && message.tokens[at]?.pause === 'none';
}

export function isNumber({ tokens }: Message, at: number): boolean {
  return /^\d/.test(tokens[at]?.key ?? '');
}

export function take({ taken }: Message, { from, to }: Span): void {
  taken.fill(true, from, to);
}

/** A copy with a span marked as taken, so that a parser can be tried on the rest. */
export function masked(message: Message, span: Span): Message {
  const copy = { ...message, taken: [...message.taken] };
  take(copy, span);
  return copy;
}

/** Marks spans as taken while `read` runs, then frees them for later parsers. */
export function whileTaken<Result>(message: Message, spans: readonly Span[], read: () => Result): Result {
  const free = spans.flatMap(({ from, to }) =>
    [...message.taken.keys()].slice(from, to).filter((at) => isFree(message, at)),
  );
  for (const at of free) message.taken[at] = true;
  const result = read();
  for (const at of free) message.taken[at] = false;
  return result;
}

export function textOf({ text, tokens }: Message, { from, to }: Span): string {
  if (from >= to) return '';
  const slice = text.slice(tokens[from]?.start, tokens[to - 1]?.end);
  const closed = slice.lastIndexOf('(') > slice.lastIndexOf(')') ? `${slice})` : slice;
  return closed.replace(/[\s,]*\n\s*/g, ', ').replace(/\s+/g, ' ');
}

/** The accents of a text, ignoring their position, because "Hoà" and "Hòa" are the same word. */
export function accentsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .normalize('NFD')
      .match(/[\u0300-\u036fđ]/g) ?? []
  );
}

/** Accents may be left off, but one that is typed has to be right: "đến" is not "đen". */
export function accentsFit(typed: string, proper: string): boolean {
  const allowed = accentsOf(proper);
  return accentsOf(typed).every((accent) => allowed.includes(accent));
}

export function phrases(list: string): Phrases {
  const byKey = new Map<string, string[]>();
  for (const phrase of list.split(/,\s*/)) {
    const key = fold(phrase);
    byKey.set(key, [...(byKey.get(key) ?? []), phrase]);
    // The first word is indexed too, so that one lookup rejects most words.
    const [first = ''] = key.split(' ');
    byKey.set(first, byKey.get(first) ?? []);
  }
  return byKey;
}

function isPhrase(message: Message, { from, to }: Span, known: Phrases): boolean {
  if (!known.has(message.tokens[from]?.key ?? '')) return false;
  let key = '';
  for (let at = from; at < to; at++) {
    if (!(at === from ? isFree(message, at) : runsOn(message, at))) return false;
    key += `${key && ' '}${message.tokens[at]?.key ?? ''}`;
  }
  const spellings = known.get(key);
  if (!spellings?.length) return false;
  // All the accents or none: the name "Phương" is not the marker "phường".
  const typed = accentsOf(textOf(message, { from, to })).join('');
  return typed === '' || spellings.some((spelling) => accentsOf(spelling).join('') === typed);
}

/** The length of the longest free phrase that starts at a token, or 0. */
export function phraseAt(message: Message, from: number, known: Phrases): number {
  let length = LONGEST_PHRASE;
  while (length > 0 && !isPhrase(message, { from, to: from + length }, known)) length--;
  return length;
}

/** The length of the longest free phrase that ends just before a token, or 0. */
export function phraseBefore(message: Message, to: number, known: Phrases): number {
  let length = LONGEST_PHRASE;
  while (length > 0 && !isPhrase(message, { from: to - length, to }, known)) length--;
  return length;
}

/** The runs of free tokens, cut at the given kinds of pause. */
export function freeSpans(message: Message, cuts: readonly Token['pause'][]): Span[] {
  const spans: Span[] = [];
  for (const [at, { pause }] of message.tokens.entries()) {
    if (!isFree(message, at)) continue;
    const last = spans.at(-1);
    if (last?.to === at && !cuts.includes(pause)) last.to++;
    else spans.push({ from: at, to: at + 1 });
  }
  return spans;
}

/** Every clause, taken or not. */
export function clausesOf(message: Message): Span[] {
  return freeSpans({ ...message, taken: message.taken.map(() => false) }, ['clause', 'line']);
}
