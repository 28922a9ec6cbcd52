import { saveCustomer } from '@renderer/books/commands/customers';
import { saveProduct } from '@renderer/books/commands/products';
import { ringUpSale } from '@renderer/books/commands/sales';
import { setUpShop } from '@renderer/books/commands/shop';
import { command } from '@renderer/books/db/command';
import { newId } from '@renderer/books/db/ids';
import { openBooks } from '@renderer/books/db/recovery';
import { GROUPS } from '@renderer/books/db/segments';
import { verifyBooks } from '@renderer/books/db/verify';
import { readOrderFile } from '@renderer/books/queries/orderFile';
import { connectHost } from '@renderer/host/host';
import { expect, onTestFinished } from 'vitest';
import { commands } from 'vitest/browser';
import { z } from 'zod';

export const cash = (amount = 1e12) => ({ method: 'cash', amount });
export const delivery = (more = {}) => ({
  recipient: 'Lan',
  phone: '0901234567',
  address: { street: '12 Lê Lợi', province: 'Hồ Chí Minh', country: 'VN' },
  ...more,
});
export const free = (unitPrice, quantity = 1, more = {}) => ({
  type: 'free',
  id: newId(),
  name: 'Item',
  unitPrice: String(unitPrice),
  quantity: String(quantity),
  ...more,
});
export const refusal = (code, details = {}) => ({ code, details });

const writeRows = command('writeRows', z.any(), async (ledger, { table, put, remove }) => {
  await ledger.remove(table, remove);
  await ledger.put(table, put);
});

/** These depend on how the database got its rows, and not only on the journal. */
const NOT_COMPARED = ['local', 'summaries', 'journal', 'segments', 'dirtySegments', 'pendingParts'];

/** Has checkpoints cut into so many rows a segment until the test ends, so that a small shop has many. */
export function useSmallSegments(size) {
  for (const group of GROUPS.values()) {
    const usual = group.size;
    group.size = size;
    onTestFinished(() => void (group.size = usual));
  }
}

export const SHOP = {
  name: 'Shop',
  currency: 'VND',
  timeZone: 'Asia/Ho_Chi_Minh',
  language: 'en',
  pricesIncludeTax: true,
  prefix: 'A',
};

/** A shop in this browser's IndexedDB, with its journal in a real folder behind the real host services. */
export async function openShop(settings = {}, folder = newId()) {
  const wire = { intercept: null };
  const host = connectHost((call, request) => {
    const send = () => commands.callHost(folder, call, request);
    return wire.intercept?.(call, send, request) ?? send();
  });
  const shop = Object.assign(await openTill(host), { folder, wire });
  onTestFinished(() => shop.books.erase());
  await shop.run(setUpShop, { ...SHOP, ...settings });
  return shop;
}

/** A shop whose books must pass Verify when the test ends. */
export async function openVerifiedShop(settings = {}) {
  const shop = await openShop(settings);
  onTestFinished(async () => expect(await verifyBooks(shop.books)).toEqual([]));
  return shop;
}

/** Books that are not set up yet, with short ways to use them. */
export async function openTill(host) {
  const shop = {
    books: await openBooks(host, 'shop'),
    get db() {
      return shop.books.db;
    },
    run: (command, input, options?) => shop.books.run(command, input, options),
    /** Writes rows as they are given, past every rule. */
    write: (table, put, remove = []) => shop.run(writeRows, { table, put, remove }),
    async restart() {
      await shop.books.close();
      shop.books = await openBooks(host, 'shop');
    },
    async product(name, price, { stock, variant, ...more } = {}) {
      const [productId, variantId] = [newId(), newId()];
      const product = {
        id: productId,
        name,
        tracksStock: stock !== undefined,
        variants: [{ id: variantId, price: String(price), ...variant }],
        ...more,
      };
      await shop.run(saveProduct, { product, openingStock: { [variantId]: String(stock ?? 0) } });
      return {
        ...product,
        variantId,
        line: (quantity = 1, extra = {}) => ({
          type: 'product',
          id: newId(),
          productId,
          variantId,
          quantity: String(quantity),
          ...extra,
        }),
        level: () =>
          shop.db.stock
            .get(variantId)
            .then(({ onHand, reserved }) => `${onHand} on hand, ${reserved} reserved`),
      };
    },
    async customer(name, more = {}) {
      const id = newId();
      await shop.run(saveCustomer, { id, name, ...more });
      return id;
    },
    sell: (
      lines,
      { rest, tenders = rest ? [] : [cash()], exchange, expectedTotal, ...basket } = {},
      options?,
    ) =>
      shop.run(ringUpSale, { basket: { lines, ...basket }, tenders, rest, exchange, expectedTotal }, options),
    file: (orderId) => readOrderFile(shop.db, orderId),
    /** Every row of the books, for showing that nothing changed or that all came back. */
    async dump() {
      const tables = shop.db.tables.filter(({ name }) => !NOT_COMPARED.includes(name));
      const rows = Object.fromEntries(
        await Promise.all(tables.map(async (table) => [table.name, await table.toArray()])),
      );
      // A sum that has gone back to nothing leaves an empty row only where it was seen otherwise.
      return { ...rows, sums: rows.sums.filter(({ counts }) => Object.keys(counts).length > 0) };
    },
  };
  return shop;
}
