import { OPENING_DEBT } from '@shared/customers/account';
import { exactMinor, toMajor } from '@shared/money/money';
import { debtOf, tallyIds } from '@shared/orders/tallies';
import { moneyAccountFor } from '@shared/postings/accounts';
import { type Profit, profitOf } from '@shared/postings/profit';
import { found } from '@shared/refusal';
import { drawerOf } from '@shared/shop/shop';
import { collectDebt } from '../books/commands/debts';
import { bookSlip } from '../books/commands/slips';
import { changesOver, readPostedDays } from '../books/queries/postings';
import { readRow } from '../books/queries/rows';
import { readCounts } from '../books/queries/tallies';
import type { Handlers } from './handler';

export const MONEY_HANDLERS: Pick<
  Handlers,
  'GET /api/admin/reports/profit' | 'POST /api/admin/expenses' | 'POST /api/admin/customers/:id/payments'
> = {
  'GET /api/admin/reports/profit': async (range, { books, shop }) => {
    const profit = profitOf(changesOver(await readPostedDays(books.db, shop, range)));
    const major = (name: keyof Profit): string => toMajor(profit[name], shop.currency);
    return {
      sales: major('sales'),
      costOfGoods: major('costOfGoods'),
      expenses: major('expenses'),
      otherIncome: major('otherIncome'),
      net: major('net'),
    };
  },
  'POST /api/admin/expenses': async ({ method, amount, ...details }, { books, shop, options }) => {
    const account = moneyAccountFor(method, drawerOf(found(await readRow(books.db, 'tills', books.till))));
    const request = {
      ...details,
      purpose: 'expense',
      account,
      amount: exactMinor(amount, shop.currency),
    } as const;
    const { id, number } = await books.run(bookSlip, request, options);
    return { id, number };
  },
  'POST /api/admin/customers/:id/payments': async (
    request,
    { books, shop: { currency, mode }, call, options },
  ) => {
    const customerId = call.parameter;
    const { slip } = await books.run(
      collectDebt,
      { ...request, customerId, amount: exactMinor(request.amount, currency) },
      options,
    );
    const { number, parts } = found(slip);
    // The payment is booked by now, so the reply waits for the sums instead of failing.
    const counts = await books.backfill.whenComplete(() =>
      readCounts(books.db, tallyIds.customer(mode, customerId)),
    );
    const { credit = 0 } = counts;
    return {
      number,
      balance: toMajor(debtOf(counts) - credit, currency),
      credit: toMajor(credit, currency),
      orders: parts
        .filter(({ id }) => id !== OPENING_DEBT)
        .map(({ id, amount }) => ({ id, amount: toMajor(amount, currency) })),
    };
  },
};
