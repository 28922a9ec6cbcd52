type Words = readonly [vi: string, en: string];

export interface DemoProduct {
  sku: string;
  name: Words;
  category: keyof typeof DEMO_CATEGORIES;
  price: number;
  /** For each variant; none when stock is not tracked. */
  stock?: number;
  grams?: number;
  options?: { name: Words; values: Words[] }[];
  kind?: 'digital' | 'service';
  byWeight?: true;
  bulky?: true;
  /** Unprocessed farm goods carry 5% VAT here; all else takes the reduced rate. */
  essential?: true;
}

export const DEMO_CATEGORIES = {
  drinks: ['Cà phê & trà', 'Coffee & tea'],
  pantry: ['Đặc sản', 'Pantry'],
  home: ['Đồ dùng', 'Homeware'],
  wear: ['Quần áo & túi', 'Clothes & bags'],
  extras: ['Dịch vụ', 'Services'],
} satisfies Record<string, Words>;

const size = {
  name: ['Cỡ', 'Size'],
  values: [
    ['S', 'S'],
    ['M', 'M'],
    ['L', 'L'],
  ],
} satisfies NonNullable<DemoProduct['options']>[number];
const colour = {
  name: ['Màu', 'Colour'],
  values: [
    ['Đen', 'Black'],
    ['Trắng', 'White'],
  ],
} satisfies NonNullable<DemoProduct['options']>[number];

// prettier-ignore
export const DEMO_PRODUCTS: DemoProduct[] = [
  { sku: 'CF-ARA', name: ['Cà phê Arabica Cầu Đất 250 g', 'Cầu Đất arabica 250 g'], category: 'drinks', price: 145_000, stock: 48, grams: 270 },
  { sku: 'CF-ROB', name: ['Cà phê Robusta Buôn Ma Thuột 500 g', 'Buôn Ma Thuột robusta 500 g'], category: 'drinks', price: 165_000, stock: 60, grams: 520 },
  { sku: 'TR-SEN', name: ['Trà sen Tây Hồ 100 g', 'West Lake lotus tea 100 g'], category: 'drinks', price: 220_000, stock: 25, grams: 140 },
  { sku: 'TR-OLO', name: ['Trà ô long Bảo Lộc 200 g', 'Bảo Lộc oolong 200 g'], category: 'drinks', price: 185_000, stock: 30, grams: 240 },
  { sku: 'TR-ATI', name: ['Trà atisô túi lọc', 'Artichoke tea bags'], category: 'drinks', price: 62_000, stock: 70, grams: 120 },
  { sku: 'DS-DUONG', name: ['Đường đen 500 g', 'Dark cane sugar 500 g'], category: 'pantry', price: 38_000, stock: 90, grams: 510 },
  { sku: 'DS-MAT', name: ['Mật ong hoa cà phê 500 ml', 'Coffee-blossom honey 500 ml'], category: 'pantry', price: 135_000, stock: 32, grams: 780 },
  { sku: 'DS-DIEU', name: ['Hạt điều rang muối', 'Salted cashews'], category: 'pantry', price: 320_000, stock: 18, byWeight: true },
  { sku: 'DS-TIEU', name: ['Tiêu đen Phú Quốc', 'Phú Quốc black pepper'], category: 'pantry', price: 280_000, stock: 12, byWeight: true, essential: true },
  { sku: 'DS-GAO', name: ['Gạo ST25 túi 5 kg', 'ST25 rice 5 kg'], category: 'pantry', price: 189_000, stock: 40, grams: 5050, bulky: true, essential: true },
  { sku: 'DS-XOAI', name: ['Xoài sấy dẻo 200 g', 'Dried mango 200 g'], category: 'pantry', price: 69_000, stock: 55, grams: 220 },
  { sku: 'DD-PHIN', name: ['Phin nhôm pha cà phê', 'Phin coffee filter'], category: 'home', price: 55_000, stock: 44, grams: 110 },
  { sku: 'DD-LY', name: ['Ly gốm Bát Tràng', 'Bát Tràng ceramic cup'], category: 'home', price: 85_000, stock: 4, grams: 320 },
  { sku: 'DD-AM', name: ['Bộ ấm chén men lam', 'Blue-glaze tea set'], category: 'home', price: 490_000, stock: 9, grams: 1900, bulky: true },
  { sku: 'DD-GIO', name: ['Giỏ mây đan tay', 'Woven rattan basket'], category: 'home', price: 175_000, stock: 14, grams: 600 },
  { sku: 'AO', name: ['Áo thun', 'Cotton T-shirt'], category: 'wear', price: 159_000, stock: 15, grams: 200, options: [colour, size] },
  { sku: 'TUI', name: ['Túi vải canvas', 'Canvas tote bag'], category: 'wear', price: 95_000, stock: 20, grams: 180, options: [colour] },
  { sku: 'KHAN', name: ['Khăn rằn Nam Bộ', 'Southern checked scarf'], category: 'wear', price: 45_000, stock: 36, grams: 90 },
  { sku: 'DV-QUA', name: ['Gói quà', 'Gift wrapping'], category: 'extras', price: 20_000, kind: 'service' },
  { sku: 'DV-HOC', name: ['Khóa học pha phin trực tuyến', 'Online phin brewing course'], category: 'extras', price: 249_000, kind: 'digital' },
];

/** Made-up people. */
// prettier-ignore
export const DEMO_CUSTOMERS = [
  { name: 'Nguyễn Thị Lan', phone: '0901234567', street: '12 Lê Lợi', ward: 'Phường Sài Gòn', province: 'Hồ Chí Minh', email: 'lan@example.com' },
  { name: 'Trần Minh Quân', phone: '0912345678', street: '5 Xuân Thủy', ward: 'Phường An Khánh', province: 'Hồ Chí Minh', email: '' },
  { name: 'Lê Thu Hường', phone: '0987000111', street: '8 Trần Thái Tông', ward: 'Phường Cầu Giấy', province: 'Hà Nội', email: 'huong@example.com' },
  { name: 'Phạm Đức Anh', phone: '0935000222', street: '41 Bạch Đằng', ward: 'Phường Hải Châu', province: 'Đà Nẵng', email: '' },
  { name: 'Võ Ngọc Trâm', phone: '0778000333', street: '27 Hòa Bình', ward: 'Phường Ninh Kiều', province: 'Cần Thơ', email: '' },
  { name: 'Đặng Hoài Nam', phone: '0356000444', street: '156 Phan Xích Long', ward: 'Phường Cầu Kiệu', province: 'Hồ Chí Minh', email: 'nam@example.com' },
  { name: 'Bùi Khánh Linh', phone: '0868000555', street: '3 Lê Lợi', ward: 'Phường Thuận Hóa', province: 'Huế', email: '' },
];

export const DEMO_WORDS = {
  city: ['Nội thành TP.HCM', 'Ho Chi Minh City'],
  country: ['Toàn quốc', 'Rest of Vietnam'],
  standard: ['Giao tiêu chuẩn', 'Standard'],
  sameDay: ['Giao trong ngày', 'Same day'],
  bulky: ['Hàng cồng kềnh', 'Bulky'],
  footer: ['Cảm ơn quý khách. Đổi trả trong 7 ngày.', 'Thank you. Returns are welcome within 7 days.'],
  changedMind: ['Khách đổi ý', 'Customer changed their mind'],
  rent: ['Thuê mặt bằng', 'Rent'],
  power: ['Điện nước', 'Electricity and water'],
  packaging: ['Bao bì', 'Packaging'],
  nobodyHome: ['Không liên lạc được người nhận', 'Could not reach the recipient'],
} satisfies Record<string, Words>;

const MEMBERSHIPS = ['Gói thành viên', 'Memberships'] as const;

export const DEMO_PLANS = [
  {
    name: ['Trà quán hằng tháng', 'Tea club'] as const,
    category: MEMBERSHIPS,
    price: '200000',
    daysAgo: 32,
    limits: [{ name: ['Ấm trà', 'Pots of tea'] as const, limit: 8 }],
  },
  {
    name: ['Chỗ ngồi làm việc', 'Work desk'] as const,
    category: MEMBERSHIPS,
    price: '900000',
    daysAgo: 12,
    limits: [],
    isProvisioned: true,
  },
];
