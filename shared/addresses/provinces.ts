import { wordsOf } from '../search/search';

/** Vietnam's 34 provinces and centrally run cities, as of 1 July 2025. */
// prettier-ignore
export const PROVINCES: readonly string[] = [
  'Hà Nội', 'Hồ Chí Minh', 'An Giang', 'Bắc Ninh', 'Cà Mau', 'Cao Bằng', 'Cần Thơ', 'Đà Nẵng', 'Đắk Lắk',
  'Điện Biên', 'Đồng Nai', 'Đồng Tháp', 'Gia Lai', 'Hà Tĩnh', 'Hải Phòng', 'Huế', 'Hưng Yên', 'Khánh Hòa',
  'Lai Châu', 'Lạng Sơn', 'Lào Cai', 'Lâm Đồng', 'Nghệ An', 'Ninh Bình', 'Phú Thọ', 'Quảng Ngãi',
  'Quảng Ninh', 'Quảng Trị', 'Sơn La', 'Tây Ninh', 'Thái Nguyên', 'Thanh Hóa', 'Tuyên Quang', 'Vĩnh Long',
];

const SHORT_NAMES = new Map([
  ['hcm', 'hochiminh'],
  ['saigon', 'hochiminh'],
  ['sg', 'hochiminh'],
  ['hn', 'hanoi'],
]);

/** One key for the usual spellings of a province: "TP. Hồ Chí Minh", "ho chi minh" and "TPHCM". */
export function provinceKey(name: string): string {
  const bare = wordsOf(name)
    .join('')
    .replace(/^(thanhpho|tp|tinh)|city$/g, '');
  return SHORT_NAMES.get(bare) ?? bare;
}
