import { placeId } from '../addresses/names';
import type { ProvinceSpelling } from '../addresses/provinces';
import type { District, Gazetteer, Names, Spelling, WardName } from './gazetteer';
import { type Level, type Marker, MARKERS } from './markers';
import {
  accentsFit,
  accentsOf,
  isFree,
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  runsOn,
  type Span,
  textOf,
} from './message';
import {
  DISTRICT_MARKERS,
  MEASURES,
  NUMBERED_PLACES,
  SURNAMES,
  TITLES,
  UNITS,
  WARD_MARKERS,
} from './vocabulary';

/** Words that could name a place. The span includes a marker such as "P." or "Huyện". */
export interface Mention<Place> extends Span {
  place: Place;
  /** How strongly the words alone suggest this place. */
  weight: number;
  marked: boolean;
  /** The number of wrong letters. Wrong accents count as half a letter. */
  typos: number;
  isInitials: boolean;
  /** Its position suggests the name of a street, a hamlet or a person. */
  isSuspect: boolean;
  /** It is a clause of its own. */
  standsAlone: boolean;
}

export interface Mentions {
  wards: Mention<WardName>[];
  districts: Mention<District>[];
  provinces: Mention<ProvinceSpelling>[];
}

/** A run of tokens, and the ways to read it as a marker and a name. */
interface Stretch extends Span {
  marker: Marker | null;
  /** The token at which the name starts. It is `from` when the marker is glued to it or absent. */
  nameFrom: number;
  name: string;
}

const MOST_TOKENS = 8;
const MOST_LETTERS = 36;
/** Limits on parsing time. A real address has only a few names. */
const MAX_MENTIONS = 3000;
const MAX_SEARCHES = 1200;
const STREET_WORDS = phrases(
  `đường, phố, đ, ngõ, hẻm, thôn, ấp, xóm, khóm, bản, kp, khu phố, chung cư, cc, kcn, kdc, kđt, chợ, xa lộ, đại lộ,
  cầu, tdp, bệnh viện, đại học, dự án`,
);

/** A lane's number is followed by the name of the street that it branches off. */
const LANES = phrases('ngõ, ngách, hẻm, kiệt');

/** The score for each kind of evidence. A misspelt name counts only with a marker or a matching neighbour. */
const WORTH = {
  level: { ward: 2, district: 2.5, province: 2.55 },
  initials: 0.5,
  letter: 0.12,
  marker: 2.5,
  sameKind: 0.5,
  sameAccents: 1.1,
  opens: 0.7,
  closes: 0.5,
  typo: -2.6,
  suspect: -3,
};

export function mentionsIn(message: Message, gazetteer: Gazetteer, allowsTypos: boolean): Mentions {
  return {
    wards: find(message, 'ward', gazetteer.wards, allowsTypos),
    districts: find(message, 'district', gazetteer.districts, allowsTypos),
    provinces: find(message, 'province', gazetteer.provinces, allowsTypos),
  };
}

function find<Place>(
  message: Message,
  level: Level,
  names: Names<Place>,
  allowsTypos: boolean,
): Mention<Place>[] {
  const mentions: Mention<Place>[] = [];
  let searches = 0;
  for (const stretch of stretches(message, level)) {
    if (mentions.length > MAX_MENTIONS) break;
    const isNumbered = /^\d+$/.test(stretch.name);
    if (isNumbered && !isNumberedPlace(message, stretch)) continue;
    const found = names.exactly(stretch.name).map((each) => ({ spelling: each, typos: 0 }));
    const isGlued = stretch.marker !== null && stretch.nameFrom === stretch.from;
    const maySlip =
      allowsTypos && !isNumbered && (!isGlued || level !== 'ward' || stretch.marker?.key.length !== 1);
    if (maySlip && searches++ < MAX_SEARCHES) found.push(...names.nearly(stretch.name));
    if (found.length === 0) continue;
    const isSuspect = (!stretch.marker || isGlued) && isSomethingElse(message, stretch.from);
    for (const { spelling, typos } of found)
      if (!isSuspect || typos === 0)
        mentions.push(weigh(message, level, stretch, spelling, typos, isSuspect));
  }
  return mentions.filter(({ typos }) => typos <= 2);
}

function* stretches(message: Message, level: Level): Generator<Stretch> {
  const { tokens } = message;
  for (let from = 0; from < tokens.length; from++) {
    let key = '';
    /** The token that starts at each position of the key. */
    const starts = new Map<number, number>();
    for (let to = from + 1; to <= from + MOST_TOKENS && key.length < MOST_LETTERS; to++) {
      const token = tokens[to - 1];
      if (!token || !isFree(message, to - 1)) break;
      if (key && (/[,;|\n]/.test(token.gap) || (isNumber(message, to - 1) && isNumber(message, to - 2))))
        break;
      starts.set(key.length, to - 1);
      key += token.key;
      if (!isNumber(message, from)) yield { from, to, marker: null, nameFrom: from, name: key };
      for (const marker of MARKERS[level]) {
        if (key.length <= marker.key.length || !key.startsWith(marker.key)) continue;
        const nameFrom = starts.get(marker.key.length) ?? from;
        yield { from, to, marker, nameFrom, name: key.slice(marker.key.length) };
      }
    }
  }
}

/** "x2" and "quần 2 cái" are quantities. */
function isNumberedPlace(message: Message, { marker, from, to }: Stretch): boolean {
  if (!marker || ['x', 'h'].includes(marker.key) || marker.kind === 'thành phố') return false;
  if (!accentsFit(textOf(message, { from, to }), marker.spelling)) return false;
  const next = message.tokens[to];
  if (next?.pause !== 'none' || /^\p{Lu}/u.test(next.raw)) return true;
  const isCounted =
    phraseAt(message, to, UNITS) > 0 || (next.gap === '' && phraseAt(message, to, MEASURES) > 0);
  // "Cái Răng" and "Cai Lậy" are districts.
  return !isCounted || (next.key === 'cai' && /^(rang|lay|be|nuoc)$/.test(message.tokens[to + 1]?.key ?? ''));
}

function markerWorth(
  message: Message,
  level: Level,
  { marker, from, nameFrom }: Stretch,
  kind: string,
): number {
  if (!marker) return 0;
  // The "p" of "phong phú" is no marker, but that of "pbến nghé" is.
  if (nameFrom === from && (marker.key.length === 1 || ['ph', 'xa'].includes(marker.key))) return -0.6;
  const typed = accentsOf(textOf(message, { from, to: nameFrom })).join('');
  // "Phương Liên" is a name, and "TP Sóc Trăng" the city rather than its province.
  if (typed !== '' && typed !== accentsOf(marker.spelling).join('')) return 0.3;
  if (level === 'province' && marker.kind === 'thành phố' && kind !== marker.kind) return 1;
  return WORTH.marker + (marker.kind === kind ? WORTH.sameKind : 0);
}

function lettersOf(name: string): string {
  return placeId(name).replace(/[^\p{L}\p{M}\d]/gu, '');
}

function weigh<Place>(
  message: Message,
  level: Level,
  stretch: Stretch,
  { place, name, kind, isInitials }: Spelling<Place>,
  slips: number,
  isSuspect: boolean,
): Mention<Place> {
  const { from, to, marker, nameFrom } = stretch;
  const typed = textOf(message, { from: nameFrom, to });
  const proper = marker && nameFrom === from ? marker.spelling + name : name;
  const typos = slips + (accentsFit(typed, proper) ? 0 : 0.5);
  const hasSameAccents = !isInitials && accentsOf(typed).length > 0 && lettersOf(typed) === lettersOf(proper);
  const marking = markerWorth(message, level, stretch, kind);
  const opens = !runsOn(message, from) || !isFree(message, from - 1);
  const closes = !runsOn(message, to);
  const letters = Math.min(stretch.name.length, name.replaceAll(' ', '').length) + (marker?.key.length ?? 0);
  const weight =
    (isInitials ? WORTH.initials : WORTH.level[level]) +
    WORTH.letter * letters +
    marking +
    (hasSameAccents ? WORTH.sameAccents : 0) +
    (opens ? WORTH.opens : 0) +
    (closes ? WORTH.closes : 0) +
    WORTH.typo * typos +
    (isSuspect ? WORTH.suspect : 0);
  return {
    from,
    to,
    place,
    weight,
    marked: marking >= 1,
    typos,
    isInitials,
    isSuspect,
    standsAlone: opens && closes,
  };
}

function isHouseNumber(message: Message, at: number): boolean {
  const isLettered = message.tokens[at]?.gap === '' && message.tokens[at]?.key.length === 1;
  const number = !isNumber(message, at) && isLettered ? at - 1 : at;
  if (!isNumber(message, number) || !isFree(message, number)) return false;
  // A digit inside a word is a typo, but a digit after one or two letters is a block number: "B5".
  if (message.tokens[number]?.gap === '' && (message.tokens[number - 1]?.key.length ?? 0) > 2) return false;
  if (phraseBefore(message, number, LANES) > 0) return true;
  return ![NUMBERED_PLACES, WARD_MARKERS, DISTRICT_MARKERS].some((known) =>
    phraseBefore(message, number, known),
  );
}

/** Streets, hamlets and people bear the same names as wards and provinces. */
function isSomethingElse(message: Message, at: number): boolean {
  if (message.tokens[at]?.pause !== 'none') return false;
  if (isHouseNumber(message, at - 1)) return true;
  // The "Hưng Đạo" of "12 Trần Hưng Đạo".
  const word = phraseBefore(message, at, SURNAMES) > 0 && runsOn(message, at - 1) ? at - 1 : at;
  if (word < at && isHouseNumber(message, word - 1)) return true;
  const lead = Math.max(phraseBefore(message, word, STREET_WORDS), phraseBefore(message, at, TITLES));
  return (
    lead > 0 &&
    (!runsOn(message, word - lead) || !isFree(message, word - lead - 1) || isNumber(message, word - lead - 1))
  );
}
