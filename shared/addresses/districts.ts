import { compact } from '../search/search';
import { nameKey } from './names';

/**
 * Other names for the districts of June 2025, by old province: districts that they had replaced or absorbed, and
 * common spellings. People keep using a district's name for years after it is abolished.
 */
const OTHER_NAMES: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  'Bà Rịa - Vũng Tàu': { 'Long Đất': ['Long Điền', 'Đất Đỏ'], 'Phú Mỹ': ['Tân Thành'] },
  'Bắc Giang': { 'Bắc Giang': ['Yên Dũng'], Chũ: ['Lục Ngạn'] },
  'Bình Định': { 'Quy Nhơn': ['Qui Nhơn'] },
  'Bình Thuận': { 'Phú Quí': ['Phú Quý'] },
  'Cao Bằng': {
    'Quảng Hòa': ['Quảng Uyên', 'Phục Hòa'],
    'Trùng Khánh': ['Trà Lĩnh'],
    'Hà Quảng': ['Thông Nông'],
  },
  'Đắk Lắk': { 'Buôn Ma Thuột': ['Buôn Mê Thuột', 'Ban Mê Thuột'] },
  'Hà Nội': { 'Bắc Từ Liêm': ['Từ Liêm'], 'Nam Từ Liêm': ['Từ Liêm'] },
  'Hà Tĩnh': { 'Thạch Hà': ['Lộc Hà'] },
  'Hòa Bình': { 'Hòa Bình': ['Kỳ Sơn'] },
  'Hồ Chí Minh': { 'Thủ Đức': ['2', '9'] },
  Huế: { 'Thuận Hóa': ['Huế'], 'Phú Xuân': ['Huế'], 'Phú Lộc': ['Nam Đông'] },
  'Lâm Đồng': { 'Đạ Tẻh': ['Đạ Huoai', 'Cát Tiên'], 'Đạ Huoai': ['Đạ Tẻh', 'Cát Tiên'] },
  'Nam Định': { 'Nam Định': ['Mỹ Lộc'] },
  'Nghệ An': { Vinh: ['Cửa Lò'] },
  'Ninh Bình': { 'Hoa Lư': ['Ninh Bình'] },
  'Ninh Thuận': { 'Phan Rang-Tháp Chàm': ['Phan Rang'] },
  'Quảng Nam': { 'Quế Sơn': ['Nông Sơn'] },
  'Quảng Ngãi': { 'Trà Bồng': ['Tây Trà'] },
  'Quảng Ninh': { 'Hạ Long': ['Hoành Bồ'] },
  'Thanh Hóa': { 'Nghi Sơn': ['Tĩnh Gia'], 'Thanh Hóa': ['Đông Sơn'] },
};

export function otherNamesOf(province: string, district: string): readonly string[] {
  const key = nameKey(district);
  return Object.entries(OTHER_NAMES[province] ?? {}).find(([name]) => compact(name) === key)?.[1] ?? [];
}
