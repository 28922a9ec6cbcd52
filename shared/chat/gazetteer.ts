import type { Directory, Ward } from '../addresses/directory';
import { PROVINCE_SPELLINGS, type ProvinceSpelling } from '../addresses/provinces';
import { compact } from '../search/search';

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
}

/** Every place by its name, folded and run together, without "Phường" or "Quận". */
export interface Gazetteer {
  wards: Map<string, WardName[]>;
  districts: Map<string, District[]>;
  provinces: Map<string, ProvinceSpelling[]>;
}

const DISTRICT_SPELLINGS = new Map([
  ['buonmathuot', ['bmt', 'buonmethuot']],
  ['govap', ['gv']],
  ['phunhuan', ['pn']],
  ['thudaumot', ['tdm']],
  ['haibatrung', ['hbt']],
  ['phanrangthapcham', ['phanrang']],
  ['quynhon', ['quinhon']],
  ['thuduc', ['2', '9']],
]);

const built = new WeakMap<Directory, Gazetteer>();

export function gazetteerOf(directory: Directory): Gazetteer {
  const gazetteer = built.get(directory) ?? build(directory);
  built.set(directory, gazetteer);
  return gazetteer;
}

function keyOf(name: string): string {
  return compact(name.replace(/^(phường|xã|thị trấn|đặc khu|quận|huyện|thị xã|thành phố)\s+0*/i, ''));
}

/** Lists differ in where they put a tone mark: "Hòa" and "Hoà" are one ward. */
function withLateTones(name: string): string {
  return name
    .toLowerCase()
    .normalize('NFD')
    .replace(/(\p{M})([aey])(?= |$)/gu, '$2$1');
}

function add<T>(map: Map<string, T[]>, key: string, value: T): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

function build(directory: Directory): Gazetteer {
  const gazetteer: Gazetteer = { wards: new Map(), districts: new Map(), provinces: new Map() };
  for (const province of PROVINCE_SPELLINGS) {
    for (const prefix of ['', 'tp']) add(gazetteer.provinces, prefix + compact(province.spelling), province);
  }

  // Storage turns a ward that is listed twice into two objects; here each is one again.
  const wards = new Map<string, Ward>();
  const listed = (ward: Ward): Ward => {
    const id = `${ward.province}\n${withLateTones(ward.name)}`;
    const known = wards.get(id);
    if (known) return known;
    wards.set(id, ward);
    const entry = { name: ward.name, district: null, becomes: [ward] };
    const keys = [ward.name, ward.name.split(' - ')[0] ?? ''].map(keyOf);
    for (const key of new Set(keys)) add(gazetteer.wards, key, entry);
    return ward;
  };
  directory.wards.forEach(listed);

  const districts = new Map<string, District>();
  for (const former of directory.former) {
    const id = `${former.province}\n${former.district}`;
    let district = districts.get(id);
    if (!district) {
      district = { name: former.district, province: former.province, wards: new Set() };
      districts.set(id, district);
      const key = keyOf(former.district);
      for (const each of [key, ...(DISTRICT_SPELLINGS.get(key) ?? [])])
        add(gazetteer.districts, each, district);
    }
    const becomes = former.becomes.map(listed);
    for (const ward of becomes) district.wards.add(ward);
    if (former.name) add(gazetteer.wards, keyOf(former.name), { name: former.name, district, becomes });
  }
  return gazetteer;
}
