import { describe, expect, it } from 'vitest';
import { currentProvince, PROVINCE_SPELLINGS, provinceKey, PROVINCES } from './provinces';

describe('provinces', () => {
  it('merges 63 into 34', () => {
    expect(new Set(PROVINCE_SPELLINGS.map(({ named }) => named)).size).toBe(63);
    expect(new Set(PROVINCES.map(provinceKey)).size).toBe(34);
    expect(PROVINCES.map(currentProvince)).toEqual(PROVINCES);
  });

  it.each(['TP. Hồ Chí Minh', 'TPHCM', 'Ho Chi Minh City', 'sài gòn', 'Tỉnh Bình Dương', 'ba ria vung tau'])(
    'knows %s',
    (name) => {
      expect(currentProvince(name)).toBe('Hồ Chí Minh');
      expect(provinceKey(name)).toBe('hochiminh');
    },
  );

  it('gives a place abroad a key but no province', () => {
    expect(currentProvince('New South Wales')).toBeNull();
    expect(provinceKey('New South Wales')).toBe('newsouthwales');
  });
});
