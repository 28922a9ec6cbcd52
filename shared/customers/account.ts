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
  /** Nobody has been billed for an `unbilled` order yet, and a courier is to collect one that is `atDoor`. */
  standing: 'debt' | 'unbilled' | 'atDoor';
}

export interface PaidPart {
  id: string;
  number: string;
  amount: Minor;
}

/** A change to a customer's debt, store credit or points. Only a merge changes one, by giving it another customer. */
export interface CustomerEntry extends Fact {
  mode: Mode;
  day: Day;
  customerId: string;
  kind: 'openingDebt' | 'payment' | 'payout' | 'writeOff' | 'orderCredit' | 'points' | 'pointsSpent';
  /** What it adds to each. A payment's `debt` leaves out what went to orders, which have transactions of their own. */
  debt: Minor;
  credit: Minor;
  points: number;
  order: { id: string; number: string } | null;
  /** For money that came in or went out: where, and its slip. */
  account: Account | null;
  slip: {
    kind: SlipKind;
    number: string;
    sequence: number;
    method: MoneyMethod;
    amount: Minor;
    parts: (PaidPart & { chargeId: string | null })[];
    isFromBank: boolean;
    /** The id of the payment that it takes back. */
    reverses: string | null;
  } | null;
  note: string;
}

/** An order's own tally already holds what was written off it. */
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

/** Debts are paid oldest first, and then orders that are not billed yet. What a courier is to collect is left to them. */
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
