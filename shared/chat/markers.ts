import { compact } from '../search/search';

export type Level = 'ward' | 'district' | 'province';

/** A word such as "P." or "Huyện" that says what kind of place follows. */
export interface Marker {
  key: string;
  spelling: string;
  /** As `kindOf` gives it. */
  kind: string;
}

function markers(byKind: Record<string, string>): Marker[] {
  return Object.entries(byKind).flatMap(([kind, spellings]) =>
    spellings.split(', ').map((spelling) => ({ key: compact(spelling), spelling, kind })),
  );
}

const CITY = 'thành phố, tp, t phố';

export const MARKERS: Readonly<Record<Level, readonly Marker[]>> = {
  ward: markers({
    phường: 'phường, p, f, ph, ward, phường xã, xã phường',
    xã: 'xã, x',
    'thị trấn': 'thị trấn, tt, t trấn',
    'đặc khu': 'đặc khu',
  }),
  district: markers({
    quận: 'quận, q, district, dist, quận huyện',
    huyện: 'huyện, h',
    'thị xã': 'thị xã, tx, t xã',
    'thành phố': CITY,
  }),
  province: markers({ tỉnh: 'tỉnh, t, tỉnh thành, tỉnh tp, tỉnh thành phố', 'thành phố': CITY }),
};
