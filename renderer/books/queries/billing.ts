import { type Charge, comingCharges, priceBill } from '@shared/billing/bills';
import { type CreditPart, creditTotal } from '@shared/billing/credit';
import type { DueInvoice } from '@shared/billing/dueInvoice';
import { hasOffer, withoutOffer } from '@shared/billing/plan';
import type { BillingState } from '@shared/billing/refunded';
import { withProduct } from '@shared/billing/renew';
import { stockIdOf } from '@shared/catalogue/units';
import { type Subscription, isOver, isRunning } from '@shared/billing/subscription';
import { offersIn } from '@shared/billing/tallies';
import { type Unused, creditForChange, quoteChange, unusedOf } from '@shared/billing/unused';
import { searchForPerson } from '@shared/customers/phone';
import type { Minor } from '@shared/money/money';
import type { OrderFile } from '@shared/orders/order';
import { tallyIds } from '@shared/orders/tallies';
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
import { amountOwedOn } from './online';
import { readOrderFile } from './orderFile';
import { type MaybePromise, searchTable } from './search';
import { readCounts } from './tallies';

export function dueInvoicesOf(tables: BookTables, subscriptionId: string): Promise<DueInvoice[]> {
  return allIn(tables.dueInvoices, lists.ofSubject(subscriptionId));
}

/** Oldest first. */
export async function unpaidDuesOf(tables: BookTables, subscriptionId: string): Promise<DueInvoice[]> {
  return (await dueInvoicesOf(tables, subscriptionId)).filter(({ status }) => status === 'due');
}

/**
 * The unpaid bills for periods that end after an instant. An `open` one can still be cancelled. An `owed` one cannot,
 * because its order has been handed over.
 */
export async function unpaidBillsAfter(
  tables: BookTables,
  subscriptionId: string,
  after: Instant | null,
): Promise<{ open: DueInvoice[]; owed: DueInvoice[] }> {
  const dues = (await unpaidDuesOf(tables, subscriptionId)).filter(
    ({ renewal }) => found(renewal).period.to > (after ?? ''),
  );
  const orders = await tables.orders.bulkGet(dues.map(({ id }) => id));
  const owed = dues.filter((_due, index) => orders[index]?.shippedAt);
  return { open: dues.filter((due) => !owed.includes(due)), owed };
}

/** The subscription that has replaced this one through completed changes of plan, or else this one. */
export async function latestPlanOf(tables: BookTables, subscriptionId: string): Promise<Subscription> {
  const subscription = found(await tables.subscriptions.get(subscriptionId));
  const { changedTo } = subscription;
  return changedTo && isOver(subscription) ? latestPlanOf(tables, changedTo) : subscription;
}

export async function readBillingState(tables: BookTables, subscriptionId: string): Promise<BillingState> {
  const subscription = await latestPlanOf(tables, subscriptionId);
  const { id, lastPaid, billedTo } = subscription;
  const { open, owed } = await unpaidBillsAfter(tables, id, billedTo);
  return {
    subscription,
    paidBy: lastPaid && (await readOrderFile(tables, lastPaid.orderId)),
    openBills: open,
    isLaterOwed: owed.length > 0,
  };
}

/** The state of each subscription that an order has started or has paid to renew, by the id that its line names. */
export async function readBillingStates(
  tables: BookTables,
  { order, items }: OrderFile,
): Promise<Map<string, BillingState>> {
  const isRenewal = order.type === 'renewal' && (await tables.dueInvoices.get(order.id))?.status === 'paid';
  const ids = isRenewal
    ? [found(order.subscriptionId)]
    : items.filter(({ plan }) => plan).map(({ id }) => id);
  const states = new Map<string, BillingState>();
  for (const subscription of await tables.subscriptions.bulkGet(ids))
    if (subscription?.startedAt) states.set(subscription.id, await readBillingState(tables, subscription.id));
  return states;
}

/** The subscription with its product's present tax class, which its next bill will have. */
export async function asBilledNow(tables: BookTables, subscription: Subscription): Promise<Subscription> {
  const { goods } = subscription;
  const [product, level] = await Promise.all([
    tables.products.get(goods.productId ?? ''),
    tables.stock.get(stockIdOf(goods) ?? ''),
  ]);
  return withProduct(subscription, product, level);
}

export interface SubscriptionFilter {
  query: string;
  /** A subscription must match all of these. */
  facets: string[];
}

export function findSubscriptions(
  books: Books,
  shop: Shop,
  { query, facets }: SubscriptionFilter,
  paging: Paging,
): MaybePromise<Page<Subscription>> {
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
  /** An invoice has fixed its total, so cash for it is not rounded. */
  isInvoiced: boolean;
}

export function withOwed(tables: BookTables, rows: readonly DueInvoice[]): Promise<OwedInvoice[]> {
  return Promise.all(
    rows.map(async (due) => ({
      ...due,
      owed: await amountOwedOn(tables, due.id),
      isInvoiced: Boolean(due.orderNumber && (await tables.orders.get(due.id))?.invoice),
    })),
  );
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

/** A customer's unpaid due invoices, oldest first. */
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
): Promise<{ quote: Quote; credit: Minor; creditLeft: CreditPart[] }> {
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
    { ...rates, products: [product], shippingClasses: await tables.shippingClasses.toArray() },
    (problem) => {
      throw problem;
    },
  );
  const { customer, mode, terms } = subscription;
  const credits = creditForChange(subscription, await readUnused(tables, subscription, at));
  const hasHadOffer =
    hasOffer(terms) ||
    (customer ? offersIn(await readCounts(tables, tallyIds.customer(mode, customer.id))).length > 0 : true);
  return {
    ...quoteChange(subscription, goods, { credits, hasHadOffer }, rates, newId),
    credit: creditTotal(credits),
  };
}

export async function readComingCharges(
  tables: BookTables,
  shop: Shop,
  subscription: Subscription,
  count: number,
): Promise<Charge[]> {
  const { anchor, endsAtRenewal, changedTo } = subscription;
  if (!anchor || !isRunning(subscription) || endsAtRenewal || changedTo) return [];
  return comingCharges(await asBilledNow(tables, subscription), { ...subscription, anchor }, count, {
    ...shop,
    taxClasses: await tables.taxClasses.toArray(),
  });
}

/** A bill at full price, with tax and shipping, before any opening discount or credit. */
export async function readRecurringAmount(
  tables: BookTables,
  shop: Shop,
  subscription: Subscription,
  now: Instant,
): Promise<Minor> {
  const billing = { ...(await asBilledNow(tables, subscription)), terms: withoutOffer(subscription.terms) };
  const day = shopDay(subscription.renewsAt ?? now, shop.timeZone);
  return priceBill(billing, 0, [], { ...shop, day, taxClasses: await tables.taxClasses.toArray() }).totals
    .total;
}
