import { type Packed, packOf, stockIdOf, stockedVariants } from '@shared/catalogue/units';
import { type Minor, dec, sumBy } from '@shared/money/money';
import type { Match } from '@shared/purchasing/matching';
import {
  type PurchaseOrder,
  SALES_DAYS,
  stillToCome,
  suggestedQuantity,
} from '@shared/purchasing/purchaseOrder';
import {
  type StockDocument,
  type StockDocumentKind,
  type StockLine,
  debtFromDocument,
} from '@shared/purchasing/stockDocument';
import {
  type Supplier,
  type SupplierPayment,
  debtFromPayment,
  supplierTallyId,
} from '@shared/purchasing/supplier';
import { searchFor } from '@shared/search/search';
import { type Instant, addHours } from '@shared/time/days';
import type { Decimal } from 'decimal.js';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { completeSums } from '../db/sums';
import { type Page, type Paging, allIn, readList, readNewest } from './lists';
import { type MaybePromise, searchTable, summariesOf } from './search';
import { firstIdAt, movementsAfter } from './stock';

export function findStockDocuments(
  books: Books,
  query: string,
  kind: StockDocumentKind | null,
  paging: Paging,
): MaybePromise<Page<StockDocument>> {
  const filter = { search: searchFor(query), facets: kind ? [kind] : [], descending: true };
  return searchTable(books, 'stockDocuments', { ...paging, ...filter });
}

/** The deliveries of a purchase order, or the returns from a delivery. */
export function documentsFrom(tables: BookTables, sourceId: string): Promise<StockDocument[]> {
  return allIn(tables.stockDocuments, lists.ofSubject(sourceId));
}

/** The delivery that was booked from an e-invoice, unless all of it has been returned. */
export async function bookedInvoice(tables: BookTables, invoiceKey: string): Promise<StockDocument | null> {
  for (const purchase of invoiceKey ? await allIn(tables.stockDocuments, lists.ofSubject(invoiceKey)) : []) {
    const returned = sumBy(await documentsFrom(tables, purchase.id), ({ totals }) => totals.total);
    if (returned < purchase.totals.total) return purchase;
  }
  return null;
}

export interface SupplierWithDebt extends Supplier {
  /** Negative when the supplier owes the shop. */
  debt: Minor;
  opening: Minor;
  /** Deliveries less returns. */
  bought: Minor;
}

export async function withDebts(
  tables: BookTables,
  suppliers: readonly Supplier[],
): Promise<SupplierWithDebt[]> {
  const sums = await (await completeSums(tables)).bulkGet(suppliers.map(({ id }) => supplierTallyId(id)));
  return suppliers.map((supplier, at) => ({
    ...supplier,
    debt: 0,
    opening: 0,
    bought: 0,
    ...sums[at]?.counts,
  }));
}

/** The largest debt first. */
export async function listSuppliers(tables: BookTables): Promise<SupplierWithDebt[]> {
  const suppliers = await withDebts(tables, await tables.suppliers.toArray());
  return suppliers.sort((a, b) => b.debt - a.debt || a.name.localeCompare(b.name, 'vi'));
}

export interface AccountLine {
  id: string;
  entry: StockDocument | SupplierPayment;
  change: Minor;
  debt: Minor;
}

/** A supplier's deliveries, returns and payments with the debt after each, newest first. */
export async function readSupplierAccount(tables: BookTables, supplierId: string): Promise<AccountLine[]> {
  const list = lists.ofSubject(supplierId);
  const entries = [
    ...(await allIn(tables.stockDocuments, list)),
    ...(await allIn(tables.supplierPayments, list)),
  ];
  let debt = 0;
  return entries
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map((entry) => {
      const change = 'kind' in entry ? debtFromDocument(entry) : debtFromPayment(entry);
      return { id: entry.id, entry, change, debt: (debt += change) };
    })
    .reverse();
}

export function listPurchaseOrders(tables: BookTables, paging: Paging): Promise<Page<PurchaseOrder>> {
  return readNewest(tables.purchaseOrders, paging);
}

export interface LastBought {
  line: StockLine;
  supplierId: string | null;
}

const DELIVERIES_REMEMBERED = 200;

/** From the latest deliveries: the last line of each variant and of each stock level, by their ids. */
export async function readLastBought(
  tables: BookTables,
): Promise<Record<'variants' | 'levels', Map<string, LastBought>>> {
  const latest = await tables.stockDocuments
    .toCollection()
    .reverse()
    .filter(({ kind }) => kind === 'purchase')
    .limit(DELIVERIES_REMEMBERED)
    .toArray();
  const bought = latest
    .reverse()
    .flatMap(({ lines, supplier }) =>
      lines.flatMap((line) => (line.amount > 0 ? [{ line, supplierId: supplier?.id ?? null }] : [])),
    );
  return {
    variants: new Map(bought.map((last) => [last.line.variantId, last])),
    levels: new Map(bought.map((last) => [stockIdOf(last.line), last])),
  };
}

/** The variant that each item of a supplier's files was last booked as. */
export async function readAliases(tables: BookTables, supplierId: string): Promise<Map<string, string>> {
  const paging = { after: null, limit: DELIVERIES_REMEMBERED };
  const { rows } = await readList(tables.stockDocuments, {
    list: lists.ofSubject(supplierId),
    descending: true,
    ...paging,
  });
  const lines = rows.reverse().flatMap((document) => document.lines);
  return new Map(lines.flatMap(({ alias, variantId }) => (alias ? [[alias, variantId]] : [])));
}

/** What to order, in the unit that each variant was last bought in. Goods last bought from someone else are left out. */
export async function suggestOrder(
  books: Books,
  supplierId: string | null,
  at: Instant,
): Promise<(Match & { quantity: string })[]> {
  const { db } = books;
  const [sold, onOrder] = [new Map<string, Decimal>(), new Map<string, Decimal>()];
  const add = (totals: Map<string, Decimal>, id: string, quantity: Decimal.Value): unknown =>
    totals.set(id, dec(quantity).plus(totals.get(id) ?? 0));
  const since = addHours(at, -24 * SALES_DAYS);
  for await (const movements of movementsAfter(db, firstIdAt(since)))
    for (const { order, variantId, onHand, at: movedAt } of movements)
      if (order && movedAt >= since) add(sold, variantId, dec(onHand).neg());
  for (const order of await allIn(db.purchaseOrders, lists.watched))
    for (const line of stillToCome(order, await documentsFrom(db, order.id)))
      add(onOrder, stockIdOf(line), line.leftInBaseUnits);

  const [products, levels, last] = await Promise.all([
    summariesOf(books, 'products'),
    summariesOf(books, 'stock'),
    readLastBought(db),
  ]);
  return products.all.flatMap(({ row: product }) =>
    (product.tracksStock ? stockedVariants(product) : []).flatMap((base) => {
      const [level, bought] = [levels.get(base.id)?.row, last.levels.get(base.id)];
      if (!level || (supplierId && bought?.supplierId && bought.supplierId !== supplierId)) return [];
      const variant = product.variants.find(({ id }) => id === bought?.line.variantId) ?? base;
      const unit: Packed = packOf(variant);
      const quantity = suggestedQuantity(level, sold.get(base.id) ?? 0, onOrder.get(base.id) ?? 0, unit);
      return quantity === '0' ? [] : [{ product, variant, quantity }];
    }),
  );
}
