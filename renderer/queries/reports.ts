import type { Minor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import type { Debt } from '@shared/reports/debts';
import { type Dimension, type Measures, dimensionId, measuresByName, totalOf } from '@shared/reports/sums';
import type { Mode, Shop } from '@shared/shop/shop';
import { type Day, shopDay } from '@shared/time/days';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { completeSums } from '../db/sums';
import { allIn } from './lists';
import type { Counts } from './tallies';

export interface DayRange {
  from: Day;
  to: Day;
  /** Only what these tills did. */
  tills?: readonly string[];
}

type Summed = Dimension | 'day' | 'subscribers';

/** One row of sums for each day of the range on which something happened. */
export async function readDays(
  tables: BookTables,
  mode: Mode,
  dimension: Summed,
  { from, to, tills }: DayRange,
): Promise<{ day: Day; counts: Counts }[]> {
  const sums = await completeSums(tables);
  const rows = await sums
    .where('id')
    .between(dimensionId(mode, dimension, from, ''), dimensionId(mode, dimension, to, '\uffff'))
    .toArray();
  const days = new Map<Day, Counts>();
  for (const { id, counts } of rows) {
    const [, , day = '', till = ''] = id.split('|');
    const earlier = days.get(day);
    if (!tills || tills.includes(till)) days.set(day, earlier ? totalOf([earlier, counts]) : counts);
  }
  return [...days].map(([day, counts]) => ({ day, counts }));
}

export async function readTotals(
  tables: BookTables,
  mode: Mode,
  dimension: Summed,
  range: DayRange,
): Promise<Map<string, number>> {
  const totals = new Map<string, number>();
  for (const { counts } of await readDays(tables, mode, dimension, range))
    for (const name in counts) totals.set(name, (totals.get(name) ?? 0) + (counts[name] ?? 0));
  return totals;
}

export async function readByName(
  tables: BookTables,
  mode: Mode,
  dimension: Dimension,
  range: DayRange,
): Promise<Map<string, Measures>> {
  return measuresByName(await readTotals(tables, mode, dimension, range));
}

export interface Sales {
  gross: Minor;
  returns: Minor;
  net: Minor;
  tax: Minor;
  invoices: number;
}

export async function readSales(tables: BookTables, mode: Mode, range: DayRange): Promise<Sales> {
  const {
    gross = 0,
    returns = 0,
    tax = 0,
    invoices = 0,
  } = Object.fromEntries(await readTotals(tables, mode, 'day', range));
  return { gross, returns, net: gross - returns, tax, invoices };
}

/** Open orders with a balance, and due invoices that have no order yet. */
export async function readDebts(tables: BookTables, { mode, timeZone }: Shop): Promise<Debt[]> {
  const [orders, dues] = await Promise.all([
    allIn(tables.orders, lists.owing(mode)),
    allIn(tables.dueInvoices, lists.unpaid(mode)),
  ]);
  return [
    ...orders.map((order) => ({
      debtor: order.customer?.id ?? order.id,
      name: order.customer?.name ?? order.delivery?.recipient ?? order.number,
      day: order.day,
      amount: balanceOf(order),
    })),
    ...dues
      .filter(({ orderNumber, quote }) => orderNumber === null && quote.totals.total > 0)
      .map(({ id, customerId, quote, number, at }) => ({
        debtor: customerId ?? id,
        name: quote.customer?.name ?? number,
        day: shopDay(at, timeZone),
        amount: quote.totals.total,
      })),
  ];
}
