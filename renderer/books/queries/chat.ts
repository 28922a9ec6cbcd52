import type { Directory } from '@shared/addresses/directory';
import type { Product } from '@shared/catalogue/product';
import type { ChatDraft } from '@shared/chat/parse';
import type { Customer } from '@shared/customers/customer';
import type { Order } from '@shared/orders/order';
import { isBeforeShipping, isClosed } from '@shared/orders/status';
import { withAnyTerm } from '@shared/search/summary';
import type { Shop } from '@shared/shop/shop';
import { type Instant, addHours } from '@shared/time/days';
import type { CountryCode } from 'libphonenumber-js';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type CustomerWithCounts, readCustomer } from './customers';
import { firstWith } from './lists';
import { findOrders } from './orders';

const MAX_PRODUCTS_FOR_A_WORD = 300;
const DUPLICATE_HOURS = 48;

/** The products that a message may name: those with one of its words or codes. */
async function productsHinted(books: Books, hints: readonly string[]): Promise<Product[]> {
  const { all } = await books.summaries.load('products');
  return withAnyTerm(all, hints, MAX_PRODUCTS_FOR_A_WORD).map(({ row }) => row);
}

export async function readChat(
  books: Books,
  text: string,
  directory: Directory,
  country: CountryCode,
): Promise<{ draft: ChatDraft; products: Product[] }> {
  const { parseChat, productHints } = await import('@shared/chat/parse');
  const products = await productsHinted(books, productHints(text));
  return { draft: parseChat(text, { directory, products, country }), products };
}

export interface KnownBuyer {
  customer: CustomerWithCounts | null;
  /** Open orders to this phone, and any from the last two days. */
  recent: Order[];
}

export async function readBuyer(books: Books, shop: Shop, phone: string, now: Instant): Promise<KnownBuyer> {
  const known = await customerWithPhone(books.db, phone);
  const { rows } = await findOrders(
    books,
    shop,
    { mode: shop.mode, query: phone },
    { after: null, limit: 10 },
  );
  const isRecent = ({ status, createdAt }: Order): boolean =>
    isBeforeShipping(status) || (!isClosed(status) && createdAt > addHours(now, -DUPLICATE_HOURS));
  return {
    customer: known ? await readCustomer(books.db, known.id, shop.mode) : null,
    recent: rows.filter(isRecent),
  };
}

export function customerWithPhone(tables: BookTables, phone: string): Promise<Customer | undefined> {
  return firstWith(tables.customers, lists.phones + phone);
}
