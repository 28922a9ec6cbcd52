import type { Minor } from '../money/money';
import type { Tally } from '../orders/tallies';
import type { Mode } from '../shop/shop';
import type { Day, Instant } from '../time/days';
import type { Account } from './accounts';

/** Stock movements have no mode. They count in the one in which the shop's goods are real. */
export type PostingMode = Mode | 'goods';

/** When and by which till something was booked. A row that does not record its day is dated by its instant. */
export interface Dated {
  mode: PostingMode;
  till: string;
  at: Instant;
  day?: Day;
}

/** One line of double entry: `to` is debited and `from` is credited. Postings are derived, and are not in the journal. */
export interface Posting extends Dated {
  from: Account;
  to: Account;
  amount: Minor;
}

export type Flow = [from: Account, to: Account, amount: Minor];

/** A negative amount flows the other way, and one of zero is left out. */
export function post({ mode, till, at, day }: Dated, ...flows: Flow[]): Posting[] {
  return flows
    .filter(([, , amount]) => amount !== 0)
    .map(([from, to, amount]) => ({
      mode,
      till,
      at,
      day,
      ...(amount > 0 ? { from, to, amount } : { from: to, to: from, amount: -amount }),
    }));
}

export function balancesId(mode: PostingMode): string {
  return `${mode}|balances`;
}

/** `period` is a day, or else the start of a quarter of an hour, which lies within one day in every time zone. */
export function periodId(mode: PostingMode, period: string): string {
  return `${mode}|postings|${period}`;
}

function quarterOf(at: Instant): string {
  const minute = Number(at.slice(14, 16));
  return `${at.slice(0, 14)}${String(minute - (minute % 15)).padStart(2, '0')}Z`;
}

/** Ids begin with the time, so this much of one is shared by the rows of about a quarter of an hour. */
const ID_PREFIX = 7;

export function rowsName(table: string, id: string): string {
  return `${table} ${id.slice(0, ID_PREFIX)}`;
}

/**
 * What a row's postings add to each account's balance, and to its money in and out for the period. A period also counts
 * its rows by table and by the start of their ids, through which a figure finds its documents.
 */
export function postingTallies(table: string, id: string, postings: readonly Posting[]): Tally[] {
  return postings.flatMap(({ mode, day, at, from, to, amount }) => [
    { id: balancesId(mode), counts: { [to]: amount } },
    { id: balancesId(mode), counts: { [from]: -amount } },
    {
      id: periodId(mode, day ?? quarterOf(at)),
      counts: { [`in:${to}`]: amount, [`out:${from}`]: amount, [`rows:${rowsName(table, id)}`]: 1 },
    },
  ]);
}
