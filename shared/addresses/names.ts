import { compact } from '../search/search';

const KIND = /^(phường|xã|thị trấn|đặc khu|quận|huyện|thị xã|thành phố)\s+0*/i;

/** The word that says what a place is, in lower case: "phường", "thị xã". Empty when the name has none. */
export function kindOf(name: string): string {
  return KIND.exec(name)?.[1]?.toLowerCase() ?? '';
}

/** "Phường Bến Nghé" is "Bến Nghé". */
export function bareName(name: string): string {
  return name.replace(KIND, '');
}

export function nameKey(name: string): string {
  return compact(bareName(name));
}

/** A key shared by all spellings of a place. Lists differ in where they put a tone mark: "Hòa" and "Hoà". */
export function placeId(...names: string[]): string {
  return names
    .join('\n')
    .toLowerCase()
    .normalize('NFD')
    .replace(/(\p{M})([aey])(?=\s|$)/gu, '$2$1');
}
