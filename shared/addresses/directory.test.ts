import { wardFile } from '@test/chat/publicData';
import { publicData } from '@test/support/publicData';
import { describe, expect, it } from 'vitest';
import { readDirectory } from './directory';
import { currentProvince } from './provinces';

describe('readDirectory', () => {
  it('finds the header under a title and reports bad rows by number', () => {
    const rows = [
      ['Danh sách'],
      [],
      [' WARD ', 'Province'],
      ['Xã  Một', 'Tỉnh Cà Mau'],
      ['', ' '],
      ['Xã Hai', 'Atlantis'],
      ['', 'Huế'],
      ['Xã Một', 'ca mau'],
    ];
    expect(readDirectory(rows)).toEqual({
      kind: 'wards',
      directory: { wards: [{ province: 'Cà Mau', name: 'Xã Một' }], former: [] },
      problems: [
        { row: 6, code: 'unknownProvince' },
        { row: 7, code: 'missingName' },
      ],
    });
  });

  it('gathers the rows of a split ward', () => {
    const old = ['Tỉnh Bạc Liêu', 'Huyện Cũ', 'Xã Cũ', 'Tỉnh Cà Mau'];
    const header = ['Old Province', 'old_district', 'OLD WARD', 'New province', 'new-ward'];
    const wards = ['Xã Một', 'Xã Hai'].map((name) => ({ province: 'Cà Mau', name }));
    expect(readDirectory([header, [...old, 'Xã Một'], [...old, 'Xã Hai']])?.directory).toEqual({
      wards,
      former: [{ province: 'Bạc Liêu', district: 'Huyện Cũ', name: 'Xã Cũ', becomes: wards }],
    });
  });

  it('gives null for any other file', () => {
    expect(readDirectory([])).toBeNull();
    expect(readDirectory([['name', 'price']])).toBeNull();
  });
});

describe.skipIf(!publicData)('the public ward files', () => {
  it('lists 3,321 wards', () => {
    const file = readDirectory(wardFile('wards-2025.csv'));
    expect(file).toMatchObject({ kind: 'wards', problems: [] });
    expect(file?.directory.wards).toHaveLength(3321);
  });

  it('maps 10,035 former wards and 5 islands, and agrees with the built-in mergers', () => {
    const file = readDirectory(wardFile('old-to-new-2025.csv'));
    const former = file?.directory.former ?? [];
    expect(file).toMatchObject({ kind: 'former', problems: [] });
    expect(file?.directory.wards).toHaveLength(3321);
    expect(former).toHaveLength(10_040);
    expect(former.filter(({ becomes }) => becomes.length > 1)).toHaveLength(471);
    expect(
      former.filter(({ province, becomes }) => becomes[0]?.province !== currentProvince(province)),
    ).toEqual([]);
  });
});
