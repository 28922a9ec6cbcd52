import type { Minor } from '../money/money';
import { DAY } from '../online/timing';
import type { Day } from '../time/days';

/** The last day of each band of age. Anything older is in one more. */
export const AGE_BANDS = [30, 60, 90] as const;

export interface Debt {
  /** The customer's id, or else the order's. */
  debtor: string;
  name: string;
  day: Day;
  amount: Minor;
}

export interface Debtor {
  name: string;
  bands: Minor[];
  total: Minor;
}

/** Who owes what, by how long ago it was ordered or billed. The largest debt comes first. */
export function ageDebts(debts: readonly Debt[], today: Day): Debtor[] {
  const debtors = new Map<string, Debtor>();
  for (const { debtor, name, day, amount } of debts) {
    const age = (Date.parse(today) - Date.parse(day)) / DAY;
    const band = AGE_BANDS.filter((last) => age > last).length;
    const { bands, total } = debtors.get(debtor) ?? { bands: [0, 0, 0, 0], total: 0 };
    debtors.set(debtor, {
      name,
      bands: bands.with(band, (bands[band] ?? 0) + amount),
      total: total + amount,
    });
  }
  return [...debtors.values()].toSorted((a, b) => b.total - a.total);
}
