import type { Minor } from '../money/money';
import type { Tally } from '../orders/tallies';
import type { Mode } from '../shop/shop';
import type { Day, Instant } from '../time/days';
import type { Account } from './accounts';

/** Stock movements have no mode, so they post as `goods`, which counts in the mode that `stockMode` gives. */
export type PostingMode = Mode | 'goods';

/** When and by which till something was booked. If `day` is missing, it is derived from `at`. */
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

/** Ids begin with the time, so rows made within about a quarter of an hour share a prefix of this length. */
const ID_PREFIX = 7;

export function rowsName(table: string, id: string): string {
  return `${table} ${id.slice(0, ID_PREFIX)}`;
}

/**
 * What a row's postings add to each account's balance, and to its money in and out for the period. A period also
 * counts its rows by table and id prefix, so that a report can find the documents behind a figure.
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
