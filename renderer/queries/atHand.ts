import { type Product, codeKey } from '@shared/catalogue/product';
import type { Customer } from '@shared/customers/customer';
import { searchForPerson } from '@shared/customers/phone';
import { searchFor } from '@shared/search/search';
import type { Shop } from '@shared/shop/shop';
import type { StockLevel } from '@shared/stock/stock';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import { Mirror } from '../db/mirror';
import { type CodeHit, type StockedProduct, findByCode, hitIn, stocked, withStock } from './catalogue';
import type { Page, Paging } from './lists';
import { NameList } from './nameList';
import { searchList } from './search';

type Soon<Value> = Value | Promise<Value>;

/**
 * What the sell screen looks up at each key, held in memory. After a key, Chromium draws a frame before it delivers
 * anything from IndexedDB, so only this can answer in that frame. While it is behind, the database gives the same answers.
 */
export class AtHand {
  private readonly products = new NameList<Product>();
  private readonly customers = new NameList<Customer>();
  private readonly levels = new Map<string, StockLevel | undefined>();
  private readonly mirrors: { [Name in 'products' | 'customers' | 'stock']: Mirror<Name> };

  constructor(private readonly books: Books) {
    this.mirrors = {
      products: new Mirror(books, 'products', (rows) => this.products.take(rows)),
      customers: new Mirror(books, 'customers', (rows) => this.customers.take(rows)),
      stock: new Mirror(books, 'stock', (rows) => rows.forEach((level, id) => this.levels.set(id, level))),
    };
  }

  /** Follows the books until the returned function is called. */
  start(): () => void {
    const stops = Object.values(this.mirrors).map((mirror) => mirror.start());
    return () => stops.forEach((stop) => stop());
  }

  /** Undefined also while memory is behind. */
  product(id: string): Product | undefined {
    return this.mirrors.products.isCurrent ? this.products.get(id) : undefined;
  }

  findByCode(code: string): Soon<CodeHit | null> {
    const [only, another] = this.mirrors.products.isCurrent ? this.products.withCode(codeKey(code)) : [];
    // Two tills may each have given the code away.
    return only && !another ? hitIn(only, code) : findByCode(this.books.db, code);
  }

  findProducts(query: string, category: string | null, paging: Paging): Soon<Page<StockedProduct>> {
    const { db } = this.books;
    const search = searchFor(query);
    const reading = { list: category ? lists.inCategory(category) : lists.byName, ...paging };
    const readStock = async ({ rows, next }: Page<Product>): Promise<Page<StockedProduct>> => ({
      rows: await withStock(db, rows),
      next,
    });
    if (!this.mirrors.products.isCurrent) return searchList(db.products, search, reading).then(readStock);
    const page = this.products.search(search, reading);
    return this.mirrors.stock.isCurrent
      ? { ...page, rows: page.rows.map((product) => stocked(product, this.levels)) }
      : readStock(page);
  }

  findCustomers({ country }: Shop, query: string, paging: Paging): Soon<Page<Customer>> {
    const search = searchForPerson(query, country);
    const reading = { list: lists.byName, ...paging };
    return this.mirrors.customers.isCurrent
      ? this.customers.search(search, reading)
      : searchList(this.books.db.customers, search, reading);
  }
}
