import { type Product, type Variant, codeKey, codesOf } from '@shared/catalogue/product';
import type { Books } from '../db/books';
import type { Stored } from '../db/schema';

export interface CodeHit {
  product: Product;
  variant: Variant;
}

/** Products beyond this many are read from the database at each scan. */
const MOST_HELD = 50_000;
/** Few enough that a scan or a sale does not wait behind the reading. */
const ROWS_PER_STEP = 100;
/** An import changes products many times a second. They are read again once it has stopped. */
const REREAD_AFTER = 1000;

export function hitIn(product: Product | undefined, code: string): CodeHit | null {
  const variant = product?.variants.find((candidate) => codesOf(candidate).includes(codeKey(code)));
  return product && variant ? { product, variant } : null;
}

/**
 * The catalogue by code, in memory. After a key, Chromium draws a frame before it delivers anything from IndexedDB,
 * so only this can show a scanned line in that frame. It may lack a product, but never holds one that has changed.
 */
export class CodeBook {
  private readonly byId = new Map<string, Product>();
  private readonly byCode = new Map<string, Product>();
  private readonly changed = new Set<string>();
  /** The id to read on from, or null once the table has been read through. */
  private after: string | null = '';

  constructor(private readonly books: Books) {}

  product(id: string): Product | undefined {
    return this.byId.get(id);
  }

  find(code: string): CodeHit | null {
    return hitIn(this.byCode.get(codeKey(code)), code);
  }

  /** Reads while the window is idle, and follows the books until the returned function is called. */
  start(): () => void {
    let [idle, timer, turn] = [0, 0, 0];
    const pause = (): void => {
      turn += 1;
      cancelIdleCallback(idle);
      clearTimeout(timer);
    };
    const read = (): void => {
      const own = turn;
      // After a failed read the rest stays with the database, which reports its own errors.
      const step = (): void =>
        void this.readMore().then(
          (hasMore) => hasMore && own === turn && read(),
          () => undefined,
        );
      idle = requestIdleCallback(step);
    };
    const stop = this.books.onWrite('products', (ids) => {
      for (const id of ids) this.forget(id);
      pause();
      timer = window.setTimeout(read, REREAD_AFTER);
    });
    read();
    return () => {
      stop();
      pause();
    };
  }

  /** Reads a few of the products that it lacks, and says whether there may be more. */
  private async readMore(): Promise<boolean> {
    const { products } = this.books.db;
    if (this.changed.size > 0) {
      const ids = [...this.changed].slice(0, ROWS_PER_STEP);
      for (const row of await products.bulkGet(ids)) if (row) this.hold(row);
      for (const id of ids) this.changed.delete(id);
      return true;
    }
    if (this.after === null || this.byId.size >= MOST_HELD) return false;
    const rows = await products.where(':id').above(this.after).limit(ROWS_PER_STEP).toArray();
    for (const row of rows) this.hold(row);
    this.after = rows.at(-1)?.id ?? null;
    return true;
  }

  private hold({ index: _index, ...product }: Stored<Product>): void {
    if (this.byId.size >= MOST_HELD) return;
    this.byId.set(product.id, product);
    for (const code of product.variants.flatMap(codesOf)) {
      // Two tills may each give a code away. The database then names the lower id.
      const other = this.byCode.get(code);
      if (!other || other.id >= product.id) this.byCode.set(code, product);
    }
  }

  private forget(id: string): void {
    for (const code of this.byId.get(id)?.variants.flatMap(codesOf) ?? []) this.byCode.delete(code);
    this.byId.delete(id);
    this.changed.add(id);
  }
}
