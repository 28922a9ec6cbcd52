import { sumBy } from '@shared/money/money';
import type { BankEntry } from '@shared/payments/bankMatching';
import type { Transfer } from '@shared/payments/transfer';
import { BANK_ACCOUNT } from '@shared/postings/accounts';
import { changeIn } from '@shared/postings/slip';
import type { Mode, Shop } from '@shared/shop/shop';
import { type Instant, addHours } from '@shared/time/days';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, allIn, readList } from './lists';
import { type Entry, NOT_MONEY, readEntries, readPostedDays } from './postings';
import type { DayRange } from './reports';

/** The known lines of the bank account that have an amount, within some days of an instant. */
export function linesNear(
  tables: BookTables,
  mode: Mode,
  amount: number,
  at: Instant,
  days: number,
): Promise<Transfer[]> {
  const list = lists.ofAmount(mode, amount);
  const [from, to] = [addHours(at, -24 * (days + 1)), addHours(at, 24 * (days + 1))];
  return tables.transfers
    .where('index')
    .between(list + from, list + to)
    .toArray();
}

export function openBankLines(tables: BookTables, mode: Mode): Promise<Transfer[]> {
  return allIn(tables.transfers, lists.bankLines(mode));
}

export function listBankLines(tables: BookTables, mode: Mode, paging: Paging): Promise<Page<Transfer>> {
  return readList(tables.transfers, { list: lists.bankLines(mode), descending: true, ...paging });
}

export function stepKey({ till, at }: { till: string; at: Instant }): string {
  return `${till}|${at}`;
}

/** Whether staff entered this by hand. Bank-reported payments, reversals, opening balances and shifts need no matching. */
function isByHand({ source }: Entry): boolean {
  if (source.table === 'transactions')
    return (
      source.row.provider === 'manual' && source.row.method === 'bank_transfer' && !source.row.meta.reverses
    );
  if (source.table === 'customerEntries') return !source.row.slip?.isFromBank;
  if (source.table === 'slips') return !source.row.reverses && source.row.from !== 'opening';
  return source.table !== 'shifts';
}

function isPayout({ source: { table } }: Entry): boolean {
  return table === 'shipments' || table === 'carrierCharges';
}

function carrierDay({ day, source }: Entry): string {
  return `${day}|${'carrierId' in source.row ? source.row.carrierId : ''}`;
}

function grouped(entries: readonly Entry[], keyOf: (entry: Entry) => string): BankEntry[] {
  const groups = new Map<string, [Entry, ...Entry[]]>();
  for (const entry of entries) if (!groups.get(keyOf(entry))?.push(entry)) groups.set(keyOf(entry), [entry]);
  return [...groups].map(([key, own]) => ({
    key: own.length === 1 && own[0].source.table === 'transactions' ? own[0].source.row.id : key,
    rowIds: isPayout(own[0]) ? own.map(stepKey) : own.map(({ source }) => source.row.id),
    day: own[0].day,
    amount: sumBy(own, ({ postings }) => changeIn(BANK_ACCOUNT, postings)),
    isPayout: isPayout(own[0]),
  }));
}

/** What staff booked to the bank account in a range of days. A carrier payout booked in parts is also listed as one total. */
export async function readBankEntries(tables: BookTables, shop: Shop, range: DayRange): Promise<BankEntry[]> {
  const entries: Entry[] = [];
  for (const day of await readPostedDays(tables, shop, range))
    if (day.in.has(BANK_ACCOUNT) || day.out.has(BANK_ACCOUNT))
      entries.push(
        ...(await readEntries(tables, shop, day, NOT_MONEY)).filter(
          (entry) => isByHand(entry) && changeIn(BANK_ACCOUNT, entry.postings) !== 0,
        ),
      );
  const payouts = grouped(entries.filter(isPayout), carrierDay).filter(
    ({ rowIds }) => new Set(rowIds).size > 1,
  );
  return [...grouped(entries, stepKey), ...payouts];
}
