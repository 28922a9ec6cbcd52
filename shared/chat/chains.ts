import { bareName } from '../addresses/names';
import { namedProvince, type ProvinceSpelling } from '../addresses/provinces';
import type { District, Gazetteer, WardName } from './gazetteer';
import type { Mention, Mentions } from './mentions';
import { isFree, type Message, phraseAt, phraseBefore, runsOn, type Span } from './message';
import { CITY_MARKERS, DISTRICT_MARKERS, WARD_MARKERS } from './vocabulary';

/** One reading of an address: a ward, a district and a province that fit together. Any two may be missing. */
export interface Chain {
  ward: Mention<WardName> | null;
  district: Mention<District> | null;
  province: Mention<ProvinceSpelling> | null;
  score: number;
  /** How many of the larger places are adjacent to the rest of the address and consistent with it. */
  support: number;
}

/** Scores for the relative position of two places. Addresses go from the smallest place to the largest. */
const LINK = { next: 2, near: 0.4, before: 1, apart: -1.5 };
const MOST_WORDS_BETWEEN = 3;
/** Residents of these cities are the likeliest to leave out their province. */
const LARGEST_CITIES = ['Hồ Chí Minh', 'Hà Nội'];

export function partsOf({ ward, district, province }: Chain): Mention<unknown>[] {
  return [ward, district, province].filter((part) => part !== null);
}

/** Whether only a few stray words, or a district that is not listed, stand between two places. */
export function isNear(message: Message, { to }: Span, { from }: Span): boolean {
  const marker = Math.max(phraseAt(message, to, DISTRICT_MARKERS), phraseAt(message, to, CITY_MARKERS));
  if (from < to || from - to > MOST_WORDS_BETWEEN + marker) return false;
  return message.tokens
    .slice(to, from + 1)
    .every(
      ({ gap, key }, offset) => isFree(message, to + offset) && !gap.includes('\n') && !/^\d{3}/.test(key),
    );
}

function linkOf(
  message: Message,
  smaller: readonly Mention<unknown>[],
  larger: Mention<unknown>,
): number | null {
  const last = smaller.at(-1);
  if (!last || smaller.some(({ from, to }) => larger.from < to && from < larger.to)) return null;
  if (smaller.some(({ to }) => to === larger.from)) return LINK.next;
  if (larger.isInitials || larger.isSuspect) return null;
  // In "Quang Trung, xã Tứ Kỳ" the second name is a ward, and not the district of the first.
  const isWard = runsOn(message, larger.from) && phraseBefore(message, larger.from, WARD_MARKERS) > 0;
  if (isWard && !larger.marked && !last.marked && !last.standsAlone) return null;
  if (isNear(message, last, larger)) return LINK.near;
  if (larger.typos >= 1 || smaller.some(({ typos, isSuspect }) => typos >= 1 || isSuspect)) return null;
  if (smaller.some(({ from }) => from === larger.to)) return LINK.before;
  return last.marked && (larger.marked || larger.standsAlone) ? LINK.apart : null;
}

function grouped<Place, Key>(
  mentions: Mention<Place>[],
  keyOf: (place: Place) => Key,
): Map<Key, Mention<Place>[]> {
  const groups = new Map<Key, Mention<Place>[]>();
  for (const mention of mentions) {
    const group = groups.get(keyOf(mention.place)) ?? [];
    groups.set(keyOf(mention.place), group);
    // Cap the group: a name repeated this often is not an address.
    if (group.length < 24) group.push(mention);
  }
  return groups;
}

function provinceOf(district: District): string {
  return district.wards.values().next().value?.province ?? '';
}

/** A score for how likely the writer is to mean this ward, depending on whether it is current or former. */
function priorOf({ ward, district, province }: Chain, { homes }: Gazetteer): number {
  const named = province?.place.named;
  const isMerged = named !== province?.place.current;
  if (district) {
    const mismatch = isMerged && district.place.province !== named ? -2 : 0;
    // A final "Hưng Yên" means the province, so it only slightly favours a ward of the former city of that name.
    if (
      !province &&
      !district.marked &&
      namedProvince(bareName(district.place.name)) === district.place.province
    )
      return ward?.isSuspect ? -5 : ward?.place.district ? 0.2 : 0;
    // An address with a district is an old one, so prefer the former ward of that name. Three levels that agree are
    // strong evidence, even if one has a typo.
    if (ward && province && !ward.isSuspect)
      return mismatch + 1.5 + (ward.place.district === district.place ? 1.2 : 0);
    const isTakenAsKnown = !province && LARGEST_CITIES.includes(district.place.province);
    return mismatch + (isTakenAsKnown ? 0.08 : 0) + (ward?.place.district === district.place ? 1.2 : 0);
  }
  if (!ward) return 0;
  const { district: home, becomes } = ward.place;
  if (home)
    return named === undefined ? 0 : home.province === named ? Number(isMerged) : isMerged ? -2 : -1.2;
  if (!isMerged) return ward.marked || province ? 0.6 : 0.2;
  return becomes.some((each) => [...(homes.get(each) ?? [])].some((old) => old.province === named))
    ? 0.3
    : -2;
}

/** Every reading of the places in a message, the likeliest first. */
export function chainsOf(message: Message, mentions: Mentions, gazetteer: Gazetteer): Chain[] {
  const provinces = grouped(mentions.provinces, ({ current }) => current);
  const districts = grouped(mentions.districts, (district) => district);
  const chains: Chain[] = [];
  const keep = (chain: Chain): void =>
    void chains.push({ ...chain, score: chain.score + priorOf(chain, gazetteer) });
  const extended = (chain: Chain, level: 'district' | 'province', larger: Mention<unknown>): Chain | null => {
    const link = linkOf(message, partsOf(chain), larger);
    if (link === null) return null;
    const support = chain.support + (link > 0 ? 1 : 0);
    return { ...chain, [level]: larger, score: chain.score + larger.weight + link, support };
  };
  const withProvinces = (chain: Chain | null, current: string): void => {
    if (!chain) return;
    keep(chain);
    for (const province of provinces.get(current) ?? []) {
      const whole = extended(chain, 'province', province);
      if (whole) keep(whole);
    }
  };
  const none = { ward: null, district: null, province: null, support: 0 };

  for (const ward of mentions.wards) {
    const { district: home, becomes } = ward.place;
    const current = becomes[0]?.province ?? '';
    const alone = { ...none, ward, score: ward.weight };
    // With no district, "12 Lê Lợi, Hải Phòng" is a street and not the ward of that name.
    if (!ward.isSuspect) withProvinces(alone, current);
    for (const old of home ? [home] : becomes.flatMap((each) => [...(gazetteer.homes.get(each) ?? [])]))
      for (const district of districts.get(old) ?? [])
        withProvinces(extended(alone, 'district', district), current);
  }
  for (const district of mentions.districts)
    withProvinces({ ...none, district, score: district.weight }, provinceOf(district.place));
  for (const province of mentions.provinces) keep({ ...none, province, score: province.weight });
  return chains.sort(
    (a, b) => b.score - a.score || (partsOf(b).at(-1)?.to ?? 0) - (partsOf(a).at(-1)?.to ?? 0),
  );
}
