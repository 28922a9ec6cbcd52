import { type Product, codeKey } from '@shared/catalogue/product';
import type { Customer } from '@shared/customers/customer';
import { searchForPerson } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import { searchFor } from '@shared/search/search';
import type { Shop } from '@shared/shop/shop';
import type { StockLevel } from '@shared/stock/stock';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import { Mirror } from '../db/mirror';
import {
  type CodeHit,
  type ProductFilter,
  type StockRow,
  type StockedProduct,
  byVariant,
  findByCode,
  findProducts,
  hitIn,
  listOf,
  stocked,
  withStock,
} from './catalogue';
import type { Page, Paging } from './lists';
import { NameList } from './nameList';
import { type OrderFilter, findNumbered, findStarting, mayBeNumber } from './orders';
import { RecentOrders } from './recentOrders';
import { searchList } from './search';

type Soon<Value> = Value | Promise<Value>;

class Levels extends Map<string, StockLevel | undefined> {
  take(rows: ReadonlyMap<string, StockLevel | undefined>): void {
    for (const [id, level] of rows) this.set(id, level);
  }
}

/**
 * What the screens look up at each key, held in memory. After a key, Chromium draws a frame before
 * it delivers anything from IndexedDB, so only this can answer in that frame. While it is behind, the database answers.
 */
export class AtHand {
  private readonly products: Mirror<'products', NameList<Product>>;
  private readonly customers: Mirror<'customers', NameList<Customer>>;
  private readonly stock: Mirror<'stock', Levels>;
  private readonly orders: Mirror<'orders', RecentOrders>;

  constructor(
    private readonly books: Books,
    recent = new RecentOrders(),
  ) {
    this.orders = new Mirror(books, 'orders', recent, recent.stepsIn(books.db));
    this.products = new Mirror(books, 'products', new NameList<Product>());
    this.customers = new Mirror(books, 'customers', new NameList<Customer>());
    this.stock = new Mirror(books, 'stock', new Levels());
  }

  /** Follows the books until the returned function is called. */
  start(): () => void {
    const stops = [this.products, this.customers, this.stock, this.orders].map((mirror) => mirror.start());
    return () => stops.forEach((stop) => stop());
  }

  /** Undefined also while memory is behind. */
  product(id: string): Product | undefined {
    return this.products.current?.get(id);
  }

  findByCode(code: string): Soon<CodeHit | null> {
    const [only, another] = this.products.current?.withCode(codeKey(code)) ?? [];
    // Two tills may each have given the code away.
    return only && !another ? hitIn(only, code) : findByCode(this.books.db, code);
  }

  findProducts(filter: ProductFilter, paging: Paging): Soon<Page<StockedProduct>> {
    const { db } = this.books;
    const page = this.products.current?.search(searchFor(filter.query), { list: listOf(filter), ...paging });
    if (!page) return findProducts(db, filter, paging);
    const levels = this.stock.current;
    return levels
      ? { ...page, rows: page.rows.map((product) => stocked(product, levels)) }
      : withStock(db, page.rows).then((rows) => ({ ...page, rows }));
  }

  findStock(query: string, paging: Paging): Soon<Page<StockRow>> {
    const page = this.findProducts({ query, shelf: 'stocked' }, paging);
    return 'then' in page ? page.then(byVariant) : byVariant(page);
  }

  findOrders({ country }: Pick<Shop, 'country'>, filter: OrderFilter, paging: Paging): Soon<Page<Order>> {
    const { db } = this.books;
    const search = searchForPerson(filter.query ?? '', country);
    const starting = (): Soon<Page<Order>> => {
      const recent = this.orders.current?.find(filter, search, paging);
      if (!recent) return findStarting(db, filter, search, paging);
      const { rows, next } = recent;
      const lacking = paging.limit - rows.length;
      if (next === null || lacking === 0 || (paging.mayBeShort && rows.length > 0)) return recent;
      return findStarting(db, filter, search, { ...paging, after: next, limit: lacking }).then((older) => ({
        ...older,
        rows: [...rows, ...older.rows],
      }));
    };
    return mayBeNumber(search)
      ? findNumbered(db, filter, search, paging).then((page) => page ?? starting())
      : starting();
  }

  findCustomers({ country }: Shop, query: string, paging: Paging): Soon<Page<Customer>> {
    const search = searchForPerson(query, country);
    const reading = { list: lists.byName, ...paging };
    return (
      this.customers.current?.search(search, reading) ?? searchList(this.books.db.customers, search, reading)
    );
  }
}
