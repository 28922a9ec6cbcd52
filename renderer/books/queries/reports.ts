import { awaitsOrder } from '@shared/billing/dueInvoice';
import type { Minor } from '@shared/money/money';
import { balanceOf, isUnbilled } from '@shared/orders/balance';
import { debtOf, tallyIds } from '@shared/orders/tallies';
import type { Debt, Debtor } from '@shared/reports/debts';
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

/** Everyone who owes or has an order left to pay, the largest debt first. A customer's total is that of their page. */
export async function readDebtors(tables: BookTables, { mode, timeZone }: Shop): Promise<Debtor[]> {
  const [openings, orders, dues] = await Promise.all([
    allIn(tables.customerEntries, lists.oldDebts(mode)),
    allIn(tables.orders, lists.owing(mode)),
    allIn(tables.dueInvoices, lists.unpaid(mode)),
  ]);
  const debtors = new Map<string, Debtor>();
  const add = (id: string, name: string, debt: Debt, isDebt: boolean): void => {
    const debtor = debtors.get(id) ?? { id, isCustomer: false, name, debts: [], total: 0, unbilled: 0 };
    debtor[isDebt ? 'total' : 'unbilled'] += debt.amount;
    if (isDebt) debtor.debts.push(debt);
    debtors.set(id, debtor);
  };
  // Add opening debts in full. They are the oldest debts, so `ageDebt` subtracts later payments from them first.
  for (const { customerId, day, debt } of openings) add(customerId, '', { day, amount: debt }, true);
  for (const order of orders) {
    const { id, customer, delivery, number, day } = order;
    add(
      customer?.id ?? id,
      customer?.name ?? delivery?.recipient ?? number,
      { day, amount: balanceOf(order) },
      !isUnbilled(order),
    );
  }
  for (const { id, customerId, quote, number, at } of dues.filter(awaitsOrder))
    add(
      customerId ?? id,
      quote.customer?.name ?? number,
      { day: shopDay(at, timeZone), amount: quote.totals.total },
      true,
    );

  const ids = [...debtors.keys()];
  const [customers, sums] = await Promise.all([
    tables.customers.bulkGet(ids),
    completeSums(tables).then((all) => all.bulkGet(ids.map((id) => tallyIds.customer(mode, id)))),
  ]);
  return [...debtors.values()]
    .map((debtor, index) => {
      const [name = debtor.name, counts] = [customers[index]?.name, sums[index]?.counts];
      return counts
        ? {
            ...debtor,
            name,
            isCustomer: true,
            total: Math.max(0, debtOf(counts)),
            unbilled: counts.unbilled ?? 0,
          }
        : debtor;
    })
    .filter(({ total, unbilled }) => total > 0 || unbilled > 0)
    .toSorted((a, b) => b.total - a.total);
}
