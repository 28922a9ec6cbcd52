import { type Product, codesOf } from '@shared/catalogue/product';
import type { ImportKind } from '@shared/importing/fields';
import type { Known, UnknownItem } from '@shared/importing/known';
import { itemKey } from '@shared/importing/trade';
import { type ImportRun, type ImportStep, digestOf } from '@shared/importing/undo';
import { dec } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { fold } from '@shared/search/search';
import type { Shop } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import type { Books } from '../db/books';
import { tableOf } from '../db/rows';
import type { BookTables } from '../db/schema';
import { type CodeHit, allProducts, findByCode } from './catalogue';
import { summariesOf } from './search';
import { movementsAfter } from './stock';

const RECENT = 60;

export async function readKnown(books: Books, shop: Shop, kind: ImportKind): Promise<Known> {
  const { db } = books;
  const products = kind === 'customers' ? [] : await allProducts(books);
  const levels = kind === 'products' ? await summariesOf(books, 'stock') : null;
  const customers = kind === 'customers' ? (await summariesOf(books, 'customers')).all : [];
  const withdrawn = new Set(products.flatMap(({ id, isWithdrawn }) => (isWithdrawn ? [id] : [])));
  const matches = kind === 'orders' ? await db.itemMatches.toArray() : [];
  return {
    day: shopDay(new Date().toISOString(), shop.timeZone),
    taxClasses: await db.taxClasses.toArray(),
    shippingClasses: (await db.shippingClasses.toArray()).map(({ name }) => name),
    stocked: products.flatMap(({ id, name, variants }) => {
      const stocked = withdrawn.has(id) ? [] : variants.filter((variant) => levels?.get(variant.id));
      return stocked.length > 0 ? [id, fold(name), ...stocked.flatMap(codesOf)] : [];
    }),
    codes: (kind === 'products' ? products : []).flatMap(({ id, variants }) =>
      withdrawn.has(id) ? [] : variants.flatMap(codesOf).map((code): [string, string] => [code, id]),
    ),
    phones: customers.flatMap(({ row }) => row.phones.map((phone): [string, string] => [phone, row.name])),
    items: [
      ...matches.flatMap(({ id, productId }) => (withdrawn.has(productId) ? [] : [id])),
      ...(kind === 'orders' ? products : []).flatMap(({ variants }) =>
        variants.flatMap(codesOf).map((sku) => itemKey({ sku, name: '' })),
      ),
    ],
  };
}

/** The variant that a marketplace's item was matched to, or else the one with its SKU. */
export async function findItem(tables: BookTables, item: UnknownItem): Promise<CodeHit | null> {
  const match = await tables.itemMatches.get(itemKey(item));
  const product = match && (await tables.products.get(match.productId));
  const variant = product?.variants.find(({ id }) => id === match?.variantId);
  if (product && variant && !product.isWithdrawn) return { product, variant };
  return item.sku ? findByCode(tables, item.sku) : null;
}

export function recentImports(tables: BookTables, kind: ImportKind): Promise<ImportRun[]> {
  return tables.imports
    .orderBy(':id')
    .reverse()
    .filter((run) => run.kind === kind)
    .limit(RECENT)
    .toArray();
}

/** The latest first, which is the order in which they are undone. */
export async function stepsOf(tables: BookTables, importId: string): Promise<ImportStep[]> {
  return (await tables.importSteps.where({ importId }).toArray()).reverse();
}

/** The ids of variants that were sold, bought or counted since an import, and of those that were counted. */
async function variantsUsed(
  tables: BookTables,
  importId: string,
  own: ReadonlySet<string>,
): Promise<[Set<unknown>, Set<string>]> {
  const [used, counted] = [new Set<unknown>(), new Set<string>()];
  const moved = new Map<string, string>();
  for await (const movements of movementsAfter(tables, importId))
    for (const { id, variantId, order, document, onHand, kind } of movements) {
      if (own.has(id)) continue;
      if (kind === 'count') counted.add(variantId);
      if (order || document || kind === 'count') used.add(variantId);
      // Add up the movements, so that a later import that was undone nets to zero and does not count as use.
      moved.set(
        variantId,
        dec(onHand)
          .plus(moved.get(variantId) ?? 0)
          .toFixed(),
      );
    }
  for (const [variantId, quantity] of moved) if (quantity !== '0') used.add(variantId);
  const orderIds = await tables.orders.where(':id').above(importId).primaryKeys();
  const lines = [
    ...(await tables.items.where('orderId').anyOf(orderIds).toArray()),
    ...(await tables.purchaseOrders.where(':id').above(importId).toArray()).flatMap((order) => order.lines),
    ...(await tables.dueInvoices.where(':id').above(importId).toArray()).flatMap(({ quote }) => quote.lines),
    ...(await tables.parkedCarts.toArray()).flatMap(({ basket }) => basket.lines),
  ];
  for (const line of lines) if ('variantId' in line) used.add(line.variantId);
  return [used, counted];
}

/** The ids of customers with records that the import did not create, and of those with account entries made since. */
async function customersUsed(
  tables: BookTables,
  importId: string,
  own: ReadonlySet<string>,
): Promise<[Set<unknown>, Set<string>]> {
  const used = new Set<unknown>();
  for (const table of ['orders', 'dueInvoices', 'subscriptions', 'pastOrders'] as const)
    await tableOf(tables, table)
      .where('index')
      .startsWith('customer|')
      .eachKey(
        (key, { primaryKey }) => own.has(primaryKey) || used.add(/\|(.*?)\p{Cc}/u.exec(key as string)?.[1]),
      );
  for (const { basket } of await tables.parkedCarts.toArray()) used.add(basket.customerId);
  const entries = await tables.customerEntries.where(':id').above(importId).toArray();
  const moved = new Set(entries.flatMap(({ id, customerId }) => (own.has(id) ? [] : [customerId])));
  return [new Set([...used, ...moved]), moved];
}

/** Refuses, naming the first thing that has come to depend on an import. */
export async function requireUndoable(tables: BookTables, importId: string): Promise<void> {
  const steps = await stepsOf(tables, importId);
  const changes = steps.flatMap((step) => step.changes);
  const movementIds = steps.flatMap((step) => step.movementIds);
  const own = new Set([...movementIds, ...changes.map(([, id]) => id)]);
  const [variants, counted] = await variantsUsed(tables, importId, own);
  const hasCustomers = changes.some(([table]) => table === 'customers' || table === 'customerEntries');
  const [customers, accounts] = hasCustomers ? await customersUsed(tables, importId, own) : [];
  const refuse = (context: string, name = ''): never => {
    throw new Refusal('cannotUndo', { context, name });
  };

  const latest = new Map(changes.toReversed().map((change) => [change[0] + change[1], change]));
  const added = new Set(changes.flatMap(([, id, , before]) => (before ? [] : [id])));
  const rows = await Promise.all([...latest.values()].map(([table, id]) => tableOf(tables, table).get(id)));
  for (const [at, [table, id, digest, before]] of [...latest.values()].entries()) {
    const row = rows[at];
    const owner =
      row && 'debt' in row
        ? await tables.customers.get(row.customerId)
        : row && 'steps' in row
          ? await tables.products.get(row.productId)
          : row;
    const name = owner && ('name' in owner ? owner.name : 'number' in owner ? owner.number : '');
    if (table !== 'priceLists' && digestOf(row) !== digest) refuse(name ? 'changed' : 'gone', name);
    if (table === 'customers' && added.has(id) && customers?.has(id)) refuse('customer', name);
    if (row && 'debt' in row && accounts?.has(row.customerId)) refuse('customer', name);
    const had = added.has(id) ? [] : (before as Product | undefined)?.variants;
    if (
      row &&
      'variants' in row &&
      row.variants.some((one) => variants.has(one.id) && !had?.some((old) => old.id === one.id))
    )
      refuse('used', name);
  }
  for (const movement of await tables.movements.bulkGet(movementIds)) {
    const variantId = movement?.variantId ?? '';
    const isOpening = movement?.kind === 'opening' || movement?.kind === 'revalue';
    if (!(isOpening ? variants : counted).has(variantId)) continue;
    const product = await tables.products.get((await tables.stock.get(variantId))?.productId ?? '');
    refuse('used', product?.name);
  }
}
