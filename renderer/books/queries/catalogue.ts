import { type Product, type Variant, codeKey, codesOf, sellableVariants } from '@shared/catalogue/product';
import { stockedVariants } from '@shared/catalogue/units';
import { sumBy } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { compact, searchFor } from '@shared/search/search';
import { withCode } from '@shared/search/summary';
import type { StockLevel, StockMovement } from '@shared/stock/stock';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, firstWith, readList } from './lists';
import { type MaybePromise, andThen, searchTable, summariesOf } from './search';

export interface ProductFilter {
  query: string;
  category?: string | null;
  subset?: 'onSale' | 'archived' | 'stocked' | 'plans';
}

export interface StockedProduct extends Product {
  /** By variant id. Empty when the product's stock is not tracked. */
  levels: Record<string, StockLevel>;
}

function trackedIn(product: Product): string[] {
  return product.tracksStock
    ? product.variants.flatMap(({ id, isUntracked }) => (isUntracked ? [] : [id]))
    : [];
}

function stocked(product: Product, levelOf: (variantId: string) => StockLevel | undefined): StockedProduct {
  const own = trackedIn(product).flatMap((id) => levelOf(id) ?? []);
  return { ...product, levels: Object.fromEntries(own.map((level) => [level.id, level])) };
}

export async function withStock(tables: BookTables, products: readonly Product[]): Promise<StockedProduct[]> {
  const ids = products.flatMap(trackedIn);
  const found = await tables.stock.bulkGet(ids);
  const levels = new Map(ids.map((id, index) => [id, found[index]]));
  return products.map((product) => stocked(product, (id) => levels.get(id)));
}

export function findProducts(
  books: Books,
  { query, category, subset = 'onSale' }: ProductFilter,
  paging: Paging,
): MaybePromise<Page<StockedProduct>> {
  const facets = [subset === 'onSale' && category ? `category:${category}` : subset];
  return andThen(summariesOf(books, 'stock'), (levels) =>
    andThen(
      searchTable(books, 'products', { ...paging, search: searchFor(query), facets }),
      ({ rows, next }) => ({
        rows: rows.map((product) => stocked(product, (id) => levels.get(id)?.row)),
        next,
      }),
    ),
  );
}

export async function countSellable(books: Books): Promise<number> {
  return sumBy((await summariesOf(books, 'products')).all, ({ row }) => sellableVariants(row).length);
}

/** Undefined also while the products are being loaded. */
export function cachedProduct(books: Books, id: string): Product | undefined {
  return books.summaries.loaded('products')?.get(id)?.row;
}

export interface CodeHit {
  product: Product;
  variant: Variant;
}

function hitIn(product: Product | undefined, code: string): CodeHit | null {
  const variant = product?.variants.find((candidate) => codesOf(candidate).includes(codeKey(code)));
  return product && variant ? { product, variant } : null;
}

export async function findByCode(tables: BookTables, code: string): Promise<CodeHit | null> {
  return hitIn(await firstWith(tables.products, lists.codes + codeKey(code)), code);
}

/**
 * Looks a scanned code up in memory. It asks the database instead while the products load, or when two products
 * share the code.
 */
export function findScanned(books: Books, code: string): MaybePromise<CodeHit | null> {
  const candidates = withCode(books.summaries.loaded('products')?.all ?? [], compact(code));
  const [only, another] = candidates.flatMap(({ row }) => hitIn(row, code) ?? []);
  return only && !another ? only : findByCode(books.db, code);
}

/** The products that have any of some codes, by code. */
export async function productsByCode(
  tables: BookTables,
  codes: readonly string[],
): Promise<Map<string, Product>> {
  const keys = codes.map((code) => lists.codes + code).toSorted();
  if (keys.length === 0) return new Map();
  // A file's codes are usually consecutive, so one range read often finds them all. Otherwise look each one up.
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

/** The variant of each code, in the same order. A code that names none is refused. */
export async function variantsByCode(tables: BookTables, codes: readonly string[]): Promise<CodeHit[]> {
  const products = await productsByCode(tables, [...new Set(codes.map(codeKey))]);
  return codes.map((sku) => {
    const hit = hitIn(products.get(codeKey(sku)), sku);
    if (!hit) throw new Refusal('unknownSku', { sku });
    return hit;
  });
}

export async function allProducts(books: Books): Promise<Product[]> {
  return (await summariesOf(books, 'products')).all.map(({ row }) => row);
}

/** The level that a variant draws on. Undefined also while the levels are being loaded. */
export function cachedLevel(books: Books, { id, pack }: Variant): StockLevel | undefined {
  return books.summaries.loaded('stock')?.get(pack?.of ?? id)?.row;
}

export function listCategories(books: Books): MaybePromise<string[]> {
  return andThen(summariesOf(books, 'products'), ({ all }) => {
    const categories = new Set<string>();
    for (const { row } of all) if (row.category && !row.archived) categories.add(row.category);
    return [...categories].sort(new Intl.Collator('vi').compare);
  });
}

export interface StockRow {
  product: Product;
  variant: Variant;
  level: StockLevel;
}

function byVariant({ rows, next }: Page<StockedProduct>): Page<StockRow> {
  const stockRows = rows.flatMap((product) =>
    stockedVariants(product).flatMap((variant) => {
      const level = product.levels[variant.id];
      return level ? [{ product, variant, level }] : [];
    }),
  );
  return { rows: stockRows, next };
}

/** Searches stock. An exact code finds only its own variant or, for a pack's code, the variant that the pack contains. */
export function findStock(books: Books, query: string, paging: Paging): MaybePromise<Page<StockRow>> {
  return andThen(findProducts(books, { query, subset: 'stocked' }, paging), (products) => {
    const page = byVariant(products);
    const exact = products.rows.map((product) => hitIn(product, query)).find(Boolean)?.variant;
    const own = page.rows.filter(({ variant }) => variant.id === (exact?.pack?.of ?? exact?.id));
    return own.length > 0 ? { rows: own, next: null } : page;
  });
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
