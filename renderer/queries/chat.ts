import type { Directory } from '@shared/addresses/directory';
import type { Product } from '@shared/catalogue/product';
import type { ChatDraft } from '@shared/chat/parse';
import type { Order } from '@shared/orders/order';
import { isBeforeShipping, isClosed } from '@shared/orders/status';
import type { Shop } from '@shared/shop/shop';
import { type Instant, addHours } from '@shared/time/days';
import type { CountryCode } from 'libphonenumber-js';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type CustomerWithCounts, readCustomer } from './customers';
import { firstWith } from './lists';
import { findOrders } from './orders';

const MOST_PRODUCTS_FOR_A_WORD = 300;
const DUPLICATE_HOURS = 48;

/** The products that a message may name: those with one of its words or codes. */
async function productsHinted(tables: BookTables, hints: readonly string[]): Promise<Product[]> {
  const ids = await Promise.all(
    hints.flatMap((hint) =>
      [
        tables.products.where('index').equals(lists.terms + hint),
        tables.products.where('index').startsWith(lists.ofWord(hint)),
      ].map((hits) => hits.limit(MOST_PRODUCTS_FOR_A_WORD).primaryKeys()),
    ),
  );
  return (await tables.products.bulkGet([...new Set(ids.flat())])).filter((product) => product !== undefined);
}

export async function readChat(
  tables: BookTables,
  text: string,
  directory: Directory,
  country: CountryCode,
): Promise<{ draft: ChatDraft; products: Product[] }> {
  const { parseChat, productHints } = await import('@shared/chat/parse');
  const products = await productsHinted(tables, productHints(text));
  return { draft: parseChat(text, { directory, products, country }), products };
}

export interface KnownBuyer {
  customer: CustomerWithCounts | null;
  /** Open orders to this phone, and any from the last two days. */
  recent: Order[];
}

export async function readBuyer(
  tables: BookTables,
  shop: Shop,
  phone: string,
  now: Instant,
): Promise<KnownBuyer> {
  const known = await firstWith(tables.customers, lists.phones + phone);
  const { rows } = await findOrders(
    tables,
    shop,
    { mode: shop.mode, query: phone },
    { after: null, limit: 10 },
  );
  const isRecent = ({ status, createdAt }: Order): boolean =>
    isBeforeShipping(status) || (!isClosed(status) && createdAt > addHours(now, -DUPLICATE_HOURS));
  return {
    customer: known ? await readCustomer(tables, known.id, shop.mode) : null,
    recent: rows.filter(isRecent),
  };
}
