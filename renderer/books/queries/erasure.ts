import { isOver } from '@shared/billing/subscription';
import { sumBy } from '@shared/money/money';
import { balanceOf, isDueAtDoor } from '@shared/orders/balance';
import { type Order, awaitsCheckIn } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { Refusal } from '@shared/refusal';
import { compact } from '@shared/search/search';
import { withCode } from '@shared/search/summary';
import type { Books } from '../db/books';
import { rowsAbout } from '../db/erasures';
import { isInWorkQueue, lists } from '../db/indexes';
import { tableOf } from '../db/rows';
import type { BookTables, Rows } from '../db/schema';
import { entriesOfCustomer } from './customerAccount';
import { allIn } from './lists';
import { readRows } from './rows';

/** The tables in which an open row of a customer's order still needs their details, or waits for their money. */
const WORK = ['shipments', 'refunds', 'jobs', 'gatewayPayments'] as const;

export function erasureOf(tables: BookTables, customerId: string): Promise<Rows['erasures'] | undefined> {
  return tables.erasures.filter(({ customers }) => customers.includes(customerId)).last();
}

/** Orders that were sent to one of a customer's phones without being linked to anyone. */
export async function unlinkedOrderIds(books: Books, customerId: string): Promise<string[]> {
  const [customer, { all }] = await Promise.all([
    books.db.customers.get(customerId),
    books.summaries.load('orders'),
  ]);
  const phones = customer?.phones ?? [];
  const found = phones.flatMap((phone) => withCode(all, compact(phone))).filter((order) => !order.customerId);
  const orders = await readRows(
    books.db,
    'orders',
    found.map(({ id }) => id),
  );
  return orders.filter(({ delivery }) => phones.includes(delivery?.phone ?? '')).map(({ id }) => id);
}

function refuseIfOpen(order: Order): void {
  const [balance, { number }] = [balanceOf(order), order];
  const isOnItsWay = order.shippedAt !== null && isDueAtDoor(order);
  if (balance !== 0 && !isOnItsWay)
    throw new Refusal('cannotErase', {
      context: balance > 0 ? 'owes' : 'isOwed',
      number,
      amount: Math.abs(balance),
    });
  const isDone = order.status === 'completed' || isClosed(order.status);
  if (!isDone || awaitsCheckIn(order) || order.paymentPending + order.refundPending > 0)
    throw new Refusal('cannotErase', { context: 'order', number });
}

/**
 * The ids of everything that belongs to these customers: orders, due invoices, subscriptions, imported orders, cards and
 * account entries with a note. It refuses, with the reason, if any of those is not settled.
 */
export async function settledSubjects(
  tables: BookTables,
  customerIds: readonly string[],
  otherOrderIds: readonly string[],
): Promise<string[]> {
  const theirs = async <Name extends 'orders' | 'dueInvoices' | 'subscriptions' | 'pastOrders'>(
    name: Name,
  ): Promise<Rows[Name][]> =>
    (await Promise.all(customerIds.map((id) => allIn(tableOf(tables, name), lists.ofCustomer(id))))).flat();
  const orders = [...(await theirs('orders')), ...(await readRows(tables, 'orders', [...otherOrderIds]))];
  const [dues, subscriptions, pastOrders] = [
    await theirs('dueInvoices'),
    await theirs('subscriptions'),
    await theirs('pastOrders'),
  ];
  const cards = await tables.cards
    .where('customerId')
    .anyOf([...customerIds])
    .toArray();

  orders.forEach(refuseIfOpen);
  for (const id of customerIds) {
    const entries = await entriesOfCustomer(tables, id, 'live');
    const [oldDebt, credit] = [
      sumBy(entries, ({ order, debt }) => (order ? 0 : debt)),
      sumBy(entries, (entry) => entry.credit),
    ];
    if (oldDebt !== 0) throw new Refusal('cannotErase', { context: 'oldDebt', amount: oldDebt });
    if (credit !== 0) throw new Refusal('cannotErase', { context: 'credit', amount: credit });
  }
  for (const { status, number, quote } of dues)
    if (status === 'due')
      throw new Refusal('cannotErase', { context: 'owes', number, amount: quote.totals.total });
  for (const subscription of subscriptions)
    if (!isOver(subscription))
      throw new Refusal('cannotErase', { context: 'subscription', name: subscription.goods.name });
  if (
    (await tables.parkedCarts.toArray()).some(({ basket }) => customerIds.includes(basket.customerId ?? ''))
  )
    throw new Refusal('cannotErase', { context: 'cart' });

  const ids = [
    ...new Set([...orders, ...dues, ...subscriptions, ...pastOrders, ...cards].map(({ id }) => id)),
  ];
  for (const table of WORK) {
    const open = (await rowsAbout(tables, table, [...customerIds, ...ids])).find(isInWorkQueue);
    if (!open) continue;
    if ('subject' in open) throw new Refusal('cannotErase', { context: 'job', number: open.subject.label });
    const number = orders.find(({ id }) => id === open.orderId)?.number ?? '';
    throw new Refusal('cannotErase', { context: table === 'shipments' ? 'parcel' : 'order', number });
  }
  const entries = await rowsAbout(tables, 'customerEntries', customerIds);
  return [...ids, ...entries.flatMap(({ id, note }) => (note ? [id] : []))];
}
