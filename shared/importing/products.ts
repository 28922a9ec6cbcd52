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
  type PackFacts,
  type ProductFacts,
  type VariantFacts,
  isPackRow,
  optionColumns,
  optionsIn,
  packFacts,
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
  /** `baseRow` is the row of the variant that each holds. */
  packs: (Omit<PackFacts, 'options' | 'baseSku'> & { baseRow: number })[];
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

function gather(sheet: MappedSheet, packRows: SheetRow[]): Map<string, Group> {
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
    if (isPackRow(sheet, row)) return void packRows.push(row);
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
function withOwnCodes<Facts extends VariantFacts>(
  sheet: MappedSheet,
  variant: Facts,
  seen: Set<string>,
): Facts[] {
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
  if ((unit ?? 'piece') !== 'piece' || stock === null || dec(stock).isInteger()) return variant;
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
    packs: [],
  }));
}

/** Finds the variant that each row of packs holds, wherever in the file that is. */
function readPacks(
  sheet: MappedSheet,
  rows: readonly SheetRow[],
  groups: ReadonlyMap<string, Group>,
): { pack: PackFacts; base: VariantFacts }[] {
  const columns = optionColumns(sheet);
  const bases = (rows.length > 0 ? [...groups.values()] : []).flatMap((group) =>
    group.variants.map((base) => ({ group, base })),
  );
  const bySku = new Map(bases.toReversed().map((found) => [codeKey(found.base.sku), found]));
  const packs: { pack: PackFacts; base: VariantFacts }[] = [];
  for (const row of rows) {
    sheet.attempt(row, () => {
      const pack = packFacts(sheet, row, optionsIn(sheet, row, columns));
      const own = pack.baseSku ? bySku.get(codeKey(pack.baseSku)) : undefined;
      const group = own?.group ?? groups.get(row.text('handle'));
      const base =
        own?.base ?? group?.variants.find(({ options }) => String(options) === String(pack.options));
      if (!group || !base) throw new BadRow({ code: 'noBaseUnit', value: pack.baseSku });
      // A shop that stocks cases and sells a sixth of one has fractions of a case.
      if (!dec(pack.factor).isInteger() && group.facts.unit !== 'kg') group.facts.unit = 'measure';
      packs.push({ pack, base });
    });
  }
  return packs;
}

export function readProducts(sheet: MappedSheet): ProductRecord[] {
  const seen = new Set<string>();
  const named = new Map<string, number>();
  const packRows: SheetRow[] = [];
  const groups = gather(sheet, packRows);
  const packs = readPacks(sheet, packRows, groups);
  const hasProblem = new Set(sheet.problems.map(({ row }) => row));
  const records = [...groups].flatMap(([key, group]) => {
    if (group.variants.length === 0 && !hasProblem.has(group.first.row))
      sheet.problems.push({ row: group.first.row, code: 'noVariants' });
    const variants = group.variants.flatMap((variant) =>
      withOwnCodes(sheet, withWholeStock(sheet, group.facts, variant), seen),
    );
    return recordsOf(key, { ...group, variants }, sheet.source);
  });
  const byRow = new Map(
    records.flatMap((record) => record.variants.map(({ row }) => [row, record] as const)),
  );
  for (const { pack, base } of packs) {
    const record = byRow.get(base.row);
    if (!record) sheet.problems.push({ row: pack.row, code: 'noBaseUnit', value: base.sku });
    for (const { options: _options, baseSku: _sku, ...facts } of record
      ? withOwnCodes(sheet, pack, seen)
      : [])
      record?.packs.push({ ...facts, baseRow: base.row });
  }
  for (const { name } of records) named.set(fold(name), (named.get(fold(name)) ?? 0) + 1);
  return records.map((record) => ({ ...record, isNameUnique: named.get(fold(record.name)) === 1 }));
}

/** Merges an imported record into the existing product. Variants that the sheet lacks are kept. */
export function mergeProduct(
  existing: Product | undefined,
  {
    id,
    variants,
    packs,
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
    (existing.attributes.length > 0 || byCode.some((variant) => variant?.pack)) &&
    byCode.every(Boolean);

  const merged = variants.map(({ row: _row, stock: _stock, ...variant }, index): Variant => {
    const kept =
      byCode[index] ??
      claim(({ values, pack }) => !pack && values.join('\n') === variant.values.join('\n')) ??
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
  const packed = packs.flatMap(({ row: _row, stock: _stock, baseRow, name, factor, ...pack }): Variant[] => {
    const base = merged[variants.findIndex(({ row }) => row === baseRow)];
    if (!base) return [];
    const kept =
      claim(
        (other) => other.pack !== undefined && pack.sku !== '' && codeKey(other.sku) === codeKey(pack.sku),
      ) ??
      claim((other) => other.pack?.of === base.id && other.pack.name === name) ??
      blankVariant(newId());
    const codes = { sku: pack.sku || kept.sku, barcode: pack.barcode || kept.barcode };
    return [
      {
        ...kept,
        ...pack,
        ...codes,
        values: base.values,
        pack: { of: base.id, name, factor },
        archived: false,
      },
    ];
  });
  const read = [...merged, ...packed];
  const fits = isPriceList || existing?.attributes.join('\n') === attributes.join('\n');
  const before = (existing?.variants ?? []).map(
    (variant) =>
      read.find((other) => other.id === variant.id) ?? (fits ? variant : { ...variant, archived: true }),
  );
  const tracksStock =
    facts.tracksStock ?? (Boolean(existing?.tracksStock) || variants.some(({ stock }) => stock !== null));
  const product = validate(productSchema, {
    id,
    ...existing,
    ...classes,
    ...(!isPriceList && { ...facts, attributes }),
    tracksStock,
    variants: [...before, ...read.filter((variant) => !before.includes(variant))],
  });
  return { product, ids: merged.map((variant) => variant.id) };
}
