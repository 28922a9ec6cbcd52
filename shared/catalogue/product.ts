import { z } from 'zod';
import { planSchema } from '../billing/plan';
import { allDifferent, decimalSchema, idSchema, optionalText, requiredText } from '../input';
import { dec } from '../money/money';

export const PRODUCT_KINDS = ['physical', 'digital', 'service'] as const;
export type ProductKind = (typeof PRODUCT_KINDS)[number];

export const MAX_VARIANTS = 300;

const measureSchema = decimalSchema.nullable().default(null);

/** A case or other pack is a variant with no stock of its own. Each one holds `factor` of the variant `of`. */
const packSchema = z.object({
  of: idSchema,
  name: requiredText(30),
  factor: decimalSchema.refine((factor) => dec(factor).gt(0), 'tooSmall'),
});

const variantSchema = z.object({
  id: idSchema,
  /** One value for each of the product's attributes, in their order. */
  values: z.array(requiredText(60)).max(5).default([]),
  sku: optionalText(64).default(''),
  barcode: optionalText(64).default(''),
  price: decimalSchema,
  cost: measureSchema,
  /** The price is typed at each sale. */
  asksPrice: z.boolean().optional(),
  /** Stock at or below this is listed as low. */
  lowStock: decimalSchema.default('0'),
  archived: z.boolean().default(false),
  pack: packSchema.optional(),
  /** These two are given only where the variant differs from its product. */
  weightGrams: decimalSchema.nullish(),
  isUntracked: z.boolean().optional(),
});

export const productSchema = z
  .object({
    id: idSchema,
    name: requiredText(200),
    kind: z.enum(PRODUCT_KINDS).default('physical'),
    /** The shop's own grouping for the order desk; the kind serves when it is empty. */
    productType: optionalText(60).default(''),
    category: optionalText(100).default(''),
    /** Pieces are whole. Kilograms and other measures, such as metres, come in fractions. */
    unit: z.enum(['piece', 'kg', 'measure']).default('piece'),
    unitName: optionalText(30).optional(),
    imageId: idSchema.nullable().default(null),
    taxClassId: idSchema.nullable().default(null),
    shippingClassId: idSchema.nullable().default(null),
    weightGrams: measureSchema,
    lengthCm: measureSchema,
    widthCm: measureSchema,
    heightCm: measureSchema,
    tracksStock: z.boolean().default(false),
    plan: planSchema.optional(),
    attributes: z.array(requiredText(40)).max(5).refine(allDifferent, 'repeated').default([]),
    variants: z.array(variantSchema).min(1).max(MAX_VARIANTS),
    archived: z.boolean().default(false),
    /** Its import was undone. It is hidden from lists, but kept because stock movements refer to it. */
    isWithdrawn: z.literal(true).optional(),
  })
  .refine(
    ({ variants }) =>
      allDifferent(variants.map(({ id }) => id)) &&
      allDifferent(
        variants
          .filter(({ archived }) => !archived)
          .map(({ values, pack }) => [...values, pack?.name ?? ''].join('\n')),
      ),
    { error: 'repeated', path: ['variants'] },
  )
  .refine(
    ({ variants }) =>
      variants.every(({ pack }) => !pack || variants.some((base) => base.id === pack.of && !base.pack)),
    { error: 'format', path: ['variants'] },
  )
  .refine(
    ({ unit, variants }) =>
      unit !== 'piece' || variants.every(({ pack }) => !/\.\d*[1-9]/.test(pack?.factor ?? '')),
    { error: 'whole', path: ['factor'] },
  );

export type Product = z.output<typeof productSchema>;
export type Variant = Product['variants'][number];
export type Unit = Product['unit'];

export function variantTitle({ values, pack }: Variant): string {
  return (pack ? [...values, pack.name] : values).join(' / ');
}

export function fullName(name: string, title: string): string {
  return title ? `${name} (${title})` : name;
}

export function itemName({ product, variant }: { product: Product; variant: Variant }): string {
  return fullName(product.name, variantTitle(variant));
}

export function sellableVariants(product: Product): Variant[] {
  return product.archived ? [] : product.variants.filter(({ archived }) => !archived);
}

/** Codes are compared ignoring case, which varies between scanners and people. Leading zeros are significant. */
export function codeKey(code: string): string {
  return code.trim().toUpperCase();
}

export function codesOf(variant: Pick<Variant, 'sku' | 'barcode'>): string[] {
  return [...new Set([variant.sku, variant.barcode].filter(Boolean).map(codeKey))];
}

/** A kind, or one of the shop's own types marked by `own:`. */
export type ProductType = ProductKind | `own:${string}`;

export function productTypeOf({ kind, productType }: Product): ProductType {
  return productType ? `own:${productType}` : kind;
}
