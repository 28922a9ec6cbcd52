import type { Minor } from '../money/money';
import { DAY } from '../online/timing';
import type { Day } from '../time/days';

/** The last day of each age band. Older debts go in a final, open-ended band. */
export const AGE_BANDS = [30, 60, 90] as const;

export interface Debt {
  day: Day;
  amount: Minor;
}

/** A customer who owes money, or an unpaid order that has no customer. */
export interface Debtor {
  id: string;
  isCustomer: boolean;
  name: string;
  /** Their unpaid invoices and due invoices. */
  debts: Debt[];
  /** The total of `debts`, less whatever the shop owes them. */
  total: Minor;
  /** Left to pay on orders that they have not been billed for. */
  unbilled: Minor;
}

/** Splits a debt by how long ago it was ordered or billed. What the shop owes comes off the oldest part. */
export function ageDebt({ debts, total }: Debtor, today: Day): Minor[] {
  const bands = [0, 0, 0, 0];
  let left = total;
  for (const { day, amount } of debts.toSorted((a, b) => b.day.localeCompare(a.day))) {
    const age = (Date.parse(today) - Date.parse(day)) / DAY;
    const band = AGE_BANDS.filter((last) => age > last).length;
    const part = Math.max(0, Math.min(amount, left));
    bands[band] = (bands[band] ?? 0) + part;
    left -= part;
  }
  return bands.with(0, (bands[0] ?? 0) + left);
}
