import type { Directory } from '@shared/addresses/directory';
import type { Nickname } from '@shared/catalogue/nickname';
import type { Product } from '@shared/catalogue/product';
import type { Paste } from '@shared/chat/parse';
import type { Customer } from '@shared/customers/customer';
import type { Order } from '@shared/orders/order';
import { isBeforeShipping, isClosed } from '@shared/orders/status';
import { wordsOf } from '@shared/search/search';
import { withAnyTerm } from '@shared/search/summary';
import { basketSchema } from '@shared/selling/basket';
import type { QuoteContext } from '@shared/selling/quote';
import { type Shop, movesStock } from '@shared/shop/shop';
import { availableOf } from '@shared/stock/stock';
import { type Instant, addHours } from '@shared/time/days';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { withStock } from './catalogue';
import { type CustomerWithCounts, readCustomer } from './customers';
import { firstWith } from './lists';
import { itemsOf } from './orderFile';
import { findOrders } from './orders';
import { listPricesOf, readQuoteContext } from './quote';
import { readRows } from './rows';

const MAX_PRODUCTS_FOR_A_WORD = 300;
const DUPLICATE_HOURS = 48;

/** The products that a paste may name: those with one of its words or codes, or with a nickname that it uses. */
async function productsHinted(
  books: Books,
  { words, stems }: { words: string[]; stems: string[] },
  nicknames: readonly Nickname[],
): Promise<Product[]> {
  const { all } = await books.summaries.load('products');
  const typed = new Set([...words, ...stems]);
  const nicknamed = new Set(
    nicknames.flatMap(({ nickname, productId }) =>
      wordsOf(nickname).some((word) => typed.has(word)) ? [productId] : [],
    ),
  );
  // Stems have only letters and digits, so they need no escaping.
  const stem = stems.length > 0 ? new RegExp(` (?:${stems.join('|')})`) : null;
  const others = all.filter(({ id, terms }) => nicknamed.has(id) || stem?.test(terms));
  return [...new Set([...withAnyTerm(all, words, MAX_PRODUCTS_FOR_A_WORD), ...others])].map(({ row }) => row);
}

export async function readChat(
  books: Books,
  text: string,
  directory: Directory,
  shop: Shop,
): Promise<Paste & { products: Product[] }> {
  const { parsePaste, productHints } = await import('@shared/chat/parse');
  const hints = productHints(text);
  const nicknames = await books.db.nicknames.toArray();
  const products = await productsHinted(books, hints, nicknames);
  return { ...parsePaste(text, { directory, products, nicknames, country: shop.country, shop }), products };
}

export async function readBuyer(books: Books, shop: Shop, phone: string): Promise<CustomerWithCounts | null> {
  const known = await customerWithPhone(books.db, phone);
  return known ? readCustomer(books.db, known.id, shop.mode) : null;
}

/** Possible duplicates: orders to this phone, unshipped or from the last two days, that have some of the same products. */
export async function findDuplicateOrders(
  books: Books,
  shop: Shop,
  phone: string,
  lines: readonly { productId: string }[],
  now: Instant,
): Promise<Order[]> {
  const { rows } = await findOrders(
    books,
    shop,
    { mode: shop.mode, query: phone },
    { after: null, limit: 10 },
  );
  const recent = rows.filter(
    ({ status, createdAt }) =>
      isBeforeShipping(status) || (!isClosed(status) && createdAt > addHours(now, -DUPLICATE_HOURS)),
  );
  const items = await Promise.all(recent.map(({ id }) => itemsOf(books.db, id)));
  return recent.filter(
    (_, at) =>
      lines.length === 0 ||
      items[at]?.some((item) => lines.some(({ productId }) => productId === item.productId)),
  );
}

/** What is needed to price many drafts at once, and the stock that they share, by variant. */
export async function readSheetContext(
  tables: BookTables,
  shop: Shop,
  productIds: string[],
  at: Instant,
): Promise<{ context: QuoteContext; available: Map<string, string> }> {
  const products = await withStock(tables, await readRows(tables, 'products', productIds));
  const levels = movesStock(shop, shop.mode)
    ? products.flatMap((product) => Object.values(product.levels))
    : [];
  return {
    context: {
      ...(await readQuoteContext(tables, shop, basketSchema.parse({ lines: [] }), at)),
      products,
      listPrices: await listPricesOf(tables, productIds),
    },
    available: new Map(levels.map((level) => [level.id, availableOf(level)])),
  };
}

export function customerWithPhone(tables: BookTables, phone: string): Promise<Customer | undefined> {
  return firstWith(tables.customers, lists.phones + phone);
}
