import type { Minor } from '../money/money';
import { type Tally, tallyIds } from '../orders/tallies';
import type { Account, MoneyMethod } from '../postings/accounts';
import type { SlipKind } from '../postings/slip';
import { Refusal } from '../refusal';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';

/** Stands for the debt from before Tillbook, among the ids of a customer's orders. */
export const OPENING_DEBT = 'opening';

/** Something that a customer has left to pay: an order, a due invoice or their opening debt. */
export interface OpenItem {
  id: string;
  number: string;
  day: Day;
  amount: Minor;
  /** An `unbilled` order has not been billed yet. An `atDoor` order is to be collected by a courier. */
  standing: 'debt' | 'unbilled' | 'atDoor';
}

export interface PaidPart {
  id: string;
  number: string;
  amount: Minor;
}

/** A change to a customer's debt, store credit or points. It is immutable, except that a merge changes its customer. */
export interface CustomerEntry extends Fact {
  mode: Mode;
  day: Day;
  customerId: string;
  kind: 'openingDebt' | 'payment' | 'payout' | 'writeOff' | 'orderCredit' | 'points' | 'pointsSpent';
  /** The change to each balance. A payment's `debt` excludes what went to orders, which have their own transactions. */
  debt: Minor;
  credit: Minor;
  points: number;
  order: { id: string; number: string } | null;
  /** For money that came in or went out: the account and the slip. */
  account: Account | null;
  slip: {
    kind: SlipKind;
    number: string;
    sequence: number;
    method: MoneyMethod;
    amount: Minor;
    parts: (PaidPart & { chargeId: string | null })[];
    isFromBank: boolean;
    /** The id of the payment that this entry reverses. */
    reverses: string | null;
  } | null;
  note: string;
}

/** A write-off on an order is already counted in that order's tally. */
export function customerEntrySums({
  mode,
  customerId,
  kind,
  order,
  debt,
  credit,
  points,
}: CustomerEntry): Tally[] {
  const own = order ? 0 : debt;
  const opening = kind === 'openingDebt' ? debt - credit : 0;
  return [
    {
      id: tallyIds.customer(mode, customerId),
      counts: { balance: own, oldDebt: own, opening, credit, points },
    },
  ];
}

/** Pays debts oldest first, then orders not yet billed. Amounts that a courier is to collect are skipped. */
export function spreadOldestFirst(amount: Minor, items: readonly OpenItem[]): PaidPart[] {
  let left = amount;
  return (['debt', 'unbilled'] as const)
    .flatMap((wanted) => items.filter(({ standing }) => standing === wanted))
    .map(({ id, number, amount: owed }) => {
      const part = Math.min(left, owed);
      left -= part;
      return { id, number, amount: part };
    })
    .filter((part) => part.amount > 0);
}

/** Checks the parts that staff chose. */
export function chosenParts(
  amount: Minor,
  chosen: readonly Pick<PaidPart, 'id' | 'amount'>[],
  items: readonly OpenItem[],
): PaidPart[] {
  let left = amount;
  return chosen
    .filter((part) => part.amount > 0)
    .map((part) => {
      const item = items.find(({ id }) => id === part.id);
      if (!item) throw new Refusal('orderChanged', { context: 'debt' });
      if (part.amount > item.amount)
        throw new Refusal('paymentTooLarge', { context: 'part', amount: item.amount });
      if ((left -= part.amount) < 0) throw new Refusal('paymentTooLarge', { context: 'parts', amount });
      return { ...part, number: item.number };
    });
}
