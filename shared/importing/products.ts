import {
  MAX_VARIANTS,
  type Product,
  type Variant,
  codeKey,
  codesOf,
  productSchema,
} from '../catalogue/product';
import { blankVariant, variantPool } from '../catalogue/variants';
import { validate } from '../input';
import { dec } from '../money/money';
import { compact, fold } from '../search/search';
import type { Source } from './mapping';
import { BadRow } from './problem';
import {
  type ProductFacts,
  type VariantFacts,
  optionColumns,
  optionsIn,
  productFacts,
  variantFacts,
} from './productRows';
import { MappedSheet, type SheetRow, stableId } from './sheet';

const NO_VALUE = '—';

export interface ProductRecord extends ProductFacts {
  /** The product's id if the sheet is ours, or else one made from what the sheet calls it. */
  id: string;
  /** False when other products in the file have the same name. */
  isNameUnique: boolean;
  attributes: string[];
  variants: (Omit<VariantFacts, 'options'> & { values: string[] })[];
}

interface Group {
  first: SheetRow;
  facts: ProductFacts;
  variants: VariantFacts[];
}

/** What ties a row to the other variants of its product. */
function groupKey(sheet: MappedSheet, row: SheetRow, hasOptions: boolean): string {
  const { text } = row;
  if (text('handle')) return text('handle');
  if (sheet.source === 'woocommerce')
    return text('parent') || text('sku') || (text('id') ? `id:${text('id')}` : text('name'));
  if (sheet.has('parent') && (text('parent') || text('sku')))
    return `${text('parent') || text('sku')}\n${text('name')}`;
  return hasOptions ? text('name') : text('sku') || text('barcode') || text('name');
}

function gather(sheet: MappedSheet): Map<string, Group> {
  const groups = new Map<string, Group>();
  const columns = optionColumns(sheet);
  const isWoo = sheet.source === 'woocommerce';
  const typeOf = (row: SheetRow): string => (isWoo ? compact(row.text('kind')) : '');
  // A variation names its parent by SKU or by id, and may come before it.
  const parents = new Map<string, string>();
  const variations: SheetRow[] = [];

  sheet.eachRow((row) => {
    const type = typeOf(row);
    if (type.includes('grouped')) throw new BadRow({ code: 'bundle' });
    if (type.includes('variation')) return void variations.push(row);
    const key = groupKey(sheet, row, optionsIn(sheet, row, columns).length > 0);
    const group = groups.get(key) ?? { first: row, facts: productFacts(sheet, row), variants: [] };
    const options = isWoo ? [] : optionsIn(sheet, row, columns, group.first);
    // Shopify gives each further picture a row of its own.
    const isPicture =
      sheet.source === 'shopify' &&
      groups.has(key) &&
      options.length === 0 &&
      row.text('price') + row.text('sku') === '';
    groups.set(key, group);
    parents.set(`id:${row.text('id')}`, key);
    if (!type.includes('variable') && !isPicture) group.variants.push(variantFacts(sheet, row, options));
  });

  for (const row of variations) {
    sheet.attempt(row, () => {
      const group = groups.get(parents.get(row.text('parent')) ?? row.text('parent'));
      if (!group) throw new BadRow({ code: 'noParent', value: row.text('parent') });
      group.variants.push(variantFacts(sheet, row, optionsIn(sheet, row, columns)));
    });
  }
  return groups;
}

/** A code must identify one variant. A repeated SKU rejects its row, and a repeated barcode drops only the barcode. */
function withOwnCodes(sheet: MappedSheet, variant: VariantFacts, seen: Set<string>): VariantFacts[] {
  const { row, sku, barcode } = variant;
  if (seen.has(codeKey(sku))) {
    sheet.problems.push({ row, code: 'repeatedSku', value: sku });
    return [];
  }
  const isTakenAlready = seen.has(codeKey(barcode));
  if (isTakenAlready) sheet.problems.push({ row, code: 'codeDropped', value: barcode });
  for (const code of [sku, barcode].filter(Boolean)) seen.add(codeKey(code));
  return [isTakenAlready ? { ...variant, barcode: '' } : variant];
}

/** What is sold by the piece cannot be stocked in halves. The product is taken, and its count is left to staff. */
function withWholeStock(sheet: MappedSheet, { unit }: ProductFacts, variant: VariantFacts): VariantFacts {
  const { row, stock } = variant;
  if (unit === 'kg' || stock === null || dec(stock).isInteger()) return variant;
  sheet.problems.push({ row, code: 'valueDropped', field: 'stock', value: stock });
  return { ...variant, stock: '0' };
}

/** Variants that nothing tells apart, or that are too many for one product, become products of their own. */
function recordsOf(
  key: string,
  { facts, variants }: Group,
  source: Source | null,
): Omit<ProductRecord, 'isNameUnique'>[] {
  const isPlain = variants.length === 1 && source === 'square';
  const attributes = isPlain
    ? []
    : [...new Set(variants.flatMap(({ options }) => options.map(([name]) => name)))].slice(0, 5);
  const parts: ProductRecord['variants'][] = [];
  const copies = new Map<string, number>();
  let firstOpen = 0;
  for (const { options, ...variant } of variants) {
    const values = attributes.map(
      (attribute) => options.find(([name]) => name === attribute)?.[1] ?? NO_VALUE,
    );
    while ((parts[firstOpen]?.length ?? 0) >= MAX_VARIANTS) firstOpen += 1;
    let at = Math.max(firstOpen, copies.get(values.join('\n')) ?? 0);
    while ((parts[at]?.length ?? 0) >= MAX_VARIANTS) at += 1;
    copies.set(values.join('\n'), at + 1);
    (parts[at] ??= []).push({ ...variant, values });
  }
  return parts.map((part, index) => ({
    ...facts,
    id:
      source === 'tillbook' && index === 0 && key.length <= 64
        ? key
        : stableId('product', key, String(index)),
    attributes,
    variants: part,
  }));
}

export function readProducts(sheet: MappedSheet): ProductRecord[] {
  const seen = new Set<string>();
  const named = new Map<string, number>();
  const groups = gather(sheet);
  const hasProblem = new Set(sheet.problems.map(({ row }) => row));
  const records = [...groups].flatMap(([key, group]) => {
    if (group.variants.length === 0 && !hasProblem.has(group.first.row))
      sheet.problems.push({ row: group.first.row, code: 'noVariants' });
    const variants = group.variants.flatMap((variant) =>
      withOwnCodes(sheet, withWholeStock(sheet, group.facts, variant), seen),
    );
    return recordsOf(key, { ...group, variants }, sheet.source);
  });
  for (const { name } of records) named.set(fold(name), (named.get(fold(name)) ?? 0) + 1);
  return records.map((record) => ({ ...record, isNameUnique: named.get(fold(record.name)) === 1 }));
}

/** Merges an imported record into the existing product. Variants that the sheet lacks are kept. */
export function mergeProduct(
  existing: Product | undefined,
  {
    id,
    variants,
    attributes,
    isNameUnique: _unique,
    taxClass: _tax,
    shippingClass: _shipping,
    ...facts
  }: ProductRecord,
  classes: Partial<Pick<Product, 'taxClassId' | 'shippingClassId'>>,
  newId: () => string,
): { product: Product; ids: string[] } {
  const { claim } = variantPool(existing?.variants ?? []);
  const byCode = variants.map(({ sku, barcode }) =>
    claim((variant) =>
      [sku, barcode].some((code) => code !== '' && codesOf(variant).includes(codeKey(code))),
    ),
  );
  // A price list that names a variant only by its SKU says nothing of the product that it belongs to.
  const isPriceList =
    existing !== undefined &&
    attributes.length === 0 &&
    existing.attributes.length > 0 &&
    byCode.every(Boolean);

  const merged = variants.map(({ row: _row, stock: _stock, ...variant }, index): Variant => {
    const kept =
      byCode[index] ??
      claim(({ values }) => values.join('\n') === variant.values.join('\n')) ??
      blankVariant(newId());
    return {
      ...kept,
      ...variant,
      sku: variant.sku || kept.sku,
      barcode: variant.barcode || kept.barcode,
      values: isPriceList ? kept.values : variant.values,
      archived: false,
    };
  });
  const fits = isPriceList || existing?.attributes.join('\n') === attributes.join('\n');
  const before = (existing?.variants ?? []).map(
    (variant) =>
      merged.find((other) => other.id === variant.id) ?? (fits ? variant : { ...variant, archived: true }),
  );
  const tracksStock =
    facts.tracksStock ?? (Boolean(existing?.tracksStock) || variants.some(({ stock }) => stock !== null));
  const product = validate(productSchema, {
    id,
    ...existing,
    ...classes,
    ...(!isPriceList && { ...facts, attributes }),
    tracksStock,
    variants: [...before, ...merged.filter((variant) => !before.includes(variant))],
  });
  return { product, ids: merged.map((variant) => variant.id) };
}
