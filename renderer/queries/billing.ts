import { type Charge, comingCharges } from '@shared/billing/bills';
import type { DueInvoice } from '@shared/billing/dueInvoice';
import { type Subscription, isRunning } from '@shared/billing/subscription';
import { type Unused, quoteChange, unusedOf } from '@shared/billing/unused';
import { searchForPerson } from '@shared/customers/phone';
import type { Minor } from '@shared/money/money';
import { found } from '@shared/refusal';
import { goodsOf } from '@shared/selling/goods';
import type { Quote } from '@shared/selling/quote';
import type { Mode, Shop } from '@shared/shop/shop';
import { type Instant, shopDay } from '@shared/time/days';
import type { Books } from '../db/books';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, allIn } from './lists';
import { readOrderFile } from './orderFile';
import { type Soon, searchTable } from './search';
import { amountOwedOn } from './sync';

export function dueInvoicesOf(tables: BookTables, subscriptionId: string): Promise<DueInvoice[]> {
  return allIn(tables.dueInvoices, lists.ofSubject(subscriptionId));
}

export interface SubscriptionFilter {
  query: string;
  /** Every one must hold. */
  facets: string[];
}

export function findSubscriptions(
  books: Books,
  shop: Shop,
  { query, facets }: SubscriptionFilter,
  paging: Paging,
): Soon<Page<Subscription>> {
  const search = searchForPerson(query, shop.country);
  return searchTable(books, 'subscriptions', {
    ...paging,
    search,
    facets: [...facets, shop.mode],
    descending: true,
  });
}

export interface OwedInvoice extends DueInvoice {
  owed: Minor;
}

export function withOwed(tables: BookTables, rows: readonly DueInvoice[]): Promise<OwedInvoice[]> {
  return Promise.all(rows.map(async (due) => ({ ...due, owed: await amountOwedOn(tables, due.id) })));
}

export async function findDueInvoices(
  books: Books,
  shop: Shop,
  status: DueInvoice['status'],
  query: string,
  paging: Paging,
): Promise<Page<OwedInvoice>> {
  const { rows, next } = await searchTable(books, 'dueInvoices', {
    ...paging,
    search: searchForPerson(query, shop.country),
    facets: [status, shop.mode],
    descending: status !== 'due',
  });
  return { rows: await withOwed(books.db, rows), next };
}

/** A customer's unpaid invoices, oldest first: their cart. */
export async function unpaidBy(tables: BookTables, customerId: string, mode: Mode): Promise<OwedInvoice[]> {
  const rows = await allIn(tables.dueInvoices, lists.ofCustomer(customerId));
  return withOwed(
    tables,
    rows.filter((due) => due.status === 'due' && due.mode === mode),
  );
}

export async function readUnused(
  tables: BookTables,
  subscription: Subscription,
  at: Instant,
): Promise<Unused> {
  const { lastPaid } = subscription;
  return unusedOf(subscription, lastPaid && (await readOrderFile(tables, lastPaid.orderId)), at);
}

/** Prices a change of plan. The dialog and the command both come through here. */
export async function readChange(
  tables: BookTables,
  shop: Shop,
  subscription: Subscription,
  pick: { productId: string; variantId: string },
  at: Instant,
): Promise<{ quote: Quote; credit: Minor; creditLeft: Minor }> {
  const product = found(await tables.products.get(pick.productId));
  const rates = { ...shop, day: shopDay(at, shop.timeZone), taxClasses: await tables.taxClasses.toArray() };
  const line = {
    ...pick,
    type: 'product',
    id: newId(),
    quantity: subscription.goods.quantity,
    unitPrice: null,
    discount: null,
    surcharge: 0,
  } as const;
  const goods = goodsOf(
    line,
    undefined,
    { ...rates, products: [product], shippingClasses: [] },
    (problem) => {
      throw problem;
    },
  );
  const credit = subscription.credit + (await readUnused(tables, subscription, at)).credit;
  return { ...quoteChange(subscription, goods, credit, rates, line.id), credit };
}

export async function readComingCharges(
  tables: BookTables,
  shop: Shop,
  subscription: Subscription,
  count: number,
): Promise<Charge[]> {
  const { anchor, endsAtRenewal, changedTo } = subscription;
  if (!anchor || !isRunning(subscription) || endsAtRenewal || changedTo) return [];
  return comingCharges(subscription, { ...subscription, anchor }, count, {
    ...shop,
    taxClasses: await tables.taxClasses.toArray(),
  });
}
