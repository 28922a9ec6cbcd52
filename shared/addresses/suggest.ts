import { wordsOf } from '../search/search';
import type { Address } from './address';
import type { Directory, FormerWard, Ward } from './directory';
import { otherNamesOf } from './districts';
import { bareName, nameKey, placeId } from './names';
import { currentProvince } from './provinces';

export interface WardSuggestion {
  ward: Ward;
  /** The former ward that matched the typed text. Null if the current name matched. */
  former: FormerWard | null;
}

interface Entry extends WardSuggestion {
  /** Folded words, each followed by a space: the ward's name, and each way to write its district or province. */
  name: string;
  within: string[];
}

const MARKERS = /\b(phuong|xa|thi tran|dac khu|quan|huyen|thi xa|thanh pho|tinh|tp|tt|tx|[pfxqh]) (?=\S)/g;
const FIRST_MARKER = /^(phuong|xa|thi tran|dac khu|tt|[pfx]) (?=\S)/;

const indexes = new WeakMap<Directory, Entry[]>();

function spaced(name: string): string {
  return `${wordsOf(bareName(name)).join(' ')} `;
}

function entriesOf(directory: Directory): Entry[] {
  const known = indexes.get(directory);
  if (known) return known;
  const surroundings = new Map<string, string[]>();
  const around = (province: string, district = ''): string[] => {
    const within =
      surroundings.get(province + district) ??
      (district ? [district, ...otherNamesOf(province, district)] : [])
        .map((name) => spaced(name) + spaced(province))
        .concat(spaced(province));
    surroundings.set(province + district, within);
    return within;
  };
  const entries: Entry[] = [
    ...directory.wards.map((ward) => ({
      ward,
      former: null,
      name: spaced(ward.name),
      within: around(ward.province),
    })),
    ...directory.former.flatMap((former) =>
      former.becomes.map((ward) => ({
        ward,
        former,
        name: spaced(former.name),
        within: around(former.province, former.district),
      })),
    ),
  ];
  indexes.set(directory, entries);
  return entries;
}

/** Lower is better, and null is no match. */
function rankOf({ name, within, former }: Entry, query: string): number | null {
  if (name === `${query} `) return 0;
  if (name.startsWith(query)) return 1;
  if (query.startsWith(name) && within.some((rest) => (name + rest).startsWith(query))) return 1;
  if (name.includes(` ${query}`)) return 2;
  return former && within.slice(0, -1).some((district) => district.startsWith(query)) ? 3 : null;
}

/** Wards that match partly typed text by current name, by an old name such as "p2 phu nhuan", or by old district. */
export function suggestWards(
  directory: Directory,
  typed: string,
  province: string,
  limit: number,
): WardSuggestion[] {
  const words = wordsOf(typed.slice(0, 100).replace(/(\p{L})(\d)/gu, '$1 $2'))
    .map((word) => word.replace(/^0+(?=\d)/, ''))
    .join(' ');
  const inProvince = currentProvince(province);
  if (words === '' && !inProvince) return [];
  // "Phương Liệt" and "Quan Hoa" start like "Phường" and "Quận", so the words are also tried as typed.
  const queries = [...new Set([words, words.replace(FIRST_MARKER, ''), words.replace(MARKERS, '')])];
  const matches = entriesOf(directory).flatMap((entry) => {
    const rank = Math.min(...queries.map((query) => rankOf(entry, query) ?? Infinity));
    return rank === Infinity
      ? []
      : [{ entry, order: rank * 2 + (entry.former ? 1 : 0), isByDistrict: rank === 3 }];
  });
  const near = matches.filter(({ entry }) => entry.ward.province === inProvince);

  const chosen = new Map<string, WardSuggestion>();
  for (const { entry, isByDistrict } of (near.length > 0 ? near : matches).sort(
    (a, b) => a.order - b.order,
  )) {
    if (chosen.size === limit) break;
    const { ward } = entry;
    const former = entry.former && (isByDistrict ? { ...entry.former, name: '' } : entry.former);
    const id = placeId(ward.province, ward.name);
    if (!chosen.has(id)) chosen.set(id, { ward, former });
  }
  return [...chosen.values()];
}

export const NO_FORMER = { former: '', formerParts: null } as const;

/** The address fields that record a former ward picked from the suggestions. */
export function formerOf({ name, district, province }: FormerWard): Pick<Address, 'former' | 'formerParts'> {
  return {
    former: [name, district].filter(Boolean).join(', '),
    formerParts: { ward: name, district, province },
  };
}

/** Whether an address's old district still fits its ward and province, so that no label shows the wrong district. */
export function formerFits(directory: Directory, { ward, province, formerParts }: Address): boolean {
  if (!formerParts) return true;
  if (currentProvince(province) !== currentProvince(formerParts.province)) return false;
  const key = nameKey(ward);
  return (
    key === '' ||
    directory.former.some(
      (old) =>
        old.district === formerParts.district &&
        old.province === formerParts.province &&
        old.becomes.some(({ name }) => nameKey(name) === key),
    )
  );
}
