import { inStoreBarcode } from '@shared/catalogue/barcodes';
import { changedProduct, productChangeSchema } from '@shared/catalogue/bulk';
import { type Variant, productSchema } from '@shared/catalogue/product';
import { allDifferent, idSchema } from '@shared/input';
import { Refusal, found } from '@shared/refusal';
import { costOf } from '@shared/stock/cost';
import { z } from 'zod';
import { guarded } from '../db/command';
import { lists } from '../db/indexes';
import { firstWith } from '../queries/lists';
import { readRows } from '../queries/rows';
import { putProducts, writeProduct } from './products';

/** Batches are small because a sale has to wait for the batch that is being written. */
const PRODUCTS_AT_ONCE = 250;

const idsSchema = z.array(idSchema).max(PRODUCTS_AT_ONCE).refine(allDifferent, 'repeated');

/** Makes one change to several products. Returns how many it altered. */
export const changeProducts = guarded(
  'catalogue',
  'changeProducts',
  z.object({ productIds: idsSchema, change: productChangeSchema }),
  async (ledger, { productIds, change }): Promise<number> => {
    const { tables } = ledger;
    if (change.field === 'tax' && change.taxClassId) found(await tables.taxClasses.get(change.taxClassId));
    const [{ shop }, products] = await Promise.all([
      ledger.moment(),
      readRows(tables, 'products', productIds),
    ]);
    const variantIds = products.flatMap(({ variants }) => variants.map(({ id }) => id));
    const levels = new Map((await readRows(tables, 'stock', variantIds)).map((level) => [level.id, level]));
    const changed = products.flatMap((product) => {
      const next = changedProduct(product, change, {
        currency: shop.currency,
        costOf: (variant) => costOf(product, variant, levels.get(variant.pack?.of ?? variant.id)),
      });
      return next === product ? [] : [next];
    });
    await putProducts(ledger, changed);
    return changed.length;
  },
);

/** Adds the products that a supplier's file has and the catalogue lacks. */
export const createProducts = guarded(
  'catalogue',
  'createProducts',
  z.object({ products: z.array(productSchema).max(PRODUCTS_AT_ONCE) }),
  async (ledger, { products }) => {
    for (const product of products) {
      if (await ledger.tables.products.get(product.id)) throw new Refusal('alreadyResolved');
      await writeProduct(ledger, product, {});
    }
  },
);

/** Gives a SKU and an in-store barcode to each of these products' variants that is on sale and lacks one. */
export const makeCodes = guarded(
  'catalogue',
  'makeCodes',
  z.object({ productIds: idsSchema }),
  async (ledger, { productIds }) => {
    const { tables } = ledger;
    const { shop, till: tillId } = await ledger.moment();
    const till = found(await tables.tills.get(tillId));
    // Each till has its own SKU prefix, so that two disconnected tills never generate the same SKU.
    const start = till.isJoiner ? `SP-${till.prefix}-` : 'SP';
    const run = await tables.products
      .where('index')
      .between(`${lists.codes + start}0`, `${lists.codes + start}:`)
      .keys();
    let last = (run as string[]).reduce(
      (most, key) =>
        Math.max(most, Number(/^\d{6}$/.exec(key.slice((lists.codes + start).length))?.[0] ?? 0)),
      0,
    );
    const made = new Set<string>();
    const freeCode = async (next: (attempt: number) => string): Promise<string> => {
      for (let attempt = 0; ; attempt += 1) {
        const code = next(attempt);
        if (made.has(code) || (await firstWith(tables.products, lists.codes + code))) continue;
        made.add(code);
        return code;
      }
    };

    const changed = [];
    for (const product of await readRows(tables, 'products', productIds)) {
      if (product.variants.every(({ sku, barcode, archived }) => archived || (sku && barcode))) continue;
      const variants: Variant[] = [];
      for (const variant of product.variants) {
        const codes = !variant.archived && {
          sku: variant.sku || (await freeCode(() => start + String((last += 1)).padStart(6, '0'))),
          barcode:
            variant.barcode || (await freeCode((attempt) => inStoreBarcode(variant.id, attempt, shop.scale))),
        };
        variants.push({ ...variant, ...codes });
      }
      changed.push({ ...product, variants });
    }
    await ledger.put('products', changed);
  },
);

/** Runs work on a long list a batch at a time, so that selling goes on in between. */
export async function inBatches<Item>(
  items: readonly Item[],
  work: (batch: Item[], from: number) => Promise<unknown>,
): Promise<void> {
  for (let from = 0; from < items.length; from += PRODUCTS_AT_ONCE)
    await work(items.slice(from, from + PRODUCTS_AT_ONCE), from);
}
