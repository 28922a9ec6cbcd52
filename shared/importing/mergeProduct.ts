import { type Product, type Variant, codeKey, codesOf, productSchema } from '../catalogue/product';
import { blankVariant, variantPool } from '../catalogue/variants';
import { validate } from '../input';
import type { ProductRecord } from './products';

/** Merges an imported record into the existing product. Variants that the sheet lacks are kept. `ids` are those of its variants and then its packs. */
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
  // A price list that names a variant only by its SKU must not change the product that the variant belongs to.
  const isPriceList =
    existing !== undefined &&
    attributes.length === 0 &&
    (existing.attributes.length > 0 || byCode.some((variant) => variant?.pack)) &&
    byCode.every(Boolean);

  const merged = variants.map(({ row: _row, stock: _stock, sale: _sale, ...variant }, index): Variant => {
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
      // In a price list, the row's archived flag applies to this variant, not to the product.
      archived: variant.archived ?? (isPriceList && facts.archived === true),
    };
  });
  const packed = packs.flatMap(
    ({ row: _row, stock: _stock, sale: _sale, baseRow, name, factor, ...pack }): Variant[] => {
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
          archived: pack.archived ?? false,
        },
      ];
    },
  );
  const read = [...merged, ...packed];
  const fits = isPriceList || existing?.attributes.join('\n') === attributes.join('\n');
  const before = (existing?.variants ?? []).map(
    (variant) =>
      read.find((other) => other.id === variant.id) ?? (fits ? variant : { ...variant, archived: true }),
  );
  const tracksStock =
    (isPriceList ? undefined : facts.tracksStock) ??
    (Boolean(existing?.tracksStock) || variants.some(({ stock }) => stock !== null));
  const product = validate(productSchema, {
    id,
    ...existing,
    ...classes,
    ...(!isPriceList && { ...facts, attributes }),
    tracksStock,
    variants: [...before, ...read.filter((variant) => !before.includes(variant))],
  });
  return { product, ids: read.map((variant) => variant.id) };
}
