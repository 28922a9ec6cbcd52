import { imageSchema } from '@shared/catalogue/image';
import { type Product, type Variant, codesOf, itemName, productSchema } from '@shared/catalogue/product';
import { type StockItem, isTracked, refuseBarcode, stockIdOf } from '@shared/catalogue/units';
import { decimalSchema, idSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { worthOf } from '@shared/stock/cost';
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
  return product.variants.flatMap(({ id, pack }, index): StockLevel[] => {
    const level = stored[index];
    const lowAt = lowMarkOf(product, id);
    if (pack && level) throw new Refusal('variantRemoved');
    if (level) return level.lowAt === lowAt ? [] : [{ ...level, lowAt }];
    return isTracked(product, { id }) && !pack ? [{ id, productId: product.id, ...NO_STOCK, lowAt }] : [];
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
  currency: string,
): (StockChange & { name: string })[] {
  return product.variants.flatMap((variant, index) => {
    const quantity = dec(openingStock[variant.id] ?? 0);
    if (!isTracked(product, variant) || variant.pack || levels[index] || quantity.isZero()) return [];
    const name = itemName({ product, variant });
    if (product.unit === 'piece' && !quantity.isInteger())
      throw new Refusal('quantityNotWhole', { name, quantity: quantity.toFixed() });
    const change = { onHand: quantity.toFixed(), reserved: '0', toPack: '0', counted: null };
    return [
      {
        variantId: variant.id,
        name,
        kind: 'opening' as const,
        ...change,
        value: worthOf(quantity, variant.cost, currency),
      },
    ];
  });
}

/** Once a variant has been bought, its cost is an average that only a movement can change. */
function revaluations(
  { name }: Product,
  costs: Record<string, string>,
  levels: readonly (StockLevel | undefined)[],
  currency: string,
): (StockChange & { name: string })[] {
  return levels.flatMap((level) => {
    const unitCost = costs[level?.id ?? ''];
    if (!level?.average || unitCost === undefined || dec(unitCost).eq(level.average.cost)) return [];
    const value =
      worthOf(level.onHand, unitCost, currency) - worthOf(level.onHand, level.average.cost, currency);
    const change = {
      onHand: '0',
      reserved: '0',
      toPack: '0',
      counted: null,
      costing: { unitCost, listCost: null },
    };
    return [{ variantId: level.id, name, kind: 'revalue' as const, ...change, value }];
  });
}

/** Saves a product with its stock. Any refusal comes before the first write. `costs` corrects average costs, by variant id. */
export async function writeProduct(
  ledger: Ledger,
  product: Product,
  openingStock: ProductDraft['openingStock'],
  costs: Record<string, string> = {},
): Promise<void> {
  await requireFreeCodes(ledger, product);
  const [moment, levels] = await Promise.all([
    ledger.moment(),
    ledger.tables.stock.bulkGet(product.variants.map(({ id }) => id)),
  ]);
  const { currency } = moment.shop;
  const changes = [
    ...openingsOf({ product, openingStock }, levels, currency),
    ...revaluations(product, costs, levels, currency),
  ];
  const changed = changedLevels(product, levels);
  await ledger.put('products', [product]);
  await ledger.put('stock', changed);
  await moveStock(ledger, changes, OPENING, moment);
}

/** Writes stored products whose codes have not changed. */
export async function putProducts(ledger: Ledger, products: readonly Product[]): Promise<void> {
  const levels = await Promise.all(
    products.map(async (product) =>
      changedLevels(product, await ledger.tables.stock.bulkGet(product.variants.map(({ id }) => id))),
    ),
  );
  await ledger.put('products', products);
  await ledger.put('stock', levels.flat());
}

/** Goods that are bought or counted are tracked from then on. A service has no stock. */
export async function startTracking(
  ledger: Ledger,
  products: readonly Product[],
  items: readonly Pick<StockItem, 'variantId' | 'pack'>[],
): Promise<void> {
  const ids = new Set(items.map(stockIdOf));
  const isWanted = ({ id, isUntracked }: Variant): boolean => isUntracked === true && ids.has(id);
  const untracked = products.filter(({ tracksStock, variants }) => !tracksStock || variants.some(isWanted));
  const service = untracked.find(({ kind }) => kind === 'service');
  if (service) throw new Refusal('stockNotTracked', { context: 'named', name: service.name });
  await putProducts(
    ledger,
    untracked.map((product) => ({
      ...product,
      tracksStock: true,
      variants: product.variants.map((variant) =>
        isWanted(variant) ? { ...variant, isUntracked: false } : variant,
      ),
    })),
  );
}

/** Gathers products whose ids have never been stored, and writes them all at once. */
export class NewProducts {
  private readonly products: Product[] = [];
  private readonly levels: StockLevel[] = [];
  private readonly movements: StockMovement[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly currency: string,
  ) {}

  /** `freeCodes` are known to be unused by stored products. The caller must not add two drafts that share a code. */
  async take(draft: ProductDraft, freeCodes: readonly string[]): Promise<void> {
    const { product } = draft;
    await requireFreeCodes(this.ledger, product, freeCodes);
    const openings = openingsOf(draft, [], this.currency);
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
    /** Corrected average costs, by variant id. */
    costs: z.record(idSchema, decimalSchema).default({}),
  }),
  async (ledger, { product, image, openingStock, costs }) => {
    const { tables } = ledger;
    Object.values(openingStock).forEach(refuseBarcode);
    const earlier = await tables.products.get(product.id);
    // Orders and stock movements name variants, so one is archived rather than removed.
    if (earlier?.variants.some(({ id }) => !product.variants.some((variant) => variant.id === id)))
      throw new Refusal('variantRemoved');
    if (product.taxClassId) found(await tables.taxClasses.get(product.taxClassId));
    if (product.shippingClassId) found(await tables.shippingClasses.get(product.shippingClassId));
    await ledger.put('images', image ? [image] : []);
    await writeProduct(ledger, { ...product, imageId: image?.id ?? product.imageId }, openingStock, costs);
  },
);
