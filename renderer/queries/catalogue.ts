import { type Product, type Variant, codeKey, codesOf } from '@shared/catalogue/product';
import { searchFor } from '@shared/search/search';
import type { StockLevel, StockMovement } from '@shared/stock/stock';
import { keyIn, lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, firstWith, readList } from './lists';
import { searchList } from './search';

export interface ProductFilter {
  query: string;
  category?: string | null;
  shelf?: 'onSale' | 'archived' | 'stocked';
}

export interface StockedProduct extends Product {
  /** By variant id. Empty when the product's stock is not tracked. */
  levels: Record<string, StockLevel>;
}

function trackedIn(product: Product): string[] {
  return product.tracksStock ? product.variants.map(({ id }) => id) : [];
}

export function stocked(
  product: Product,
  levels: ReadonlyMap<string, StockLevel | undefined>,
): StockedProduct {
  const own = trackedIn(product).flatMap((id) => levels.get(id) ?? []);
  return { ...product, levels: Object.fromEntries(own.map((level) => [level.id, level])) };
}

export async function withStock(tables: BookTables, products: readonly Product[]): Promise<StockedProduct[]> {
  const ids = products.flatMap(trackedIn);
  const found = await tables.stock.bulkGet(ids);
  const levels = new Map(ids.map((id, index) => [id, found[index]]));
  return products.map((product) => stocked(product, levels));
}

export function listOf({ category, shelf = 'onSale' }: ProductFilter): string {
  const onSale = category ? lists.inCategory(category) : lists.byName;
  return { onSale, archived: lists.archived, stocked: lists.stocked }[shelf];
}

export async function findProducts(
  tables: BookTables,
  filter: ProductFilter,
  paging: Paging,
): Promise<Page<StockedProduct>> {
  const reading = { list: listOf(filter), ...paging };
  const { rows, next } = await searchList(tables.products, searchFor(filter.query), reading);
  return { rows: await withStock(tables, rows), next };
}

export interface CodeHit {
  product: Product;
  variant: Variant;
}

export function hitIn(product: Product | undefined, code: string): CodeHit | null {
  const variant = product?.variants.find((candidate) => codesOf(candidate).includes(codeKey(code)));
  return product && variant ? { product, variant } : null;
}

export async function findByCode(tables: BookTables, code: string): Promise<CodeHit | null> {
  return hitIn(await firstWith(tables.products, lists.codes + codeKey(code)), code);
}

/** The products that have any of some codes, by code. */
export async function productsByCode(
  tables: BookTables,
  codes: readonly string[],
): Promise<Map<string, Product>> {
  const keys = codes.map((code) => lists.codes + code).toSorted();
  if (keys.length === 0) return new Map();
  // A file's codes mostly run in order, and then few products have a code between its first and its last.
  const between = await tables.products
    .where('index')
    .between(keys[0], keys.at(-1), true, true)
    .limit(keys.length + 1)
    .primaryKeys();
  const products = await (between.length <= keys.length
    ? tables.products.bulkGet(between)
    : Promise.all(keys.map((key) => firstWith(tables.products, key))));
  return new Map(
    products
      .filter((product) => product !== undefined)
      .toReversed()
      .flatMap((product) =>
        product.variants.flatMap(codesOf).map((code): [string, Product] => [code, product]),
      ),
  );
}

/** Hops from one category to the next in the index, so the cost does not grow with the products. */
export async function listCategories(tables: BookTables): Promise<string[]> {
  const categories: string[] = [];
  for (let key = lists.categories; ;) {
    const product = await tables.products
      .where('index')
      .between(key, `${lists.categories}\uffff`, false)
      .first();
    if (!product) return categories.toSorted(new Intl.Collator('vi').compare);
    categories.push(product.category);
    key = keyIn(product, lists.categories) ?? '\uffff';
  }
}

export interface StockRow {
  product: Product;
  variant: Variant;
  level: StockLevel;
}

export function byVariant({ rows, next }: Page<StockedProduct>): Page<StockRow> {
  const stockRows = rows.flatMap((product) =>
    product.variants.flatMap((variant) => {
      const level = product.levels[variant.id];
      return level && !variant.archived ? [{ product, variant, level }] : [];
    }),
  );
  return { rows: stockRows, next };
}

export async function listLowStock(
  tables: BookTables,
  paging: Paging,
  keep?: (level: StockLevel) => boolean,
): Promise<Page<StockRow>> {
  const { rows: levels, next } = await readList(tables.stock, { list: lists.low, keep, ...paging });
  const products = await tables.products.bulkGet(levels.map(({ productId }) => productId));
  const rows = levels.flatMap((level, index) => {
    const product = products[index];
    const variant = product?.variants.find(({ id }) => id === level.id);
    return product && variant ? [{ product, variant, level }] : [];
  });
  return { rows, next };
}

export function countLowStock(tables: BookTables): Promise<number> {
  return tables.stock.where('index').startsWith(lists.low).count();
}

export function listMovements(
  tables: BookTables,
  variantId: string,
  paging: Paging,
): Promise<Page<StockMovement>> {
  return readList(tables.movements, { list: lists.ofVariant(variantId), descending: true, ...paging });
}
