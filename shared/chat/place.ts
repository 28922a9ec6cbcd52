import type { FormerParts } from '../addresses/address';
import type { Directory, Ward } from '../addresses/directory';
import { nameKey } from '../addresses/names';
import { type Chain, chainsOf, isNear, partsOf } from './chains';
import { type Gazetteer, gazetteerOf } from './gazetteer';
import { mentionsIn } from './mentions';
import { type Message, phraseAt, phrases, type Reading, type Span, take, textOf, unglued } from './message';
import { followsStreet } from './street';
import { unlistedWard } from './unlisted';

export interface Place {
  ward: Reading;
  province: Reading;
  /** The old ward and district as written. */
  former: string;
  formerParts: FormerParts | null;
  choices: Ward[];
  /** Where the ward, district and province stand in the message. */
  spans: Span[];
}

export const NO_PLACE: Place = {
  ward: { value: '', unsure: true },
  province: { value: '', unsure: true },
  former: '',
  formerParts: null,
  choices: [],
  spans: [],
};

const ASIDES = phrases('cũ, mới, city, thuộc, ward, district, province, việt nam, vietnam, vn');
/** Scores closer than `TIE` count as equal. A rival reading within `DOUBT` makes the address doubtful. */
const TIE = 0.05;
const DOUBT = 1.05;
const LEAST_SCORE_WITH_TYPOS = 7;
const MAX_CHOICES = 40;
const MAX_FORMER_LENGTH = 200;

/** Reads the ward, district and province, and marks their words as taken. Typos are tried only when in doubt. */
export function takePlace(message: Message, directory: Directory): Place {
  const words = unglued(message);
  const gazetteer = gazetteerOf(directory);
  const asTyped = readPlace(words, gazetteer, false);
  const place = asTyped.isWhole ? asTyped : readPlace(words, gazetteer, true);

  const spans = place.spans.map(({ from, to }) => {
    const [start, end] = [words.tokens[from]?.start ?? Infinity, words.tokens[to - 1]?.end ?? 0];
    const before = (offset: number): number => message.tokens.filter((token) => token.start < offset).length;
    return { from: before(start), to: Math.max(before(start), before(end)) };
  });
  for (const { from, to } of spans) take(message, { from, to: to + phraseAt(message, to, ASIDES) });
  return { ...place, spans, choices: place.choices.length > MAX_CHOICES ? [] : place.choices };
}

/** Place names are also everyday words and people's names, so a lone one must look like part of an address. */
function isPlausible(message: Message, chain: Chain): boolean {
  const parts = partsOf(chain);
  const [first] = parts;
  if (!first) return false;
  const isMisspelt = parts.some(({ typos }) => typos >= 1);
  if (parts.length > 1) {
    const hasAnchor = parts.some(({ typos, isInitials, marked }) => marked || (typos < 1 && !isInitials));
    if (first.isInitials && !first.marked && !followsStreet(message, first.from)) return false;
    return !isMisspelt || (chain.score >= LEAST_SCORE_WITH_TYPOS && (hasAnchor || parts.length === 3));
  }
  if (first.isSuspect) return false;
  if (first.marked && first.typos < 1 && !first.isInitials) return true;
  if (chain.province && first.typos === 0 && !first.isInitials) return true;
  const isClear = first.marked ? !chain.ward : !isMisspelt && !first.isInitials;
  const endsClause = message.tokens[first.to]?.pause !== 'none' || message.taken[first.to] === true;
  return (
    isClear &&
    (first.marked || first.standsAlone || (endsClause && !chain.ward)) &&
    followsStreet(message, first.from)
  );
}

function wardsOf({ ward, district }: Chain): Ward[] {
  return ward?.place.becomes ?? [...(district?.place.wards ?? [])];
}

function provinceOf(chain: Chain): string {
  return chain.province?.place.current ?? wardsOf(chain)[0]?.province ?? '';
}

function isInside(inner: Span | null, outer: Span | null): boolean {
  return Boolean(
    inner &&
    outer &&
    inner.from >= outer.from &&
    inner.to <= outer.to &&
    inner.to - inner.from < outer.to - outer.from,
  );
}

/** The other readings that are nearly as good, and any second address. */
function rivalsOf(best: Chain, chains: readonly Chain[]): Chain[] {
  const own = partsOf(best);
  return chains.filter((chain) => {
    const [first] = partsOf(chain);
    // What was read as a ward may be the district of the name before it.
    const isDistrict =
      !best.district && chain.ward && !chain.ward.isSuspect && chain.district?.to === best.ward?.to;
    if (isDistrict && chain.ward && (chain.ward.marked || chain.ward.standsAlone) && chain.ward.typos <= 1)
      return true;
    if (chain === best || !first || isInside(first, own[0] ?? null)) return false;
    if (best.score - chain.score < DOUBT) return true;
    const isElsewhere = partsOf(chain).every((part) =>
      own.every(({ from, to }) => part.to <= from || part.from >= to),
    );
    return isElsewhere && chain.ward?.marked === true && chain.ward.typos === 0 && chain.support > 0;
  });
}

function readPlace(
  message: Message,
  gazetteer: Gazetteer,
  allowsTypos: boolean,
): Place & { isWhole: boolean } {
  const all = chainsOf(message, mentionsIn(message, gazetteer, allowsTypos), gazetteer);
  const chains = all.filter((chain) => isPlausible(message, chain));
  const [best] = chains;
  if (!best) return { ...NO_PLACE, isWhole: false };
  const { ward, district } = best;
  const rivals = rivalsOf(best, chains);
  const tied = [best, ...rivals.filter(({ score }) => best.score - score < TIE)];
  const likeliest = [...new Set(tied.flatMap(wardsOf))];
  const isSettled =
    likeliest.length === 1 || (ward?.place.isRanked && likeliest.length === ward.place.becomes.length);
  const picked = isSettled ? likeliest[0] : undefined;
  // A reading that agrees with the pick raises no doubt, unless it only names the district around it.
  const against = rivals.filter((rival) => !picked || !rival.ward || !wardsOf(rival).includes(picked));
  const choices = [...new Set([...likeliest, ...(picked ? against.flatMap(wardsOf) : [])])];
  const province = tied.every((chain) => provinceOf(chain) === provinceOf(best)) ? provinceOf(best) : '';

  const unlisted = ward ? null : unlistedWard(message, partsOf(best)[0]?.from ?? 0);
  const signs = best.support + (ward?.marked ? 1 : 0);
  const isSure =
    ward !== null &&
    choices.length === 1 &&
    !ward.isSuspect &&
    ward.typos <= 1 &&
    (ward.typos < 1 || (district !== null && signs > 1)) &&
    (signs > 1 ||
      district !== null ||
      (signs === 1 && (ward.marked || ward.standsAlone || message.tokens[ward.from]?.pause !== 'none'))) &&
    !isContradicted(message, best, chains);
  const isProvinceSure =
    province !== '' &&
    rivals.every((rival) => provinceOf(rival) === province) &&
    (isSure ||
      best.support > 0 ||
      partsOf(best).some((part) => part.typos < 1 && (part.marked || (part.standsAlone && !ward))));

  return {
    ward: {
      value: picked?.name ?? (district ? '' : (unlisted?.name ?? '')),
      unsure: !isSure && (ward !== null || !picked || unlisted !== null),
    },
    province: { value: province, unsure: !isProvinceSure },
    ...formerIn(message, best, { picked, tied, against, unlisted: district && unlisted }),
    choices: choices.length > 1 ? choices : [],
    spans: [...(unlisted ? [unlisted] : []), ...spansOf(message, best)],
    isWhole:
      isSure &&
      signs > 1 &&
      best.province !== null &&
      (district !== null || !chains.some((chain) => chain.district?.to === ward.to)),
  };
}

/** Whether the chain conflicts with a district or province written after it or inside it. */
function isContradicted(message: Message, best: Chain, chains: readonly Chain[]): boolean {
  const { ward, district, province } = best;
  if (!ward || (district && province)) return false;
  const next = (district ?? ward).to;
  const stated = chains.filter(
    (chain) =>
      !chain.ward &&
      partsOf(chain).some((part) => part.from === next && part.typos === 0 && !part.isInitials),
  );
  if (stated.length === 0 || province?.from === next) return false;
  return (
    Boolean(province) ||
    stated.some((chain) =>
      partsOf(chain).some(({ marked, to }) => marked || message.tokens[to]?.pause !== 'none'),
    )
  );
}

/** The spans to mark as taken. They include stray words between two places, but not a street named like its ward. */
function spansOf(message: Message, chain: Chain): Span[] {
  const parts = partsOf(chain).filter(({ isSuspect }) => !isSuspect);
  return parts.map((part, at) => {
    const next = parts[at + 1];
    return { from: part.from, to: next && isNear(message, part, next) ? next.from : part.to };
  });
}

interface Outcome {
  picked: Ward | undefined;
  tied: Chain[];
  against: Chain[];
  /** A ward that is written before the district but is not in the directory. */
  unlisted: Span | null;
}

function formerIn(message: Message, best: Chain, outcome: Outcome): Pick<Place, 'former' | 'formerParts'> {
  const { picked, tied, against, unlisted } = outcome;
  const { ward, district, province } = best;
  const home = district?.place ?? ward?.place.district;
  const isOldWard =
    ward?.place.district && (district || !picked || nameKey(picked.name) !== nameKey(ward.place.name));
  // "Cầu Giấy, Hà Nội" may mean the old district, which matters if staff then choose another of its wards.
  const namesake = against.find((rival) => !rival.ward && rival.district?.to === ward?.to)?.district;
  const between =
    !district && ward && province && isNear(message, ward, province) && province.from - ward.to > 1;
  const spans = [
    unlisted,
    (isOldWard || between) && !ward?.isSuspect ? ward : null,
    between ? { from: ward.to, to: province.from } : (district ?? (isOldWard ? null : namesake)),
  ].filter((span) => span !== null && span !== undefined);

  const [first, second] = spans;
  const former =
    first && second && isNear(message, first, second)
      ? textOf(message, { from: first.from, to: second.to })
      : spans.map((span) => textOf(message, span)).join(', ');
  const old = home ?? namesake?.place;
  const isOneDistrict = tied.every(
    (chain) => (chain.district?.place ?? chain.ward?.place.district ?? old) === old,
  );
  const parts = old && former && isOneDistrict ? { district: old.name, province: old.province } : null;
  return {
    former: former.slice(0, MAX_FORMER_LENGTH),
    formerParts: parts && { ward: ward?.place.district ? ward.place.name : '', ...parts },
  };
}
