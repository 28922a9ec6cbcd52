import type { ProvinceSpelling } from '../addresses/provinces';
import type { District, Gazetteer, WardName } from './gazetteer';
import {
  accentsFit,
  isFree,
  isNumber,
  type Message,
  phraseBefore,
  type Phrases,
  phrases,
  type Span,
  textOf,
} from './message';
import {
  CITY_MARKERS,
  DISTRICT_MARKERS,
  NUMBERED_PLACES,
  PROVINCE_MARKERS,
  TITLES,
  WARD_MARKERS,
} from './vocabulary';

/** Words that could name a place. The span includes a marker such as "P." or "Huyện". */
export interface Mention<T> extends Span {
  place: T;
  marked: boolean;
  /** The accents that were typed are those of another word. */
  misspelt: boolean;
  /** Typed letter for letter, which tells "Hoằng Thành" from "Hoằng Thanh". */
  exact: boolean;
}

export interface Mentions {
  wards: Mention<WardName>[];
  districts: Mention<District>[];
  provinces: Mention<ProvinceSpelling>[];
}

const LONGEST_NAME = 6;
/** An address is a few names; a longer list would only cost time. */
const MAX_MENTIONS = 600;
const STREET_WORDS = phrases(
  'đường, phố, đ, ngõ, hẻm, thôn, ấp, xóm, khóm, bản, kp, khu phố, chung cư, kcn, kdc, chợ',
);
const MARKERS = [WARD_MARKERS, DISTRICT_MARKERS, CITY_MARKERS, PROVINCE_MARKERS];

export function mentionsIn(message: Message, { wards, districts, provinces }: Gazetteer): Mentions {
  const wardMentions = find(message, wards, [WARD_MARKERS], ({ name }) => name, new Set());
  const wardEnds = new Set(wardMentions.map(({ to }) => to));
  return {
    wards: wardMentions,
    districts: find(message, districts, [DISTRICT_MARKERS, CITY_MARKERS], ({ name }) => name, wardEnds),
    provinces: find(
      message,
      provinces,
      [PROVINCE_MARKERS, CITY_MARKERS],
      ({ spelling }) => spelling,
      wardEnds,
    ),
  };
}

function find<T>(
  message: Message,
  places: Map<string, T[]>,
  markers: Phrases[],
  nameOf: (place: T) => string,
  wardEnds: ReadonlySet<number>,
): Mention<T>[] {
  const mentions: Mention<T>[] = [];
  for (let from = 0; from < message.tokens.length && mentions.length < MAX_MENTIONS; from++) {
    let key = '';
    for (let to = from + 1; to <= from + LONGEST_NAME; to++) {
      const token = message.tokens[to - 1];
      if (!token || !isFree(message, to - 1) || (key && /[,\n]/.test(token.gap))) break;
      key += token.key;
      const named = places.get(key);
      if (!named) continue;
      const marker = markerBefore(message, from, markers);
      if (marker === 0 && !(wardEnds.has(from) && !isNumber(message, from)) && isSomethingElse(message, from))
        continue;
      const typed = textOf(message, { from, to });
      const written = textOf(message, { from: from - marker, to }).toLowerCase();
      for (const place of named) {
        const proper = nameOf(place).toLowerCase();
        const exact = proper.endsWith(marker > 1 || written.startsWith('xã') ? written : typed.toLowerCase());
        const misspelt = !accentsFit(typed, nameOf(place));
        mentions.push({ from: from - marker, to, place, marked: marker > 0, misspelt, exact });
      }
    }
  }
  return mentions;
}

function markerBefore(message: Message, at: number, markers: Phrases[]): number {
  if (/[,\n]/.test(message.tokens[at]?.gap ?? '')) return 0;
  // "x2" is a quantity, and the "xã" of "thị xã" marks no ward.
  if (isNumber(message, at) && message.tokens[at - 1]?.key === 'x') return 0;
  const longest = (among: Phrases[]): number =>
    Math.max(...among.map((known) => phraseBefore(message, at, known)));
  const length = longest(markers);
  return length === longest(MARKERS) ? length : 0;
}

/** Streets, hamlets and people bear the same names as wards and provinces. */
function isSomethingElse(message: Message, at: number): boolean {
  if (isNumber(message, at)) return true;
  if (message.tokens[at]?.pause !== 'none') return false;
  const typedInFull = message.tokens[at - 1]?.raw.toLowerCase() !== message.tokens[at - 1]?.key;
  const opensClause = message.tokens[at - 1]?.pause !== 'none' || isNumber(message, at - 2);
  if (typedInFull || opensClause || (message.tokens[at - 1]?.key.length ?? 0) <= 2) {
    if ([WARD_MARKERS, DISTRICT_MARKERS, CITY_MARKERS].some((known) => phraseBefore(message, at, known)))
      return true;
  }
  if (opensClause && [STREET_WORDS, TITLES].some((known) => phraseBefore(message, at, known))) return true;
  const lettered = message.tokens[at - 1]?.gap === '' && isNumber(message, at - 2);
  const number = lettered ? at - 2 : at - 1;
  if (!isNumber(message, number) || !isFree(message, number)) return false;
  return ![NUMBERED_PLACES, WARD_MARKERS, DISTRICT_MARKERS].some((known) =>
    phraseBefore(message, number, known),
  );
}
