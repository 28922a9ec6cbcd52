import { awaitsOrder } from '@shared/billing/dueInvoice';
import { type CustomerEntry, OPENING_DEBT, type OpenItem } from '@shared/customers/account';
import { sumBy } from '@shared/money/money';
import { balanceOf, isDueAtDoor, isUnbilled } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import type { Mode, Shop } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { allIn } from './lists';

export async function entriesOfCustomer(
  tables: BookTables,
  customerId: string,
  mode: Mode,
): Promise<CustomerEntry[]> {
  return (await allIn(tables.customerEntries, lists.ofSubject(customerId))).filter(
    (entry) => entry.mode === mode,
  );
}

function standingOf(order: Order): OpenItem['standing'] {
  if (isDueAtDoor(order)) return 'atDoor';
  return isUnbilled(order) ? 'unbilled' : 'debt';
}

/** All that a customer has left to pay, oldest first. */
export async function readOpenItems(
  tables: BookTables,
  customerId: string,
  { mode, timeZone }: Pick<Shop, 'mode' | 'timeZone'>,
): Promise<OpenItem[]> {
  const [entries, orders, dues] = await Promise.all([
    entriesOfCustomer(tables, customerId, mode),
    allIn(tables.orders, lists.ofCustomer(customerId)),
    allIn(tables.dueInvoices, lists.ofCustomer(customerId)),
  ]);
  const old = entries.filter(({ order, debt }) => !order && debt !== 0);
  const billed = [
    ...orders
      .filter((order) => order.mode === mode)
      .map((order) => ({
        ...order,
        at: order.createdAt,
        amount: balanceOf(order),
        standing: standingOf(order),
      })),
    ...dues
      .filter((due) => due.mode === mode && awaitsOrder(due))
      .map((due) => ({ ...due, amount: due.quote.totals.total, standing: 'debt' as const })),
  ].sort((a, b) => a.at.localeCompare(b.at));
  const items: OpenItem[] = [
    {
      id: OPENING_DEBT,
      number: '',
      day: old[0]?.day ?? '',
      amount: sumBy(old, ({ debt }) => debt),
      standing: 'debt',
    },
    ...billed.map(({ id, number, at, amount, standing }) => ({
      id,
      number,
      day: shopDay(at, timeZone),
      amount,
      standing,
    })),
  ];
  return items.filter(({ amount }) => amount > 0);
}
