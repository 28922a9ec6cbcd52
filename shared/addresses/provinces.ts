import { compact } from '../search/search';

/** Vietnam's 34 provinces and centrally run cities, as of 1 July 2025. */
// prettier-ignore
export const PROVINCES: readonly string[] = [
  'Hà Nội', 'Hồ Chí Minh', 'An Giang', 'Bắc Ninh', 'Cà Mau', 'Cao Bằng', 'Cần Thơ', 'Đà Nẵng', 'Đắk Lắk',
  'Điện Biên', 'Đồng Nai', 'Đồng Tháp', 'Gia Lai', 'Hà Tĩnh', 'Hải Phòng', 'Huế', 'Hưng Yên', 'Khánh Hòa',
  'Lai Châu', 'Lạng Sơn', 'Lào Cai', 'Lâm Đồng', 'Nghệ An', 'Ninh Bình', 'Phú Thọ', 'Quảng Ngãi',
  'Quảng Ninh', 'Quảng Trị', 'Sơn La', 'Tây Ninh', 'Thái Nguyên', 'Thanh Hóa', 'Tuyên Quang', 'Vĩnh Long',
];

/** The 29 provinces abolished in the mergers of 1 July 2025, grouped by the province that absorbed them. */
const MERGED: Readonly<Record<string, readonly string[]>> = {
  'An Giang': ['Kiên Giang'],
  'Bắc Ninh': ['Bắc Giang'],
  'Cà Mau': ['Bạc Liêu'],
  'Cần Thơ': ['Hậu Giang', 'Sóc Trăng'],
  'Đà Nẵng': ['Quảng Nam'],
  'Đắk Lắk': ['Phú Yên'],
  'Đồng Nai': ['Bình Phước'],
  'Đồng Tháp': ['Tiền Giang'],
  'Gia Lai': ['Bình Định'],
  'Hải Phòng': ['Hải Dương'],
  'Hồ Chí Minh': ['Bình Dương', 'Bà Rịa - Vũng Tàu'],
  'Hưng Yên': ['Thái Bình'],
  'Khánh Hòa': ['Ninh Thuận'],
  'Lào Cai': ['Yên Bái'],
  'Lâm Đồng': ['Bình Thuận', 'Đắk Nông'],
  'Ninh Bình': ['Hà Nam', 'Nam Định'],
  'Phú Thọ': ['Hòa Bình', 'Vĩnh Phúc'],
  'Quảng Ngãi': ['Kon Tum'],
  'Quảng Trị': ['Quảng Bình'],
  'Tây Ninh': ['Long An'],
  'Thái Nguyên': ['Bắc Kạn'],
  'Tuyên Quang': ['Hà Giang'],
  'Vĩnh Long': ['Bến Tre', 'Trà Vinh'],
};

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  'Hồ Chí Minh': ['HCM', 'HCMC', 'Sài Gòn', 'SG'],
  'Hà Nội': ['HN', 'Hà Tây'],
  Huế: ['Thừa Thiên Huế', 'TT Huế'],
  'Đắk Lắk': ['Đắc Lắc'],
  'Đắk Nông': ['Đắc Nông'],
  'Bắc Kạn': ['Bắc Cạn'],
  'Bà Rịa - Vũng Tàu': ['BRVT', 'BR Vũng Tàu'],
};

export interface ProvinceSpelling {
  spelling: string;
  /** The province that is meant, which may since have been merged away. */
  named: string;
  current: string;
}

export const PROVINCE_SPELLINGS: readonly ProvinceSpelling[] = PROVINCES.flatMap((current) =>
  [current, ...(MERGED[current] ?? [])].flatMap((named) =>
    [named, ...(OTHER_SPELLINGS[named] ?? [])].map((spelling) => ({ spelling, named, current })),
  ),
);

const BY_KEY = new Map(PROVINCE_SPELLINGS.map((entry) => [compact(entry.spelling), entry]));

function bareKey(name: string): string {
  return compact(name).replace(/^(thanhpho|tp|tinh)|(city|province)$/g, '');
}

/** The province as it was named, before or after the mergers: "tinh binh duong" is "Bình Dương". */
export function namedProvince(name: string): string | null {
  return BY_KEY.get(bareKey(name))?.named ?? null;
}

/** The entry of PROVINCES that a present or former name stands for. */
export function currentProvince(name: string): string | null {
  return BY_KEY.get(bareKey(name))?.current ?? null;
}

/** One key for the spellings and former parts of a province: "TP. Hồ Chí Minh", "TPHCM" and "Bình Dương". */
export function provinceKey(name: string): string {
  return bareKey(currentProvince(name) ?? name);
}
