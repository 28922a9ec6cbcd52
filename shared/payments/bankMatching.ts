import type { Minor } from '../money/money';
import type { IncomingTransfer } from '../online/reports';
import { DAY } from '../online/timing';
import { compact } from '../search/search';
import { type Day, shopDay } from '../time/days';
import { type Transfer, isFromStatement, memosIn } from './transfer';

function daysBetween(a: Day, b: Day): number {
  return Math.abs(Date.parse(a) - Date.parse(b)) / DAY;
}

/** A score for how likely two lines from different sources are to be the same transfer. Zero means no match. */
function likeness(line: IncomingTransfer, other: IncomingTransfer, timeZone: string): number {
  if (line.amount !== other.amount || isFromStatement(line) === isFromStatement(other)) return 0;
  if (line.otherAccount ?? other.otherAccount) return 0;
  const apart = daysBetween(shopDay(line.receivedAt, timeZone), shopDay(other.receivedAt, timeZone));
  const [ours, theirs] = [compact(line.content), compact(other.content)];
  const [memos, otherMemos] = [memosIn(line.content).join(), memosIn(other.content).join()];
  if (line.bankReference !== '' && compact(line.bankReference) === compact(other.bankReference)) return 4;
  if (memos !== '' && otherMemos !== '' && memos !== otherMemos) return 0;
  const isAlike =
    (memos !== '' && memos === otherMemos) ||
    (ours !== '' && theirs !== '' && (ours.includes(theirs) || theirs.includes(ours)));
  if (apart === 0) return isAlike ? 3 : 1;
  // A bank books a night or weekend transfer on its next working day.
  return isAlike && apart <= LATE_DAYS ? 2 : 0;
}

export const LATE_DAYS = 3;

/** Pairs new lines with stored ones from the other source, the surest pairs first. Each is paired at most once. */
export function pairSources(
  lines: readonly IncomingTransfer[],
  stored: readonly Transfer[],
  timeZone: string,
): Map<IncomingTransfer, Transfer> {
  const free = new Set(stored.filter(({ alsoSeenAs }) => !alsoSeenAs));
  const scored = lines
    .flatMap((line) =>
      [...free]
        .map((other) => ({ line, other, score: likeness(line, other, timeZone) }))
        .filter(({ score }) => score > 0),
    )
    .sort((a, b) => b.score - a.score);
  const pairs = new Map<IncomingTransfer, Transfer>();
  for (const { line, other } of scored) if (!pairs.has(line) && free.delete(other)) pairs.set(line, other);
  return pairs;
}

/** What staff booked to the bank account in one step, such as a payment, a slip or a carrier's whole statement. */
export interface BankEntry {
  /** The value stored on a bank line that is matched with this entry. */
  key: string;
  /** The ids of its rows. A bank line that named an order stores one of these instead of the key. */
  rowIds: string[];
  day: Day;
  amount: Minor;
  isPayout: boolean;
}

/** A carrier's statement may be booked well before or after its money arrives. */
export const PAYOUT_DAYS = 10;

/** Pairs lines with entries of the same amount, the nearest days first. Nothing is booked by this. */
export function pairWithBooks(
  lines: readonly Transfer[],
  entries: readonly BankEntry[],
  timeZone: string,
): Map<Transfer, BankEntry> {
  const byAmount = new Map<Minor, BankEntry[]>();
  for (const entry of entries)
    if (!byAmount.get(entry.amount)?.push(entry)) byAmount.set(entry.amount, [entry]);
  const near = lines.flatMap((line) => {
    const day = shopDay(line.receivedAt, timeZone);
    return (byAmount.get(line.amount) ?? [])
      .map((entry) => ({ line, entry, apart: daysBetween(day, entry.day) }))
      .filter(({ entry, apart }) => apart <= (entry.isPayout ? PAYOUT_DAYS : LATE_DAYS));
  });
  const [pairs, free] = [new Map<Transfer, BankEntry>(), new Set(entries)];
  for (const { line, entry } of near.sort((a, b) => a.apart - b.apart))
    if (!pairs.has(line) && free.delete(entry)) pairs.set(line, entry);
  return pairs;
}
