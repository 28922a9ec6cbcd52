import { compact, fold } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { loyverseNames } from './loyverse';

export type Marketplace = 'shopee' | 'tiktok';
export type Source =
  | Marketplace
  | 'woocommerce'
  | 'shopify'
  | 'square'
  | 'loyverse'
  | 'kiotviet'
  | 'haravan'
  | 'sapo'
  | 'tillbook';

/** "Price [Main shop]" is "price", and "InvoiceNo" and "invoice_no" are both "invoiceno". */
export function headingKey(heading: string): string {
  return compact(heading.normalize('NFKC').replace(/\[.*\]|\(.*\)/g, ''));
}

/** Our name for a column, and the headings that a system gives it. */
type Names = Record<string, string>;

interface Layout {
  source: Source;
  /** A file is from this system if it has all the headings in one of these lists. */
  signs: string[];
  names?: Names;
  /** Marketplace order exports have many headings that resemble ours but differ, so only the listed ones are read. */
  isOrders?: true;
}

const LAYOUTS: Layout[] = [
  {
    source: 'shopee',
    isOrders: true,
    signs: [
      'ma don hang, gia uu dai',
      'ma don hang, sku phan loai hang',
      'ma don hang, ngay dat hang, phi co dinh',
      'order id, deal price',
    ],
    names: {
      'Order number': 'ma don hang, order id',
      Date: 'ngay dat hang, order creation date',
      Status: 'trang thai don hang, order status',
      'Return status': 'trang thai tra hang hoan tien, return refund status',
      SKU: 'sku phan loai hang, sku reference no',
      'Parent SKU': 'sku san pham, parent sku reference no',
      Item: 'ten san pham, product name',
      Variant: 'ten phan loai hang, variation name',
      'Unit price': 'gia uu dai, deal price',
      'Line total': 'tong gia ban, product subtotal',
      Quantity: 'so luong, quantity',
      'Returned quantity': 'so luong san pham duoc hoan tra, returned quantity',
      'Shipped at': 'ngay gui hang, ship time',
      'Shop discount':
        'ma giam gia cua shop, giam gia tu combo cua shop, seller voucher, seller bundle discount',
      'Platform fee':
        'phi co dinh, phi dich vu, phi xu ly giao dich, phi thanh toan, commission fee, service fee, transaction fee',
      'Customer ID': 'nguoi mua, username',
      Customer: 'ten nguoi nhan, receiver name',
      Phone: 'so dien thoai, phone number',
    },
  },
  {
    source: 'tiktok',
    isOrders: true,
    signs: ['order id, seller sku, created time', 'order id, sku id, created time'],
    names: {
      'Order number': 'order id',
      Date: 'created time',
      Status: 'order status',
      'Return status': 'cancelation return type, cancellation return type',
      SKU: 'seller sku',
      Item: 'product name',
      Variant: 'variation',
      'Unit price': 'sku unit original price',
      'Line total': 'sku subtotal after discount',
      'Line discount': 'sku seller discount',
      'Platform discount': 'sku platform discount',
      Refunded: 'order refund amount',
      Quantity: 'quantity',
      'Returned quantity': 'sku quantity of return',
      'Shipped at': 'shipped time',
      'Customer ID': 'buyer username',
      Customer: 'recipient',
      Phone: 'phone',
    },
  },
  { source: 'tillbook', signs: ['plan terms', 'dieu khoan goi'] },
  {
    source: 'shopee',
    signs: ['ma san pham, ma phan loai', 'product id, variation id', 'et title product id'],
    names: {
      Handle: 'ma san pham, product id, et title product id',
      Name: 'et title product name',
      'Phân loại': 'ten phan loai, et title variation name',
      'Parent SKU': 'sku san pham, et title parent sku',
      SKU: 'sku phan loai, et title variation sku',
      Price: 'et title variation price',
      Stock: 'kho hang, et title variation stock',
      Barcode: 'ps gtin code',
    },
  },
  {
    source: 'haravan',
    signs: ['ma phien ban san pham, url', 'ma phien ban san pham, ma bien the'],
    names: { Handle: 'url', 'Product ID': 'ma san pham' },
  },
  { source: 'sapo', signs: ['ma sku, pl gia ban le', 'ma sku, duong dan alias'] },
  { source: 'shopify', signs: ['handle, title', 'url handle, title'], names: { Category: 'type' } },
  { source: 'shopify', signs: ['name, lineitem name, financial status'], names: { 'Order number': 'name' } },
  { source: 'loyverse', signs: ['handle, sold by weight'] },
  { source: 'square', signs: ['item name, variation name'] },
  { source: 'woocommerce', signs: ['type, regular price'] },
  { source: 'kiotviet', signs: ['ma hang, ten hang, loai hang'] },
];

function keysIn(list: string): string[] {
  return list.split(',').map(compact);
}

export interface Recognised {
  source: Source | null;
  /** Set for a marketplace's export of orders. */
  marketplace: Marketplace | null;
  /** The headings, renamed to the names that `HEADINGS` knows. A column with an empty name is skipped. */
  names: string[];
}

/** Sapo starts a branch's columns with LC_ and its name, and a price list's with PL_. */
function plainName(heading: string): string {
  // WooCommerce's "In stock?" is a yes or no.
  if (/^in stock\s*\?$/i.test(heading)) return '';
  if (
    /^gia.*\((don vi|dvt) (phu|quy doi|lon)\)/.test(fold(heading)) &&
    !/^gia (von|nhap)/.test(fold(heading))
  )
    return 'Pack price';
  return heading.replace(/^LC_.*_|^PL_/, '');
}

export function recognise(rows: SheetRows, headerRow: number): Recognised {
  const headings = rows[headerRow] ?? [];
  const keys = headings.map(headingKey);
  const layout = LAYOUTS.find(({ signs }) =>
    signs.some((sign) => keysIn(sign).every((key) => keys.includes(key))),
  );
  const translated = layout ? null : loyverseNames(headings, rows.slice(headerRow + 1, headerRow + 200));
  if (translated) return { source: 'loyverse', marketplace: null, names: translated };
  const ours = new Map(
    Object.entries(layout?.names ?? {}).flatMap(([name, theirs]) => keysIn(theirs).map((key) => [key, name])),
  );
  return {
    source: layout?.source ?? null,
    marketplace: layout?.isOrders ? (layout.source as Marketplace) : null,
    names: headings.map((heading, at) => {
      // With a lower-case "người", the same heading means the whole order's total.
      if (layout?.isOrders && heading === 'Tổng số tiền Người mua thanh toán') return 'Line total';
      return ours.get(keys[at] ?? '') ?? (layout?.isOrders ? '' : plainName(heading));
    }),
  };
}
