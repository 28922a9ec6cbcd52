import { expect, it } from 'vitest';
import { blankAddress } from './address';
import { builtInDirectory } from './builtIn';
import { EMPTY_DIRECTORY, overridden } from './directory';
import { currentProvince } from './provinces';
import { formerFits, formerOf, suggestWards } from './suggest';

const directory = await builtInDirectory();

it('has all the wards built in, composed, and each old one in its own province', () => {
  expect(directory.wards).toHaveLength(3321);
  expect(directory.former.length).toBeGreaterThan(10_700);
  expect(directory.wards.filter(({ name }) => name !== name.normalize('NFC'))).toEqual([]);
  const astray = directory.former.filter((old) =>
    old.becomes.some(({ province }) => province !== currentProvince(old.province)),
  );
  expect(astray).toEqual([]);
});

it('gives way to a loaded list, and keeps its old names until a table is loaded too', () => {
  const wards = [{ province: 'Huế', name: 'Xã Một' }];
  const former = [{ province: 'Huế', district: 'Huyện Cũ', name: 'Xã Cũ', becomes: wards }];
  expect(overridden(directory, EMPTY_DIRECTORY)).toBe(directory);
  expect(overridden(directory, { wards, former: [] }).former).toBe(directory.former);
  expect(overridden(directory, { wards, former })).toEqual({ wards, former });
});

it.each([
  ['cau ki', 'HCM', 'Phường Cầu Kiệu', undefined],
  ['P. Bến Ngh', '', 'Phường Sài Gòn', 'Phường Bến Nghé, Quận 1'],
  ['p2 phu nh', '', 'Phường Cầu Kiệu', 'Phường 2, Quận Phú Nhuận'],
  ['phường 12, q.10', '', 'Phường Hòa Hưng', 'Phường 12, Quận 10'],
  ['thao dien q2', 'Hà Nội', 'Phường An Khánh', 'Phường Thảo Điền, Thành phố Thủ Đức'],
  ['phuong liet', 'Hà Nội', 'Phường Phương Liệt', undefined],
])('suggests first for %s', (typed, province, ward, former) => {
  const [first] = suggestWards(directory, typed, province, 5);
  expect([first?.ward.name, first?.former ? formerOf(first.former).former : undefined]).toEqual([
    ward,
    former,
  ]);
});

it('suggests the wards of an old district, and nothing for nonsense', () => {
  expect(suggestWards(directory, 'nam tu liem', '', 12).map(({ ward }) => ward.name)).toContain(
    'Phường Tây Mỗ',
  );
  expect(suggestWards(directory, 'zzz', '', 12)).toEqual([]);
});

it('keeps an old district only with a ward that was made from it', () => {
  const { former } = suggestWards(directory, 'p2 phu nhuan', '', 1)[0]!;
  const fits = (ward: string, province = 'Hồ Chí Minh') =>
    formerFits(directory, { ...blankAddress('VN'), ...formerOf(former!), ward, province });
  expect([fits('Phường Đức Nhuận'), fits(''), fits('Phường Bến Thành'), fits('', 'Huế')]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
