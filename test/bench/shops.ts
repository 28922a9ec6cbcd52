/** `npm run bench -- --quick` uses smaller shops and fewer samples, and leaves out storage, recovery and several tills. */
export const IS_QUICK = Boolean(process.env.TILLBOOK_BENCH_QUICK);

const sized = (orders, port) => ({
  orders,
  products: orders / 5,
  customers: orders * 0.3,
  years: Math.max(1, orders / 10_000),
  port,
});

/** A browser keeps a database for each port. */
export const SHOPS = {
  empty: { orders: 0, products: 1, customers: 0, years: 0, port: 4687 },
  small: sized(IS_QUICK ? 600 : 10_000, 4688),
  large: sized(IS_QUICK ? 6000 : 100_000, 4689),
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
