import { type Plan, planSchema } from '../billing/plan';
import type { Product, Variant } from '../catalogue/product';
import { type Measured, unitNamed } from '../catalogue/units';
import { dec } from '../money/money';
import { compact } from '../search/search';
import type { Day } from '../time/days';
import { readDate } from './dates';
import type { Field } from './fields';
import { BadRow } from './problem';
import type { Option } from './productOptions';
import { onShopTerms, taxIn } from './productTax';
import { MappedSheet, type SheetRow } from './sheet';
import { type Source, headingKey } from './sources';

/** What a product sheet says of the product itself. A field that it has no column for is left out. */
export type ProductFacts = Partial<
  Pick<
    Product,
    | 'category'
    | 'kind'
    | 'unit'
    | 'unitName'
    | 'productType'
    | 'tracksStock'
    | 'archived'
    | 'plan'
    | 'weightGrams'
    | 'lengthCm'
    | 'widthCm'
    | 'heightCm'
  >
> & {
  name: string;
  taxClass?: string;
  shippingClass?: string;
};

export interface VariantFacts
  extends
    Partial<Pick<Variant, 'cost' | 'lowStock' | 'asksPrice' | 'weightGrams' | 'isUntracked' | 'archived'>>,
    Pick<Variant, 'sku' | 'barcode' | 'price'> {
  row: number;
  stock: string | null;
  options: Option[];
  /** Null if the sheet has a sale price column and this row leaves it empty. */
  sale?: { price: string; startsOn: Day | null; endsOn: Day | null } | null;
}

/** A row that describes a pack. `baseSku` is empty in our own export of a variant that has no SKU. */
export interface PackFacts extends VariantFacts {
  baseSku: string;
  name: string;
  factor: string;
}

const YES = /^(y|yes|true|1|x|co|shopify|haravan|sapo|bizweb)$/;
const OFF_SALE =
  /^(n|no|false|0|khong.*|ngung.*|tamngung|dangung.*|an|daan|daxoa|archived|draft|inactive|disabled|discontinued)$/;
const ON_SALE =
  /^(y|yes|true|1|x|co|dang.*|kinhdoanh|hoatdong|hienthi|con.*|hethang|active|enabled|published|unlisted|)$/;
const OPEN_PRICE = /^(variable|open|tuychon|thoathuan)$/;
const GRAMS: [RegExp, string][] = [
  [/\blbs?\b/i, '453.59237'],
  [/\boz\b/i, '28.349523'],
  [/\bkg\b/i, '1000'],
];
const CENTIMETRES: [RegExp, string][] = [
  [/\bin\b/i, '2.54'],
  [/\bmm\b/i, '0.1'],
  [/\(m\)/i, '100'],
];

function optionalNumber(row: SheetRow, field: Field, factor = '1'): string | null {
  const value = row.optional(field);
  if (value === null) return null;
  if (dec(value).gte(0))
    return dec(value)
      .times(factor)
      .toDecimalPlaces(factor === '1' ? 6 : 1)
      .toFixed();
  row.note('valueDropped', field);
  return null;
}

function measureIn(
  sheet: MappedSheet,
  row: SheetRow,
  field: Field,
  units: [RegExp, string][],
): string | null {
  // Shopify's weights are grams, whichever unit it shows them in.
  const unit = field === 'weight' && sheet.source !== 'shopify' ? row.text('weightUnit') : '';
  const factor = units.find(([pattern]) => pattern.test(unit || sheet.heading(field)))?.[1];
  const value = optionalNumber(row, field, factor);
  return value === '0' && sheet.source !== 'tillbook' ? null : value;
}

/** Undefined where the row does not say. */
export function isArchivedIn(sheet: MappedSheet, row: SheetRow): boolean | undefined {
  if (YES.test(compact(row.text('archived')))) return true;
  // Shopify's "Published" is only about its online store.
  const isOfWebsite = sheet.source === 'shopify' && headingKey(sheet.heading('onSale')) === 'published';
  const status = isOfWebsite ? '' : row.text('onSale');
  if (status === '-1' || OFF_SALE.test(compact(status))) return true;
  if (!ON_SALE.test(compact(status))) row.note('valueDropped', 'onSale');
  return status || row.text('archived') ? false : undefined;
}

function saleIn({ shop }: MappedSheet, row: SheetRow, regular: string): VariantFacts['sale'] {
  const price = optionalNumber(row, 'salePrice');
  if (price === null || price === '0' || dec(price).eq(regular)) return null;
  const fields = ['saleStarts', 'saleEnds'] as const;
  const [startsOn = null, endsOn = null] = fields.map(
    (field) => readDate(row.text(field), true, shop.timeZone)?.day,
  );
  const bad = fields.find((field, at) => row.text(field) && ![startsOn, endsOn][at]);
  if (!bad && dec(price).lt(regular) && (!startsOn || !endsOn || startsOn <= endsOn))
    return { price, startsOn, endsOn };
  row.note('valueDropped', bad ?? 'salePrice');
  return null;
}

function codeIn(row: SheetRow, field: 'sku' | 'barcode' | 'parent'): string {
  const code = row.text(field);
  // Drop a code that Excel has turned into 8.93E+12, because its digits are lost.
  if (code.length <= 64 && !/^\d([.,]\d+)?E\+\d+$/i.test(code)) return code;
  row.note('valueDropped', field);
  return '';
}

/** The last level of the first category: "Clothing > Hoodies, Sale" is "Hoodies". */
function categoryIn(text: string, source: Source | null): string {
  const first = source === 'woocommerce' || source === 'square' ? (text.split(/(?<!\\),/)[0] ?? '') : text;
  const last = source === 'tillbook' ? first : (first.split(/>+/).at(-1) ?? '');
  return last
    .replace(/\([A-Z0-9]{20,}\)/, '')
    .replaceAll('\\,', ',')
    .trim()
    .slice(0, 100);
}

function kindIn(text: string): Product['kind'] {
  if (/download|digital|hangso/.test(text)) return 'digital';
  return /virtual|service|dichvu/.test(text) ? 'service' : 'physical';
}

function planIn(row: SheetRow): Plan | undefined {
  if (row.text('plan') === '') return undefined;
  try {
    return planSchema.parse(JSON.parse(row.text('plan')));
  } catch {
    throw new BadRow({ code: 'badNumber', field: 'plan', value: row.text('plan') });
  }
}

/** A sheet may say how a product is sold, name its unit, or do both in one column. */
function unitIn(sheet: MappedSheet, { text }: SheetRow): Measured {
  const soldBy = compact(text('unit'));
  const isKind = sheet.source === 'tillbook' || /^(soldby|bantheo)/.test(headingKey(sheet.heading('unit')));
  const named = unitNamed((text('unitName') || (isKind ? '' : text('unit'))).slice(0, 30));
  if (!isKind) return named;
  if (/^(measure|sole)$/.test(soldBy)) return { ...named, unit: 'measure' };
  const isWeighed =
    unitNamed(soldBy).unit === 'kg' || (/weight/i.test(sheet.heading('unit')) && YES.test(soldBy));
  return { ...named, unit: isWeighed ? 'kg' : 'piece' };
}

export function isPackRow(sheet: MappedSheet, { text }: SheetRow): boolean {
  return text('baseSku') !== ''
    ? text('baseSku') !== text('sku')
    : sheet.source === 'tillbook' && text('factor') !== '';
}

/** A pack has no stock or cost of its own. Other POS systems only repeat the base unit's, divided by the factor. */
export function packFacts(sheet: MappedSheet, row: SheetRow, options: Option[]): PackFacts {
  const factor = row.number('factor');
  if (factor === null) throw new BadRow({ code: 'missing', field: 'factor' });
  if (dec(factor).lt('0.000001'))
    throw new BadRow({ code: 'badNumber', field: 'factor', value: row.text('factor') });
  return {
    ...variantFacts(sheet, row, options),
    stock: null,
    baseSku: row.text('baseSku'),
    name: row.required(sheet.has('unitName') ? 'unitName' : 'unit', 30),
    factor: dec(factor).toDecimalPlaces(6).toFixed(),
  };
}

/** Some sheets give a product's case on its own row, as a second unit with a factor and a price. */
export function packBeside(row: SheetRow, base: VariantFacts): PackFacts | null {
  const name = row.text('packName');
  if (name === '') return null;
  const [factor, price] = [optionalNumber(row, 'factor'), optionalNumber(row, 'packPrice')];
  if (factor === '1') return null;
  if (factor === null || factor === '0' || name.length > 30) {
    row.note('valueDropped', 'packName');
    return null;
  }
  const { options, sku: baseSku } = base;
  const own = price && price !== '0' ? price : dec(base.price).times(factor).toDecimalPlaces(6).toFixed();
  return { row: row.row, sku: '', barcode: '', price: own, stock: null, options, baseSku, name, factor };
}

export function productFacts(sheet: MappedSheet, row: SheetRow): ProductFacts {
  const { text } = row;
  const measure = (field: Field): string | null => measureIn(sheet, row, field, CENTIMETRES);
  const taxClass = taxIn(sheet, row);
  return {
    name: row.required('name', 200),
    ...(sheet.has('category') && { category: categoryIn(text('category'), sheet.source) }),
    ...(sheet.has('kind') && { kind: kindIn(compact(text('kind'))) }),
    ...((sheet.has('unit') || sheet.has('unitName')) && unitIn(sheet, row)),
    ...(sheet.has('productType') && { productType: text('productType') }),
    ...(taxClass !== undefined && { taxClass }),
    ...(sheet.has('shippingClass') && { shippingClass: text('shippingClass') }),
    ...(sheet.has('plan') && { plan: planIn(row) }),
    ...(sheet.has('length') && { lengthCm: measure('length') }),
    ...(sheet.has('width') && { widthCm: measure('width') }),
    ...(sheet.has('height') && { heightCm: measure('height') }),
  };
}

export function variantFacts(sheet: MappedSheet, row: SheetRow, options: Option[]): VariantFacts {
  const { text } = row;
  const asksPrice =
    OPEN_PRICE.test(compact(text('price'))) || (sheet.source === 'loyverse' && text('price') === '');
  const price = asksPrice ? '0' : row.number('price');
  if (price === null) throw new BadRow({ code: 'missing', field: 'price' });
  if (price.startsWith('-')) throw new BadRow({ code: 'badNumber', field: 'price', value: text('price') });
  // Square writes "No" where an item is not counted.
  const stock = /^(no|yes|parent)$/i.test(text('stock')) ? null : row.optional('stock');
  const cost = optionalNumber(row, 'cost');
  // Loyverse gives the stock tracking flag once for all of a product's variants.
  const saysTracking =
    sheet.has('tracksStock') && (sheet.source !== 'loyverse' || text('tracksStock') !== '');
  // A Shopee product with no variants has only the parent SKU.
  const isWhole = sheet.source === 'shopee' && options.length === 0;
  return {
    row: row.row,
    sku: codeIn(row, 'sku') || (isWhole ? codeIn(row, 'parent') : ''),
    barcode: codeIn(row, 'barcode'),
    price: dec(onShopTerms(sheet, row, price))
      .toDecimalPlaces(6)
      .toFixed(),
    asksPrice: asksPrice || undefined,
    stock: stock && dec(stock).toDecimalPlaces(6).toFixed(),
    options: options.map(([name, value]) => [name.slice(0, 40), value.slice(0, 60)]),
    ...(sheet.has('salePrice') && { sale: saleIn(sheet, row, price) }),
    archived: isArchivedIn(sheet, row),
    // Other POS systems write 0 for a missing cost, which would show as a margin of 100%.
    ...(sheet.has('cost') && { cost: cost === '0' && sheet.source !== 'tillbook' ? null : cost }),
    ...(sheet.has('lowStock') && { lowStock: optionalNumber(row, 'lowStock') ?? '0' }),
    ...(sheet.has('weight') && { weightGrams: measureIn(sheet, row, 'weight', GRAMS) }),
    ...(saysTracking && { isUntracked: !YES.test(compact(text('tracksStock'))) }),
  };
}

/** A weight that the product's own row gives, for variants that have none. */
export function weightIn(sheet: MappedSheet, row: SheetRow): string | null {
  return measureIn(sheet, row, 'weight', GRAMS);
}
