import type { Directory, FormerWard } from '@shared/addresses/directory';
import { bareName, kindOf } from '@shared/addresses/names';
import { fold } from '@shared/search/search';
import fc from 'fast-check';
import type { LabelledAddress } from './addresses';

const SHORT: Record<string, string[]> = {
  phường: ['P.', 'P', 'F.'],
  xã: ['X.', 'X'],
  'thị trấn': ['TT.', 'TT'],
  quận: ['Q.', 'Q'],
  huyện: ['H.', 'H'],
  'thị xã': ['TX.', 'T.X'],
  'thành phố': ['TP.', 'Tp', 'T.P'],
  tỉnh: ['T.', 'T'],
};
const STREETS = [
  '12 Lê Lợi',
  '45/2 Trần Hưng Đạo',
  'thôn 3',
  'số 7 ngõ 20 Quang Trung',
  'ấp Chợ',
  '108 Hùng Vương',
];

export type Style = 'today' | 'old' | 'garbled';

/** Addresses made from a directory's own rows. Garbled ones have glued markers, slips and sometimes no district. */
export function generatedAddresses(directory: Directory, style: Style, count: number, seed: number) {
  const rolls = fc.array(fc.noBias(fc.nat(1e6)), { minLength: 40, maxLength: 40 });
  const former = directory.former.filter(({ name }) => name);
  return fc.sample(rolls, { seed, numRuns: count }).map((numbers): LabelledAddress => {
    const roll = (sides: number) => numbers.pop()! % sides;
    const pick = <T>(from: readonly T[]) => from[roll(from.length)]!;
    const slip = (name: string) => {
      const [at, letter] = [roll(name.length), pick('abcdeghiklmnqrstuvwxyz'.split(''))];
      return name.slice(0, at) + pick([letter, '', letter + name[at]]) + name.slice(at + 1);
    };
    const written = (name: string) => {
      const isNumber = /^\d/.test(bareName(name));
      const kind = kindOf(name) || 'tỉnh';
      const marker = pick([...(isNumber ? [] : ['', '']), `${kind} `, pick(SHORT[kind] ?? [kind]) + ' ']);
      if (style !== 'garbled') return marker + bareName(name);
      return (
        (roll(2) ? marker : marker.trim()) +
        (!isNumber && roll(4) === 0 ? slip(bareName(name)) : bareName(name))
      );
    };

    const old: FormerWard = pick(former);
    const ward = pick(directory.wards);
    const hasDistrict = style !== 'garbled' || /\d/.test(old.name) || roll(4) > 0;
    const parts =
      style === 'today'
        ? [ward.name, ward.province]
        : [old.name, ...(hasDistrict ? [old.district] : []), old.province].map(written);
    const text = [pick(STREETS), ...parts].join(pick([', ', ', ', ' ', ' - ']));
    const wards = style === 'today' ? [ward] : old.becomes;
    return {
      text: roll(4) ? text : fold(text),
      province: wards[0]!.province,
      wards: wards.map(({ name }) => name),
    };
  });
}
