import { MAX_VARIANTS, codeKey } from '../catalogue/product';
import { dec } from '../money/money';
import { compact, fold } from '../search/search';
import { BadRow } from './problem';
import { optionColumns, optionsIn } from './productOptions';
import {
  type PackFacts,
  type ProductFacts,
  type VariantFacts,
  isArchivedIn,
  isPackRow,
  packBeside,
  packFacts,
  productFacts,
  variantFacts,
  weightIn,
} from './productRows';
import { MappedSheet, type SheetRow, stableId } from './sheet';
import type { Source } from './sources';

const NO_VALUE = '—';

export interface ProductRecord extends ProductFacts {
  /** The product's id if the sheet is our export, or else an id derived from the sheet's key for it. */
  id: string;
  /** False when other products in the file have the same name. */
  isNameUnique: boolean;
  attributes: string[];
  variants: (Omit<VariantFacts, 'options'> & { values: string[] })[];
  /** `baseRow` is the row of the variant that the pack contains. */
  packs: (Omit<PackFacts, 'options' | 'baseSku'> & { baseRow: number })[];
}

interface Group {
  first: SheetRow;
  facts: ProductFacts;
  variants: VariantFacts[];
}

interface Pack {
  pack: PackFacts;
  base: VariantFacts;
}

/** The key that groups a row with the other variants of its product. */
function groupKey(sheet: MappedSheet, row: SheetRow, hasOptions: boolean): string {
  const { text } = row;
  if (text('handle')) return text('handle');
  if (sheet.source === 'woocommerce')
    return text('parent') || text('sku') || (text('id') ? `id:${text('id')}` : text('name'));
  if (sheet.has('parent') && (text('parent') || text('sku')))
    return `${text('parent') || text('sku')}\n${text('name')}`;
  return hasOptions ? text('name') : text('sku') || text('barcode') || text('name');
}

/** These fields belong to the product, so a later row that differs from the first is reported. */
function noteDifferences(row: SheetRow, first: SheetRow): void {
  for (const field of ['category', 'unit', 'taxClass'] as const)
    if (row.text(field) !== '' && fold(row.text(field)) !== fold(first.text(field)))
      row.note('valueOfFirstRow', field);
}

function gather(sheet: MappedSheet, packRows: SheetRow[], packs: Pack[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  const columns = optionColumns(sheet);
  const isWoo = sheet.source === 'woocommerce';
  const typeOf = (row: SheetRow): string => (isWoo ? compact(row.text('kind')) : '');
  // A variation names its parent by SKU or by id, and may come before it.
  const parents = new Map<string, string>();
  const variations: SheetRow[] = [];
  let lastKey = '';

  sheet.eachRow((row) => {
    const { text } = row;
    const type = typeOf(row);
    // Shopee explains its columns in the rows under the headings.
    if (
      sheet.source === 'shopee' &&
      groups.size === 0 &&
      !/^\d/.test(text('handle')) &&
      !/^\d/.test(text('price'))
    )
      return sheet.notice('rowsWithoutData', String(row.row));
    if (type.includes('grouped')) throw new BadRow({ code: 'bundle' });
    if (type.includes('variation')) return void variations.push(row);
    if (isPackRow(sheet, row)) return void packRows.push(row);
    const hasOptions = optionsIn(sheet, row, columns).length > 0;
    // Sapo, and many a sheet made by hand, names a product only on its first row.
    const key =
      hasOptions && text('name') + text('handle') === '' ? lastKey : groupKey(sheet, row, hasOptions);
    lastKey = key;
    // Shopify and Haravan give each further picture a row of its own.
    const hasPictures = sheet.source === 'shopify' || sheet.source === 'haravan' || sheet.source === 'sapo';
    if (hasPictures && groups.has(key) && !hasOptions && /^0?$/.test(text('price') + text('sku')))
      return sheet.notice('rowsWithoutData', String(row.row));
    const group = groups.get(key) ?? { first: row, facts: productFacts(sheet, row), variants: [] };
    groups.set(key, group);
    if (isWoo) parents.set(`id:${text('id')}`, key);
    if (type.includes('variable')) {
      group.facts.archived = isArchivedIn(sheet, row);
      if (/[1-9]/.test(text('stock'))) row.note('stockOfParent', 'stock');
      if (sheet.has('weight')) group.facts.weightGrams = weightIn(sheet, row);
      return;
    }
    const base = variantFacts(sheet, row, isWoo ? [] : optionsIn(sheet, row, columns, group.first));
    group.variants.push(base);
    noteDifferences(row, group.first);
    const pack = packBeside(row, base);
    if (pack) packs.push({ pack, base });
    if (pack && !dec(pack.factor).isInteger() && group.facts.unit !== 'kg') group.facts.unit = 'measure';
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

/** The codes assigned so far, and every SKU in the file. */
interface Codes {
  seen: Set<string>;
  skus: ReadonlySet<string>;
}

/** A code must identify one variant. A repeated SKU rejects its row. A barcode that another row has as a code is dropped. */
function withOwnCodes<Facts extends VariantFacts>(
  sheet: MappedSheet,
  variant: Facts,
  { seen, skus }: Codes,
): Facts[] {
  const { row, sku, barcode } = variant;
  if (seen.has(codeKey(sku))) {
    sheet.problems.push({ row, code: 'repeatedSku', value: sku });
    return [];
  }
  const key = codeKey(barcode);
  const isTaken = key !== '' && (seen.has(key) || (skus.has(key) && key !== codeKey(sku)));
  if (isTaken) sheet.problems.push({ row, code: 'codeDropped', value: barcode });
  for (const code of [sku, isTaken ? '' : barcode].filter(Boolean)) seen.add(codeKey(code));
  return [isTaken ? { ...variant, barcode: '' } : variant];
}

/** What all the variants share becomes the product's. A variant keeps only the facts in which it differs. */
function withSharedFacts(
  sheet: MappedSheet,
  { facts, variants }: Omit<Group, 'first'>,
): Omit<Group, 'first'> {
  const [first] = variants;
  const isUntracked = (variant: VariantFacts): boolean | undefined =>
    variant.isUntracked ?? first?.isUntracked;
  // Shopify gives the product's status on its first row.
  const isArchived = (variant: VariantFacts): boolean | undefined => variant.archived ?? first?.archived;
  const archived = facts.archived || (first?.archived === undefined ? undefined : variants.every(isArchived));
  const tracksStock = first?.isUntracked === undefined ? undefined : !variants.every(isUntracked);
  const weightGrams = facts.weightGrams ?? first?.weightGrams;
  const { archived: _said, ...others } = facts;
  return {
    facts: {
      ...others,
      ...(archived !== undefined && { archived }),
      ...(tracksStock !== undefined && { tracksStock }),
      ...(weightGrams !== undefined && { weightGrams }),
    },
    variants: variants.map((variant) => {
      if (isUntracked(variant) && dec(variant.stock ?? 0).gt(0))
        sheet.notice('notTracked', String(variant.row));
      return {
        ...variant,
        archived: (!archived && isArchived(variant)) || undefined,
        ...(tracksStock !== undefined && { isUntracked: (tracksStock && isUntracked(variant)) || undefined }),
        ...(weightGrams !== undefined && {
          weightGrams: variant.weightGrams === weightGrams ? undefined : (variant.weightGrams ?? undefined),
        }),
      };
    }),
  };
}

/** Goods sold by the piece cannot have fractional stock. The product is imported, and staff must enter its count. */
function withWholeStock(sheet: MappedSheet, { unit }: ProductFacts, variant: VariantFacts): VariantFacts {
  const { row, stock } = variant;
  if ((unit ?? 'piece') !== 'piece' || stock === null || dec(stock).isInteger()) return variant;
  sheet.problems.push({ row, code: 'valueDropped', field: 'stock', value: stock });
  return { ...variant, stock: '0' };
}

/** Variants with identical options, or too many for one product, become separate products. */
function recordsOf(
  key: string,
  { facts, variants }: Omit<Group, 'first'>,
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

/** Finds the base variant of each pack row, anywhere in the file. */
function readPacks(
  sheet: MappedSheet,
  rows: readonly SheetRow[],
  groups: ReadonlyMap<string, Group>,
): Pack[] {
  const columns = optionColumns(sheet);
  const bases = (rows.length > 0 ? [...groups.values()] : []).flatMap((group) =>
    group.variants.map((base) => ({ group, base })),
  );
  const bySku = new Map(bases.toReversed().map((found) => [codeKey(found.base.sku), found]));
  const packs: Pack[] = [];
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
  const named = new Map<string, number>();
  const packRows: SheetRow[] = [];
  const beside: Pack[] = [];
  const groups = gather(sheet, packRows, beside);
  const packs = [...beside, ...readPacks(sheet, packRows, groups)];
  const all = [...[...groups.values()].flatMap(({ variants }) => variants), ...packs.map(({ pack }) => pack)];
  const codes = { seen: new Set<string>(), skus: new Set(all.map(({ sku }) => codeKey(sku))) };
  const hasProblem = new Set(sheet.problems.map(({ row }) => row));
  const records = [...groups].flatMap(([key, group]) => {
    if (group.variants.length === 0 && !hasProblem.has(group.first.row))
      sheet.problems.push({ row: group.first.row, code: 'noVariants' });
    const variants = group.variants.flatMap((variant) =>
      withOwnCodes(sheet, withWholeStock(sheet, group.facts, variant), codes),
    );
    return recordsOf(key, withSharedFacts(sheet, { ...group, variants }), sheet.source);
  });
  const byRow = new Map(
    records.flatMap((record) => record.variants.map(({ row }) => [row, record] as const)),
  );
  for (const { pack, base } of packs) {
    const record = byRow.get(base.row);
    if (!record) sheet.problems.push({ row: pack.row, code: 'noBaseUnit', value: base.sku });
    for (const {
      options: _options,
      baseSku: _sku,
      weightGrams: _weight,
      isUntracked: _untracked,
      ...facts
    } of record ? withOwnCodes(sheet, pack, codes) : [])
      record?.packs.push({ ...facts, archived: facts.archived && !record.archived, baseRow: base.row });
  }
  for (const { name } of records) named.set(fold(name), (named.get(fold(name)) ?? 0) + 1);
  return records.map((record) => ({ ...record, isNameUnique: named.get(fold(record.name)) === 1 }));
}
