export const IMPORT_KINDS = ['products', 'customers', 'orders'] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

// Headings, folded and without punctuation or bracketed remarks, likeliest first. A * stands for any ending.
const PERSON = {
  firstName: 'billing first name, first name, given name',
  lastName: 'billing last name, last name, surname, family name, ho, ho dem',
  phone:
    'phone, phones, billing phone, phone number, mobile, mobile phone, telephone, tel, default address phone, dien thoai, so dien thoai, sdt, dt, di dong, dien thoai khach hang, sdt khach hang',
  email: 'email, e mail, email address, billing email, customer email, dia chi email, thu dien tu',
};

const ITEM = {
  barcode: 'barcode, bar code, ma vach, gtin*, ean, ean13, upc',
  sku: 'sku, ma hang, ma sku, ma san pham, ma sp, ma hang hoa, ma vat tu, product code, item code, stock code, item number, code, ma',
  name: 'ten hang, ten san pham, ten hang hoa, ten hang hoa dich vu, ten sp, ten mat hang, item name, product name, name, ten, san pham, mat hang, hang hoa, product, item, description, dien giai',
  unit: 'dvt, don vi tinh, don vi, unit, uom',
};

export const HEADINGS = {
  products: {
    name: 'ten hang, ten san pham, ten hang hoa, ten sp, ten mat hang, item name, product name, title, name, ten, san pham, mat hang, hang hoa, product, item, product title, description',
    sku: 'variant sku, sku, ma phien ban san pham, ma hang, ma sku, ma san pham, ma sp, ma hang hoa, product code, item code, stock code, item number, code, ma',
    barcode: 'variant barcode, barcode, bar code, ma vach, gtin*, ean, ean13, upc',
    price:
      'variant price, regular price, gia ban, gia ban sau thue, gia ban le, gia le, price, selling price, retail price, default price, unit price, sell price, sales price, don gia ban, don gia le, don gia, gia, gia niem yet, gia tien, gia goc, sale price, gia ban*, price*, gia sau thue, gia truoc thue, gia lon, gia chai, gia goi, gia cai',
    salePrice:
      'sale price, online sale price, special price, gia khuyen mai, gia km, gia uu dai, gia sale, gia giam',
    saleStarts: 'date sale price starts, ngay bat dau khuyen mai',
    saleEnds: 'date sale price ends, ngay ket thuc khuyen mai',
    cost: 'cost, cost per item, gia von, gia von khoi tao, gia nhap, gia mua, don gia von, don gia nhap, don gia mua, cost price, default unit cost, unit cost, purchase cost, purchase price, cost of goods',
    stock:
      'ton kho, ton cuoi*, ton kho cuoi*, closing stock, variant inventory qty, inventory quantity, stock, on hand, in stock, current quantity*, stock quantity, so luong ton kho, so luong ton, sl ton, ton, so luong, sl, quantity, qty, inventory, quantity on hand, ton kho*, ton dau*, opening stock',
    category:
      'nhom hang, category, categories, danh muc, reporting category, nhom, nhom san pham, loai san pham, product type, product category, department, group',
    handle: 'handle, url handle, duong dan alias, product id, ma nhom',
    parent: 'parent, ma hh lien quan, parent sku',
    variant:
      'variation name, variant, variant name, variation, ten phan loai, ten phan loai hang, phan loai, phan loai hang, phien ban, thuoc tinh, attributes',
    kind: 'kind, loai hang, type, loai',
    unit: 'sold by weight, sold by, ban theo, dvt, don vi tinh, don vi, unit',
    unitName: 'unit name, ten don vi',
    baseSku: 'ma dvt co ban, ma don vi co ban, base sku, base unit sku',
    factor: 'quy doi, gia tri quy doi, ty le quy doi, so luong quy doi, units in pack, conversion factor',
    packName: 'don vi phu, dvt phu, don vi quy doi, don vi lon, pack name',
    packPrice: 'pack price, case price, gia thung, gia ban thung',
    tracksStock:
      'track stock, variant inventory tracker, inventory tracker, theo doi ton kho, quan ly ton kho, quan ly kho',
    lowStock:
      'low stock, low stock amount, stock alert count*, ton nho nhat, ton toi thieu, ton kho toi thieu, ton kho nho nhat, minimum stock, min stock, reorder level',
    weight: 'variant grams, weight value, weight, trong luong, khoi luong, can nang',
    weightUnit: 'weight unit, don vi khoi luong, don vi trong luong',
    length: 'length, chieu dai, dai',
    width: 'width, chieu rong, rong',
    height: 'height, chieu cao, cao',
    productType: 'order desk type, nhom tren don',
    taxClass:
      'tax class, thue, thue suat*, thue dau ra, thue gtgt, thue vat, thue ban, vat hang ban, vat, tax rate, vat rate, tax',
    taxable: 'variant taxable, charge tax, tax status, taxable, ap dung thue',
    shippingClass: 'shipping class, nhom giao hang',
    archived: 'archived, ngung ban, ngung kinh doanh, ngung theo doi, discontinued, inactive',
    onSale:
      'dang kinh doanh, dang ban, con kinh doanh, available for sale, active, is active, status, trang thai, trang thai kinh doanh, tinh trang, published, enabled*',
    plan: 'plan terms, dieu khoan goi',
    id: 'id, token',
  },
  customers: {
    name: 'ten khach hang, customer name, ho ten, ho va ten, full name, name, khach hang, ten kh, ten khach, customer, display name, ten, company, company name',
    ...PERSON,
    street:
      'street, street address, dia chi, so nha duong, address, address1, address 1, default address address1, billing address 1, street address 1, address line 1',
    ward: 'phuong xa, ward, ward or commune, phuong, xa, city, town, default address city, billing city',
    province:
      'tinh thanh pho, tinh thanh, tinh, province, province or city, state, region, thanh pho, khu vuc, khu vuc giao hang, default address province code, billing state',
    postcode: 'postcode, postal code, zip, zip code, default address zip, billing postcode, ma buu chinh',
    country: 'country code, country, default address country code, billing country, quoc gia',
    taxCode: 'ma so thue, tax code, mst, tax id, vat number',
    note: 'ghi chu, note, notes, memo',
    moreAddresses: 'other addresses, dia chi khac',
    group: 'nhom khach hang, nhom kh, nhom khach, customer group, price group, group',
    debt: 'no can thu*, no hien tai, no cuoi*, du no cuoi*, cong no cuoi*, so du cuoi*, closing balance, no phai thu*, no dau ky, no cu, cong no*, du no*, con no, so no, tong no, debt, current debt, opening debt, opening balance, balance due, outstanding*, amount owed',
    id: 'tillbook id, ma tillbook, customer id, ma khach hang, customer code, id, ma kh',
  },
  orders: {
    number:
      'order number, invoice no, invoice number, receipt number, ma hoa don, so hoa don, ma don hang, ma don, so don, so phieu, ma phieu, so chung tu, order no, order id, invoice, transaction id, order, don hang, number, name',
    date: 'order date, invoice date, created at, date, ngay, thoi gian, ngay ban, ngay tao, ngay dat, ngay hoa don, date time, created, create time, created time, ngay*, date*',
    total:
      'order total, grand total, tong cong, khach can tra, tong tien, tong thanh toan, total, total amount, tong, tong gia tri don hang, order amount, tong tien hang',
    tax: 'tax total, taxes, total tax, tax, vat, tien thue, thue',
    refunded:
      'refunded amount, refunded, refund amount, refund items, order refund amount, da hoan, hoan tien, tien hoan, tien tra lai',
    item: 'lineitem name, item name, product name, ten hang, ten san pham, description, item, product, san pham',
    sku: 'lineitem sku, stock code, sku, ma hang, ma san pham, product code, item code',
    quantity: 'lineitem quantity, quantity, qty, so luong, sl',
    unitPrice: 'lineitem price, unit price, don gia, price, gia ban, gia, item cost',
    lineTotal: 'line total, thanh tien, line amount, net sales, amount',
    status:
      'financial status, status, order status, trang thai, trang thai don hang, trang thai don, trang thai hoa don, tinh trang, tinh trang don hang, receipt type',
    otherStatus:
      'order status, status, payment status, trang thai thanh toan, tinh trang thanh toan, trang thai giao hang, receipt type, event type',
    cancelledAt: 'cancelled at, canceled at, ngay huy, thoi gian huy',
    currency: 'currency, order currency, tien te',
    customer: 'customer name, billing name, ten khach hang, khach hang, customer',
    ...PERSON,
    customerRef: 'customer id, ma khach hang, customer code',
  },
  /** A marketplace's own headings are renamed to these: see `sources.ts`. */
  marketplace: {
    variant: 'variant',
    parent: 'parent sku',
    discount: 'line discount',
    subsidy: 'platform discount',
    returned: 'returned quantity',
    returnStatus: 'return status',
    shippedAt: 'shipped at',
  },
  deliveries: {
    ...ITEM,
    quantity: 'so luong nhap, sl nhap, thuc nhap, so luong, sl, quantity, qty, received',
    unitPrice:
      'gia nhap, don gia nhap, gia mua, unit cost, cost, purchase price, don gia, unit price, gia von, price, gia',
    price: 'gia ban, gia ban le, selling price, retail price',
    lineTotal: 'thanh tien, line total, amount, total, tong tien',
    discountPercent:
      'giam gia percent, chiet khau percent, ck percent, discount percent, ty le chiet khau, ty le ck',
    discount: 'giam gia, chiet khau, ck, tien chiet khau, discount',
    taxRate: 'thue suat*, vat percent, thue percent, tax rate, vat, thue',
  },
  counts: {
    ...ITEM,
    quantity:
      'counted, count, so luong thuc te, sl thuc te, thuc te, ton thuc te, so dem, da dem, kiem ke, actual, so luong, sl, quantity, qty',
  },
  bankLines: {
    date: 'ngay giao dich*, ngay gd*, thoi gian giao dich*, transaction date*, ngay hieu luc*, ngay hach toan*, ngay, thoi gian, date, posting date, value date, ngay*, date*',
    moneyOut:
      'phat sinh no*, so tien ghi no*, ghi no*, no debit, so tien rut*, tien ra*, so tien ra*, tien chi, debit*, withdrawal*, money out, paid out',
    moneyIn:
      'phat sinh co*, so tien ghi co*, ghi co*, co credit, so tien gui*, tien vao*, so tien vao*, tien thu, credit*, deposit*, money in, paid in',
    signedAmount: 'so tien, so tien giao dich*, so tien amount, amount, transaction amount',
    direction: 'no co, ghi no co, loai giao dich, thay doi, dr cr, cr dr, d c',
    content:
      'noi dung*, mo ta*, dien giai*, chi tiet giao dich*, description, transaction description, details, narrative, remark*, memo',
    party: 'don vi thu huong*, ten tai khoan doi ung*, ten doi ung*, doi tac*, counterparty, payee',
    reference:
      'but toan*, so but toan*, so tham chieu*, ma tham chieu*, ma giao dich*, so giao dich*, so gd*, so ct*, reference*, transaction id, transaction no',
  },
} as const;

export type SheetKind = keyof typeof HEADINGS;

export type Field<Kind extends SheetKind = SheetKind> = Kind extends SheetKind
  ? keyof (typeof HEADINGS)[Kind]
  : never;

/** A sheet needs one field of each of these groups. */
export const REQUIRED: { [Kind in ImportKind]: Field<Kind>[][] } = {
  products: [['name'], ['price']],
  customers: [['name', 'firstName', 'lastName']],
  orders: [['number'], ['date'], ['total', 'unitPrice', 'lineTotal']],
};
