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
  MEASURES,
  NUMBERED_PLACES,
  ORDER_WORDS,
  SMALL_TALK,
  STREET_OPENERS,
  SURNAMES,
  TITLES,
  UNITS,
} from './vocabulary';

const LONGEST_STREET = 30;
/** The limit of an address's street field. */
const MAX_CHARACTERS = 200;
const LINKS = phrases('là, mình, em, của, giúp, mới, nhé, nha, ạ');
const GOODS_WORDS = phrases('size, sz, màu, cái, chiếc, hộp, áo, váy');

interface Found extends Span {
  sure: boolean;
}

/** Looks for the street before the ward, or else wherever there is a label or a house number. */
export function takeStreet(message: Message, place: readonly Span[]): Reading {
  const end = Math.min(...place.map(({ from }) => from));
  const before = place.length > 0 ? streetBefore(message, end) : null;
  const found = before?.sure ? before : (streetAnywhere(message) ?? before);
  if (!found) return { value: '', unsure: true };
  const value = textOf(message, found);
  if (value.length > MAX_CHARACTERS) return { value: '', unsure: true };
  take(message, found);
  return { value, unsure: !found.sure };
}

/** The part of the street that cannot be goods: from the last house number or hamlet up to the ward. */
export function streetCore(message: Message, place: readonly Span[]): Span[] {
  const to = Math.min(...place.map(({ from }) => from));
  for (let from = to - 2; from >= to - LONGEST_STREET && isFree(message, from); from--) {
    if (opensStreet(message, from)) return [{ from, to }];
    if (message.tokens[from]?.pause === 'line') break;
  }
  return [];
}

function streetBefore(message: Message, to: number): Found | null {
  let from = to;
  let led = false;
  while (isFree(message, from - 1) && to - from < LONGEST_STREET && !led) {
    from--;
    led = isLed(message, from);
    // A flat or a building often has a line of its own above the street.
    if (message.tokens[from]?.pause === 'line' && !continuesLineAbove(message, from)) break;
  }
  while (led && from < to && phraseAt(message, from, LINKS)) from++;
  if (from === to || phraseAt(message, from, ADDRESS_LABELS) >= to - from) return null;

  if (led && phraseBefore(message, from, ADDRESS_LABELS)) return { from, to, sure: true };
  for (let at = from; at < to; at++) {
    if (!opensStreet(message, at)) continue;
    // Words before the house number may be a building's name, unless they start as a person's does.
    const clean =
      at === from || [TITLES, SURNAMES, SMALL_TALK].some((known) => phraseAt(message, from, known) > 0);
    return { from: at, to, sure: clean && !mentionsGoods(message, { from: at, to }) };
  }
  let clause = to - 1;
  while (clause > from && runsOn(message, clause)) clause--;
  const chatter = [SMALL_TALK, TITLES, ADDRESS_LEADS, ORDER_WORDS].some((known) =>
    phraseAt(message, clause, known),
  );
  return chatter ? null : { from: led ? from : clause, to, sure: false };
}

function isLed(message: Message, at: number): boolean {
  if (phraseBefore(message, at, ADDRESS_LABELS)) return true;
  // Unaccented "to" is mostly "tổ", which belongs to the street.
  if (message.tokens[at - 1]?.key === 'to')
    return /^(ship|deliver|send)$/.test(message.tokens[at - 2]?.key ?? '');
  return phraseBefore(message, at, ADDRESS_LEADS) > 0 && !insideStreet(message, at - 1);
}

/** Catches street names such as "Thuận Giao" and "Bảo Vệ". */
function insideStreet(message: Message, at: number): boolean {
  return (
    runsOn(message, at) &&
    runsOn(message, at - 1) &&
    opensStreet(message, at - 2) &&
    !mentionsGoods(message, { from: at - 2, to: at })
  );
}

function continuesLineAbove(message: Message, at: number): boolean {
  let from = at - 1;
  while (isFree(message, from) && message.tokens[from]?.pause !== 'line') from--;
  return !isNumber(message, from) && opensStreet(message, from);
}

function mentionsGoods(message: Message, { from, to }: Span): boolean {
  return message.tokens
    .slice(from, to)
    .some((_, offset) => phraseAt(message, from + offset, GOODS_WORDS) > 0);
}

function opensStreet(message: Message, at: number): boolean {
  const token = message.tokens[at];
  if (!token || !isFree(message, at) || (at > 0 && token.gap === '')) return false;
  if (isNumber(message, at)) {
    const counted = message.tokens[at + 1]?.gap !== '' && phraseAt(message, at + 1, UNITS) > 0;
    const ordered = runsOn(message, at) && phraseBefore(message, at, ORDER_WORDS) > 0;
    const goods = phraseAt(message, at + 1, MEASURES) > 0 || phraseAt(message, at + 1, GOODS_WORDS) > 0;
    const properName =
      /^\p{Lu}/u.test(message.tokens[at + 1]?.raw ?? '') &&
      /^\p{Lu}/u.test(message.tokens[at + 2]?.raw ?? '');
    return token.raw.length <= 5 && isFree(message, at + 1) && (properName || !(counted || ordered || goods));
  }
  // "Ô 5" is a plot, but without its accent the word is "ở".
  if (token.raw.toLowerCase() === 'ô') return isNumber(message, at + 1) || isNumber(message, at + 2);
  if (phraseAt(message, at, STREET_OPENERS) || phraseAt(message, at, NUMBERED_PLACES)) {
    // Without accents "cho" and "ban" are everyday words.
    return (
      !/^(cho|ban|can)$/i.test(token.raw) ||
      (token.pause !== 'none' && !phraseAt(message, at + 1, SMALL_TALK))
    );
  }
  return (
    token.key.length <= 2 &&
    token.key !== 'x' &&
    isNumber(message, at + 1) &&
    /^\.?$/.test(message.tokens[at + 1]?.gap ?? '')
  );
}

/** Whether the words before a token, on its line or the one above, begin as a street does. */
export function followsStreet(message: Message, to: number): boolean {
  for (let at = to - 1; at >= to - LONGEST_STREET && isFree(message, at); at--) {
    if (at < to - 1 && (opensStreet(message, at) || phraseBefore(message, at, ADDRESS_LABELS))) return true;
    if (message.tokens[at]?.pause === 'line') break;
  }
  return false;
}

/** With no place name to mark them as an address, "3 cà phê G7" and "A12 x2" are goods. */
function isCount(message: Message, at: number): boolean {
  if (
    phraseBefore(message, at, ADDRESS_LEADS) > 0 &&
    !/^(ship|giao|gui|goi)$/.test(message.tokens[at - 1]?.key ?? '')
  )
    return false;
  const next = message.tokens[isNumber(message, at) ? at + 1 : at + 2];
  if (!isNumber(message, at) && (message.tokens[at + 1]?.gap !== '' || !isNumber(message, at + 1)))
    return false;
  const isStreetWord = [STREET_OPENERS, NUMBERED_PLACES, SURNAMES].some(
    (known) => phraseAt(message, at + 1, known) > 0,
  );
  const isSmall = !isNumber(message, at) || Number(message.tokens[at]?.key) <= 20;
  return (
    next?.gap === ' ' &&
    !/^\p{Lu}\p{Ll}/u.test(next.raw) &&
    !isStreetWord &&
    (isSmall || phraseAt(message, at + 1, UNITS) > 0)
  );
}

function streetAnywhere(message: Message): Found | null {
  for (const { from, to } of freeSpans(message, ['line'])) {
    for (let at = from + 1; at < to; at++) {
      if (phraseBefore(message, at, ADDRESS_LABELS)) return { from: at, to, sure: false };
    }
  }
  for (const { from, to } of freeSpans(message, ['line'])) {
    for (let at = from; at + 2 < to; at++) {
      const starts = at === from || !runsOn(message, at) || isLed(message, at);
      if (
        starts &&
        opensStreet(message, at) &&
        !isCount(message, at) &&
        !mentionsGoods(message, { from: at, to })
      )
        return { from: at, to, sure: false };
    }
  }
  return null;
}
