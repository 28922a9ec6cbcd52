import { type Plan, planSchema } from '../billing/plan';
import type { Product, Variant } from '../catalogue/product';
import { type Measured, unitNamed } from '../catalogue/units';
import { dec } from '../money/money';
import { compact } from '../search/search';
import type { Field } from './fields';
import { type Source, headingKey } from './mapping';
import { BadRow } from './problem';
import { MappedSheet, type SheetRow } from './sheet';

type Option = [name: string, value: string];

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
    Partial<Pick<Variant, 'cost' | 'lowStock' | 'asksPrice'>>,
    Pick<Variant, 'sku' | 'barcode' | 'price'> {
  row: number;
  stock: string | null;
  options: Option[];
}

/** A row of packs. `baseSku` is empty in our own export of a variant that has no SKU. */
export interface PackFacts extends VariantFacts {
  baseSku: string;
  name: string;
  factor: string;
}

const YES = /^(y|yes|true|1|x|co|shopify)$/;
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
const PLAIN_ATTRIBUTES = /^(size|kichco|kichthuoc|color|colour|mau|mausac)$/;

/** An optional number that cannot be read is dropped with a warning, and the row is still imported. */
function optionalNumber(row: SheetRow, field: Field, factor = '1'): string | null {
  try {
    const value = row.number(field);
    if (value === null) return null;
    const decimals = factor === '1' ? 6 : 1;
    if (dec(value).gte(0)) return dec(value).times(factor).toDecimalPlaces(decimals).toFixed();
  } catch (error) {
    if (!(error instanceof BadRow)) throw error;
  }
  row.note('valueDropped', field);
  return null;
}

function codeIn(row: SheetRow, field: 'sku' | 'barcode'): string {
  const code = row.text(field);
  // Excel has turned it into 8.93E+12, and the digits are gone.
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

/** A pack has no stock or cost of its own. Other tills only repeat the base unit's, divided by the factor. */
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

export function productFacts(sheet: MappedSheet, row: SheetRow): ProductFacts {
  const { text } = row;
  const measure = (field: Field, units: [RegExp, string][]): string | null => {
    const factor = units.find(([pattern]) => pattern.test(sheet.heading(field)))?.[1];
    const value = optionalNumber(row, field, factor);
    return value === '0' && sheet.source !== 'tillbook' ? null : value;
  };
  return {
    name: row.required('name', 200),
    ...(sheet.has('category') && { category: categoryIn(text('category'), sheet.source) }),
    ...(sheet.has('kind') && { kind: kindIn(compact(text('kind'))) }),
    ...((sheet.has('unit') || sheet.has('unitName')) && unitIn(sheet, row)),
    ...(sheet.has('productType') && { productType: text('productType') }),
    ...(sheet.has('taxClass') && { taxClass: text('taxClass') }),
    ...(sheet.has('shippingClass') && { shippingClass: text('shippingClass') }),
    ...(sheet.has('tracksStock') && { tracksStock: YES.test(compact(text('tracksStock'))) }),
    ...(sheet.has('archived') && { archived: YES.test(compact(text('archived'))) }),
    ...(sheet.has('plan') && { plan: planIn(row) }),
    ...(sheet.has('weight') && { weightGrams: measure('weight', GRAMS) }),
    ...(sheet.has('length') && { lengthCm: measure('length', CENTIMETRES) }),
    ...(sheet.has('width') && { widthCm: measure('width', CENTIMETRES) }),
    ...(sheet.has('height') && { heightCm: measure('height', CENTIMETRES) }),
  };
}

/** The columns of each "Option 1 name" and its value, and of plain ones such as "Size". */
export function optionColumns({ headings }: MappedSheet): { name: number | string; value: number }[] {
  const keys = headings.map(headingKey);
  const numbered = (key: string, part: string): string | undefined =>
    new RegExp(`^(?:option|attribute|thuoctinh)(?:(\\d)(?:${part})|(?:${part})(\\d))$`)
      .exec(key)
      ?.slice(1)
      .find(Boolean);
  return keys.flatMap((key, value): { name: number | string; value: number }[] => {
    if (PLAIN_ATTRIBUTES.test(key)) return [{ name: headings[value] ?? '', value }];
    const number = numbered(key, 'values?|giatri');
    return number ? [{ name: keys.findIndex((other) => numbered(other, 'name|ten') === number), value }] : [];
  });
}

/** `first` is the product's first row. Shopify and Loyverse write the options' names only there. */
export function optionsIn(
  sheet: MappedSheet,
  row: SheetRow,
  columns: ReturnType<typeof optionColumns>,
  first = row,
): Option[] {
  const listed = columns
    .map(({ name, value }): Option => [
      typeof name === 'string' ? name : row.cells[name] || (first.cells[name] ?? ''),
      row.cells[value] ?? '',
    ])
    .filter(([name, value]) => name !== '' && value !== '' && compact(value) !== 'defaulttitle');
  const variant = row.text('variant');
  if (listed.length > 0 || variant === '') return listed;
  return variant.split('|').map((part): Option => {
    const [, name, value = part] = /^([^:]+):(.+)$/.exec(part) ?? [];
    return [(name ?? sheet.heading('variant')).trim(), value.trim()];
  });
}

export function variantFacts(sheet: MappedSheet, row: SheetRow, options: Option[]): VariantFacts {
  const asksPrice =
    OPEN_PRICE.test(compact(row.text('price'))) || (sheet.source === 'loyverse' && row.text('price') === '');
  const price = asksPrice ? '0' : row.number('price');
  if (price === null) throw new BadRow({ code: 'missing', field: 'price' });
  if (price.startsWith('-'))
    throw new BadRow({ code: 'badNumber', field: 'price', value: row.text('price') });
  // Square writes "No" where an item is not counted.
  const stock = /^(no|yes|parent)$/i.test(row.text('stock')) ? null : row.number('stock');
  const cost = optionalNumber(row, 'cost');
  return {
    row: row.row,
    sku: codeIn(row, 'sku'),
    barcode: codeIn(row, 'barcode'),
    price: dec(price).toDecimalPlaces(6).toFixed(),
    asksPrice: asksPrice || undefined,
    stock: stock && dec(stock).toDecimalPlaces(6).toFixed(),
    options: options.map(([name, value]) => [name.slice(0, 40), value.slice(0, 60)]),
    // Other tills write 0 for a cost that nobody entered, which would pass for a margin of 100%.
    ...(sheet.has('cost') && { cost: cost === '0' && sheet.source !== 'tillbook' ? null : cost }),
    ...(sheet.has('lowStock') && { lowStock: optionalNumber(row, 'lowStock') ?? '0' }),
  };
}
