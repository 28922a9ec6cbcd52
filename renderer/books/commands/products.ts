import { imageSchema } from '@shared/catalogue/image';
import { type Product, codesOf, fullName, productSchema, variantTitle } from '@shared/catalogue/product';
import { decimalSchema, idSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import {
  type StockChange,
  type StockLevel,
  type StockMovement,
  NO_STOCK,
  lowMarkOf,
} from '@shared/stock/stock';
import { z } from 'zod';
import { guarded } from '../db/command';
import { lists } from '../db/indexes';
import type { Ledger } from '../db/ledger';
import { firstWith } from '../queries/lists';
import { moveStock } from './orderFile';

/** A scan must name exactly one variant, whether it hits a SKU or a barcode. */
async function requireFreeCodes(
  { tables }: Ledger,
  product: Product,
  knownFree: readonly string[] = [],
): Promise<void> {
  const codes = product.variants.flatMap(codesOf);
  const holders = await Promise.all(
    codes.map(async (code) =>
      knownFree.includes(code) ? undefined : firstWith(tables.products, lists.codes + code),
    ),
  );
  for (const [index, code] of codes.entries()) {
    const other = holders[index];
    if (other && other.id !== product.id) throw new Refusal('codeTaken', { code, name: other.name });
    if (codes.indexOf(code) !== index) throw new Refusal('codeTaken', { code, name: product.name });
  }
}

const OPENING = { reason: '', order: null };

function changedLevels(product: Product, stored: readonly (StockLevel | undefined)[]): StockLevel[] {
  return product.variants.flatMap(({ id }, index): StockLevel[] => {
    const level = stored[index];
    const lowAt = lowMarkOf(product, id);
    if (level) return level.lowAt === lowAt ? [] : [{ ...level, lowAt }];
    return product.tracksStock ? [{ id, productId: product.id, ...NO_STOCK, lowAt }] : [];
  });
}

export interface ProductDraft {
  product: Product;
  /** By variant id. */
  openingStock: Record<string, string>;
}

/** Opening stock counts only for a variant whose stock was not tracked before. */
function openingsOf(
  { product, openingStock }: ProductDraft,
  levels: readonly (StockLevel | undefined)[],
): (StockChange & { name: string })[] {
  return product.variants.flatMap((variant, index) => {
    const quantity = dec(openingStock[variant.id] ?? 0);
    if (!product.tracksStock || levels[index] || quantity.isZero()) return [];
    const name = fullName(product.name, variantTitle(variant));
    if (product.unit === 'piece' && !quantity.isInteger())
      throw new Refusal('quantityNotWhole', { name, quantity: quantity.toFixed() });
    const change = { onHand: quantity.toFixed(), reserved: '0', toPack: '0', counted: null };
    return [{ variantId: variant.id, name, kind: 'opening' as const, ...change }];
  });
}

/** It refuses before it writes. */
export async function writeProduct(
  ledger: Ledger,
  product: Product,
  openingStock: ProductDraft['openingStock'],
): Promise<void> {
  await requireFreeCodes(ledger, product);
  const levels = await ledger.tables.stock.bulkGet(product.variants.map(({ id }) => id));
  const openings = openingsOf({ product, openingStock }, levels);
  await ledger.put('products', [product]);
  await ledger.put('stock', changedLevels(product, levels));
  if (openings.length > 0) await moveStock(ledger, openings, OPENING, await ledger.moment());
}

/** Gathers products whose ids have never been stored, and writes them all at once. */
export class NewProducts {
  private readonly products: Product[] = [];
  private readonly levels: StockLevel[] = [];
  private readonly movements: StockMovement[] = [];

  constructor(private readonly ledger: Ledger) {}

  /** `freeCodes` are known to be on no stored product. The caller keeps apart drafts that share a code. */
  async take(draft: ProductDraft, freeCodes: readonly string[]): Promise<void> {
    const { product } = draft;
    await requireFreeCodes(this.ledger, product, freeCodes);
    const openings = openingsOf(draft, []);
    this.products.push(product);
    for (const level of changedLevels(product, [])) {
      const opening = openings.find(({ variantId }) => variantId === level.id);
      this.levels.push(opening ? { ...level, onHand: opening.onHand } : level);
      if (!opening) continue;
      const { name: _name, ...change } = opening;
      this.movements.push({ ...this.ledger.fact(), ...change, ...OPENING, onHandAfter: change.onHand });
    }
  }

  write(): void {
    this.ledger.add('products', this.products);
    this.ledger.add('stock', this.levels);
    this.ledger.add('movements', this.movements);
  }
}

export const saveProduct = guarded(
  'catalogue',
  'saveProduct',
  z.object({
    product: productSchema,
    image: imageSchema.nullable().default(null),
    /** By variant id. */
    openingStock: z.record(idSchema, decimalSchema).default({}),
  }),
  async (ledger, { product, image, openingStock }) => {
    const { tables } = ledger;
    const earlier = await tables.products.get(product.id);
    // Orders and stock movements name variants, so one is archived rather than removed.
    if (earlier?.variants.some(({ id }) => !product.variants.some((variant) => variant.id === id)))
      throw new Refusal('variantRemoved');
    if (product.taxClassId) found(await tables.taxClasses.get(product.taxClassId));
    if (product.shippingClassId) found(await tables.shippingClasses.get(product.shippingClassId));
    await ledger.put('images', image ? [image] : []);
    await writeProduct(ledger, { ...product, imageId: image?.id ?? product.imageId }, openingStock);
  },
);
