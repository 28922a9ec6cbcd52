import type { Decimal } from 'decimal.js';
import { dec } from '../money/money';
import { Refusal } from '../refusal';
import { type Product, type Unit, type Variant, itemName, variantTitle } from './product';

/** What a quantity is counted in. */
export interface Measured {
  unit: Unit;
  unitName?: string;
}

/** On a line of packs: the variant whose stock they draw on, and how many of it are in each. */
export interface Packed {
  pack?: { of: string; factor: string };
}

/** A variant as a stock document names it. */
export interface StockItem extends Measured, Packed {
  productId: string;
  variantId: string;
  name: string;
  sku: string;
}

const KILOGRAM = /^(kg|kgs|kilo|kilogram|kilôgam|ký|kí|ky|cân)$/;
const DIVISIBLE =
  /^(m|mét|met|metre|meter|cm|m2|m²|m3|m³|l|lít|lit|litre|liter|ml|g|gam|gram|lạng|yến|tạ|tấn|lb|oz|ft|yd|giờ|hour)$/;

/** The unit that a name stands for. Lengths, volumes and weights can be sold in fractions. */
export function unitNamed(name: string): Measured {
  const key = name.trim().toLowerCase().normalize('NFC');
  if (KILOGRAM.test(key)) return { unit: 'kg', unitName: key === 'kg' ? undefined : name };
  return { unit: DIVISIBLE.test(key) ? 'measure' : 'piece', unitName: name || undefined };
}

export function unitOf({ unit, unitName }: Product, { pack }: Pick<Variant, 'pack'>): Measured {
  return pack ? { unit: 'piece', unitName: pack.name } : { unit, ...(unitName && { unitName }) };
}

/** Empty for pieces that have no name. */
export function unitText({ unit, unitName }: Measured): string {
  return unitName || (unit === 'kg' ? 'kg' : '');
}

export function withUnit(quantity: string, measured: Measured): string {
  return `${quantity} ${unitText(measured)}`.trim();
}

export function perUnit(price: string, measured: Measured): string {
  return unitText(measured) ? `${price} / ${unitText(measured)}` : price;
}

export function packOf({ pack }: Variant): Packed {
  return pack ? { pack: { of: pack.of, factor: pack.factor } } : {};
}

export function stockItemOf(product: Product, variant: Variant): StockItem {
  return {
    productId: product.id,
    variantId: variant.id,
    name: itemName({ product, variant }),
    sku: variant.sku,
    ...unitOf(product, variant),
    ...packOf(variant),
  };
}

/** The id of the stock level that a line draws on. */
export function stockIdOf<Id extends string | null>(line: Packed & { variantId: Id }): string | Id {
  return line.pack?.of ?? line.variantId;
}

export function inBaseUnits(quantity: Decimal.Value, { pack }: Packed): Decimal {
  return pack ? dec(quantity).times(pack.factor) : dec(quantity);
}

/** A quantity of stock, in packs if these are packs. What is left over shows as a fraction. */
export function inPacks(quantity: string, { pack }: Packed): string {
  return pack ? dec(quantity).div(pack.factor).toDecimalPlaces(6).toFixed() : quantity;
}

/** The variants that have their own stock: all except packs. */
export function baseVariants({ variants }: Pick<Product, 'variants'>): Variant[] {
  return variants.filter(({ pack }) => !pack);
}

/** Whether a variant's stock is tracked. A pack uses the setting of the variant that it contains. */
export function isTracked(
  { tracksStock, variants }: Product,
  { id, pack }: Pick<Variant, 'id' | 'pack'>,
): boolean {
  return tracksStock && !variants.find((base) => base.id === (pack?.of ?? id))?.isUntracked;
}

/** The variants that a shop stocks: those on sale, alone or in a pack. */
export function stockedVariants(product: Product): Variant[] {
  const { archived, variants } = product;
  if (archived) return [];
  return baseVariants(product).filter(
    (base) =>
      !base.isUntracked &&
      (!base.archived || variants.some((other) => other.pack?.of === base.id && !other.archived)),
  );
}

/** The label that tells a variant from the product's other variants. It includes the unit if the product has packs. */
export function variantLabel(product: Product, variant: Variant): string {
  if (variant.pack || !product.variants.some(({ pack }) => pack)) return variantTitle(variant);
  return [...variant.values, unitText(product)].filter(Boolean).join(' / ') || product.name;
}

/** A larger number is taken for a barcode scanned into a quantity field. */
const MAX_QUANTITY = 999_999;

export function refuseBarcode(quantity: string): void {
  if (/^-?\d+(\.\d+)?$/.test(quantity) && dec(quantity).abs().gt(MAX_QUANTITY))
    throw new Refusal('looksLikeBarcode', { code: quantity });
}

/** A typed quantity of an item, which may be zero. */
export function checkedQuantity(quantity: string, { name, unit }: Pick<StockItem, 'name' | 'unit'>): string {
  refuseBarcode(quantity);
  if (!/^\d+(\.\d{1,6})?$/.test(quantity)) throw new Refusal('badLine', { context: 'quantity', name });
  if (unit === 'piece' && !dec(quantity).isInteger())
    throw new Refusal('quantityNotWhole', { name, quantity });
  return dec(quantity).toFixed();
}
