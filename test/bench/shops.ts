/** A browser keeps a database for each port. */
export const SHOPS = {
  empty: { orders: 0, products: 1, customers: 0, years: 0, port: 4687 },
  small: { orders: 10_000, products: 2000, customers: 3000, years: 1, port: 4688 },
  large: { orders: 100_000, products: 20_000, customers: 30_000, years: 10, port: 4689 },
};

export const GOODS = [
  'Áo thun',
  'Quần jean',
  'Váy',
  'Cà phê',
  'Trà',
  'Bánh',
  'Sữa tắm',
  'Dầu gội',
  'Giày',
  'Túi xách',
  'Nón',
  'Khăn',
];
const KINDS = ['đen', 'trắng', 'đỏ', 'xanh', 'lụa', 'cao cấp', 'Đà Lạt', 'trẻ em', 'nam', 'nữ', 'mini'];

export const barcodeOf = (index) => `893${String(index).padStart(10, '0')}`;
export const productName = (index) => `${GOODS[index % 12]} ${KINDS[index % 11]} ${index}`;
