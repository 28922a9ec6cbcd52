import { distance } from 'fastest-levenshtein';
import type { Directory, FormerWard, Ward } from '../addresses/directory';
import { otherNamesOf } from '../addresses/districts';
import { bareName, kindOf, placeId } from '../addresses/names';
import { PROVINCE_SPELLINGS, type ProvinceSpelling } from '../addresses/provinces';
import { compact, wordsOf } from '../search/search';

export interface District {
  name: string;
  /** The province before the mergers. */
  province: string;
  wards: Set<Ward>;
}

export interface WardName {
  name: string;
  /** Where the ward lay, if it is a former one. */
  district: District | null;
  becomes: Ward[];
  isRanked: FormerWard['isRanked'];
}

/** One way to write a place, without "Phường" or "Quận". */
export interface Spelling<Place> {
  place: Place;
  name: string;
  kind: string;
  isInitials: boolean;
}

const ROMAN: Readonly<Record<string, string>> = { I: '1', II: '2', III: '3', IV: '4' };
const CITIES = ['Hà Nội', 'Hồ Chí Minh', 'Hải Phòng', 'Đà Nẵng', 'Cần Thơ', 'Huế'];

/** A bit for each letter of a key. Keys that are one edit apart differ in two bits at most. */
function lettersOf(key: string): number {
  let letters = 0;
  for (let at = 0; at < key.length; at++) letters |= 1 << (key.charCodeAt(at) % 32);
  return letters;
}

function hasMoreBits(bits: number, most: number): boolean {
  let rest = bits;
  for (let count = 0; count < most; count++) rest &= rest - 1;
  return rest !== 0;
}

/** The places of one level by their names, folded and run together. */
export class Names<Place> {
  private readonly byKey = new Map<string, Spelling<Place>[]>();
  private readonly byLength: { key: string; letters: number }[][] = [];

  add(place: Place, name: string, kind: string): void {
    const numbered = name.replace(/ (I{1,3}|IV)$/, (_, numeral: string) => ` ${ROMAN[numeral] ?? ''}`);
    // "Xuân Trường - Đà Lạt" is also written without its city.
    for (const key of new Set([name, numbered, name.split(' - ')[0] ?? ''].map(compact)))
      this.put(key, { place, name, kind, isInitials: false });
  }

  addInitials(place: Place, name: string, kind: string): void {
    const initials = wordsOf(name).map((word) => word[0]);
    if (initials.length > 1) this.put(initials.join(''), { place, name, kind, isInitials: true });
  }

  exactly(key: string): readonly Spelling<Place>[] {
    return this.byKey.get(key) ?? [];
  }

  /** The names that a key may be a misspelling of. A long name may have two typos, and a very short one none. */
  nearly(typed: string): { spelling: Spelling<Place>; typos: number }[] {
    const letters = lettersOf(typed);
    const found = [];
    for (let length = Math.max(4, typed.length - 2); length <= typed.length + 2; length++) {
      const most = length < 7 ? 1 : 2;
      if (Math.abs(length - typed.length) > most) continue;
      for (const other of this.byLength[length] ?? []) {
        if (hasMoreBits(letters ^ other.letters, 2 * most)) continue;
        const typos = distance(typed, other.key);
        if (typos === 0 || typos > most) continue;
        for (const spelling of this.exactly(other.key))
          if (!spelling.isInitials) found.push({ spelling, typos });
      }
    }
    return found;
  }

  private put(key: string, spelling: Spelling<Place>): void {
    const known = this.byKey.get(key);
    if (known) return void known.push(spelling);
    this.byKey.set(key, [spelling]);
    (this.byLength[key.length] ??= []).push({ key, letters: lettersOf(key) });
  }
}

export interface Gazetteer {
  wards: Names<WardName>;
  districts: Names<District>;
  provinces: Names<ProvinceSpelling>;
  /** The old districts that each of today's wards was made from. */
  homes: Map<Ward, Set<District>>;
}

const built = new WeakMap<Directory, Gazetteer>();

export function gazetteerOf(directory: Directory): Gazetteer {
  const gazetteer = built.get(directory) ?? build(directory);
  built.set(directory, gazetteer);
  return gazetteer;
}

function build(directory: Directory): Gazetteer {
  const gazetteer: Gazetteer = {
    wards: new Names(),
    districts: new Names(),
    provinces: new Names(),
    homes: new Map(),
  };
  for (const province of PROVINCE_SPELLINGS) {
    const kind = CITIES.includes(province.named) ? 'thành phố' : 'tỉnh';
    gazetteer.provinces.add(province, province.spelling.replace(' - ', ' '), kind);
    if (province.spelling === province.named) gazetteer.provinces.addInitials(province, province.named, kind);
  }

  // Storage turns a ward that is listed twice into two objects, so they are deduplicated here.
  const wards = new Map<string, Ward>();
  const listed = (ward: Ward): Ward => {
    const id = placeId(ward.province, ward.name);
    const known = wards.get(id);
    if (known) return known;
    wards.set(id, ward);
    gazetteer.homes.set(ward, new Set());
    const entry = { name: ward.name, district: null, becomes: [ward], isRanked: false };
    gazetteer.wards.add(entry, bareName(ward.name), kindOf(ward.name));
    return ward;
  };
  directory.wards.forEach(listed);

  const districts = new Map<string, District>();
  for (const { province, name, isRanked, ...former } of directory.former) {
    const id = placeId(province, former.district);
    let district = districts.get(id);
    if (!district) {
      district = { name: former.district, province, wards: new Set() };
      districts.set(id, district);
      const [bare, kind] = [bareName(district.name), kindOf(district.name)];
      for (const each of [bare, ...otherNamesOf(province, bare)])
        gazetteer.districts.add(district, each, kind);
      gazetteer.districts.addInitials(district, bare, kind);
    }
    const becomes = former.becomes.map(listed);
    for (const ward of becomes) {
      district.wards.add(ward);
      gazetteer.homes.get(ward)?.add(district);
    }
    if (name) gazetteer.wards.add({ name, district, becomes, isRanked }, bareName(name), kindOf(name));
  }
  return gazetteer;
}
