import { type Minor, sumBy } from '../money/money';
import { type Account, COST_ACCOUNTS } from './accounts';

/** The change in each account over a period. Sales and other income are negative, as in any ledger. */
export type Changes = ReadonlyMap<Account, Minor>;

export interface Profit {
  /** Less returns, and without tax. */
  sales: Minor;
  costOfGoods: Minor;
  /** With fees and lost stock. */
  expenses: Minor;
  otherIncome: Minor;
  net: Minor;
}

export function isExpense(account: Account): boolean {
  return account.startsWith('expense:') || COST_ACCOUNTS.some((other) => other === account);
}

export function isIncome(account: Account): boolean {
  return account.startsWith('income:');
}

export function profitOf(changes: Changes): Profit {
  const total = (counts: (account: Account) => boolean): Minor =>
    sumBy([...changes], ([account, amount]) => (counts(account) ? amount : 0));
  const sales = 0 - total((account) => account === 'sales' || account === 'returns');
  const [costOfGoods, expenses, otherIncome] = [
    changes.get('costOfGoods') ?? 0,
    total(isExpense),
    0 - total(isIncome),
  ];
  return { sales, costOfGoods, expenses, otherIncome, net: sales - costOfGoods - expenses + otherIncome };
}
