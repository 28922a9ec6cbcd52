import { type Minor, sumBy } from '@shared/money/money';
import { type Account, BANK_ACCOUNT, type MoneyAccount, isMoneyAccount } from '@shared/postings/accounts';
import { type Posting, type PostingMode, balancesId, periodId, rowsName } from '@shared/postings/posting';
import type { Changes } from '@shared/postings/profit';
import { changeIn } from '@shared/postings/slip';
import { type Shop, drawerOf, stockMode } from '@shared/shop/shop';
import { type Day, addDays, shopDay } from '@shared/time/days';
import { lists } from '../db/indexes';
import { postingsOf, tableOf } from '../db/rows';
import type { BookTables, Rows, TableName } from '../db/schema';
import { completeSums } from '../db/sums';
import { isTableName } from '../db/tables';
import { LAST, type Page, type Paging, allIn } from './lists';
import type { DayRange } from './reports';
import type { Counts } from './tallies';

function modesOf(shop: Shop): PostingMode[] {
  return shop.mode === stockMode(shop) ? [shop.mode, 'goods'] : [shop.mode];
}

/** Maps account names so that a till which replaced another after a restore shares that till's drawer account. */
async function accountNamer(tables: BookTables): Promise<(name: string) => Account> {
  const drawers = new Map(
    (await tables.tills.toArray()).map((till) => [`drawer:${till.id}`, `drawer:${drawerOf(till)}`]),
  );
  return (name) => (drawers.get(name) ?? name) as Account;
}

function add(totals: Map<Account, Minor>, account: Account, amount: Minor): void {
  totals.set(account, (totals.get(account) ?? 0) + amount);
}

export async function readBalances(tables: BookTables, shop: Shop): Promise<Changes> {
  const [sums, named] = [await completeSums(tables), await accountNamer(tables)];
  const balances = new Map<Account, Minor>();
  for (const row of await sums.bulkGet(modesOf(shop).map(balancesId)))
    for (const [account, amount] of Object.entries(row?.counts ?? {})) add(balances, named(account), amount);
  return balances;
}

export interface PostedDay {
  day: Day;
  in: Map<Account, Minor>;
  out: Map<Account, Minor>;
  /** A table name and an id prefix, for each range of rows that has postings on this day. */
  rows: Set<string>;
}

function count(day: PostedDay, counts: Counts, named: (name: string) => Account): void {
  for (const key in counts) {
    const split = key.indexOf(':');
    const [part, name] = [key.slice(0, split), key.slice(split + 1)];
    if (part === 'in' || part === 'out') add(day[part], named(name), counts[key] ?? 0);
    else day.rows.add(name);
  }
}

/** The days of a range on which anything was posted, in order. */
export async function readPostedDays(
  tables: BookTables,
  shop: Shop,
  { from, to }: DayRange,
): Promise<PostedDay[]> {
  const [sums, named] = [await completeSums(tables), await accountNamer(tables)];
  const days = new Map<Day, PostedDay>();
  for (const mode of modesOf(shop)) {
    // Quarter-hour periods are in UTC and may fall on the shop's previous or next day, so read one more day on each side.
    const last = to < '9999' ? addDays(to, 1) : to;
    const rows = await sums
      .where('id')
      .between(periodId(mode, addDays(from, -1)), periodId(mode, last) + LAST)
      .toArray();
    for (const { id, counts } of rows) {
      const period = id.slice(periodId(mode, '').length);
      const day = period.includes('T') ? shopDay(period, shop.timeZone) : period;
      if (day < from || day > to) continue;
      const posted = days.get(day) ?? { day, in: new Map(), out: new Map(), rows: new Set() };
      days.set(day, posted);
      count(posted, counts, named);
    }
  }
  return [...days.values()].sort((a, b) => (a.day < b.day ? -1 : 1));
}

export function changesOver(days: readonly PostedDay[]): Changes {
  const changes = new Map<Account, Minor>();
  for (const day of days) {
    for (const [account, amount] of day.in) add(changes, account, amount);
    for (const [account, amount] of day.out) add(changes, account, -amount);
  }
  return changes;
}

export type Source = { [Name in TableName]: { table: Name; row: Rows[Name] } }[TableName];

/** The postings that one row made in one step. */
export interface Entry {
  id: string;
  source: Source;
  day: Day;
  at: string;
  till: string;
  postings: Posting[];
}

/** A day's entries, the earliest first. */
export async function readEntries(
  tables: BookTables,
  shop: Shop,
  { day, rows }: PostedDay,
  skipped: readonly TableName[] = [],
): Promise<Entry[]> {
  const named = await accountNamer(tables);
  const modes = modesOf(shop);
  const entries = new Map<string, Entry>();
  const read = async (run: string): Promise<void> => {
    const space = run.indexOf(' ');
    const [table, prefix] = [run.slice(0, space), run.slice(space + 1)];
    if (!isTableName(table) || skipped.includes(table)) return;
    // An id shorter than the usual prefix also matches longer ids. Skip those, since they belong to other ranges.
    for (const row of await tableOf(tables, table).where(':id').startsWith(prefix).toArray()) {
      if (rowsName(table, row.id) !== run) continue;
      for (const posting of postingsOf(table, row)) {
        const { mode, at, till } = posting;
        if (!modes.includes(mode) || (posting.day ?? shopDay(at, shop.timeZone)) !== day) continue;
        const id = `${table} ${row.id} ${at}`;
        const entry = entries.get(id) ?? {
          id,
          source: { table, row } as Source,
          day,
          at,
          till,
          postings: [],
        };
        entries.set(id, entry);
        entry.postings.push({ ...posting, from: named(posting.from), to: named(posting.to) });
      }
    }
  };
  await Promise.all([...rows].map(read));
  const place = ({ at, source }: Entry): string => at + source.row.id;
  return [...entries.values()].sort((a, b) => (place(a) < place(b) ? -1 : 1));
}

export interface NamedEntry extends Entry {
  /** The number of the order that a payment is for. */
  orderNumber: string;
  /** The customer, the supplier or the product. */
  party: string;
}

export function withNames<Row extends Entry>(
  tables: BookTables,
  entries: readonly Row[],
): Promise<(Row & NamedEntry)[]> {
  return Promise.all(
    entries.map(async (entry) => {
      const { table, row } = entry.source;
      const order = table === 'transactions' ? await tables.orders.get(row.orderId) : undefined;
      const party =
        table === 'customerEntries'
          ? await tables.customers.get(row.customerId)
          : table === 'supplierPayments'
            ? await tables.suppliers.get(row.supplierId ?? '')
            : table === 'movements'
              ? await tables.products.get((await tables.stock.get(row.variantId))?.productId ?? '')
              : order?.customer;
      return { ...entry, orderNumber: order?.number ?? '', party: party?.name ?? '' };
    }),
  );
}

export interface BookLine extends Entry {
  change: Minor;
  /** What the accounts held after it. */
  balance: Minor;
}

/** The tables that never post to a money account. */
export const NOT_MONEY: readonly TableName[] = ['documents', 'orders', 'movements', 'stockDocuments'];

/** The entries of some accounts, newest first, in pages of whole days. */
export async function listAccountBook(
  tables: BookTables,
  shop: Shop,
  { accounts, from, to }: DayRange & { accounts: readonly Account[] },
  { after, limit }: Paging,
): Promise<Page<BookLine & NamedEntry>> {
  const [balances, days] = await Promise.all([
    readBalances(tables, shop),
    readPostedDays(tables, shop, { from, to: '9999-12-31' }),
  ]);
  const own = (amounts: Changes): Minor => sumBy(accounts, (account) => amounts.get(account) ?? 0);
  const skipped = accounts.every(isMoneyAccount) ? NOT_MONEY : [];
  let balance = own(balances);
  const lines: BookLine[] = [];
  for (const posted of days.toReversed()) {
    const isPassed = posted.day > to || (after !== null && posted.day >= after);
    if (isPassed || own(posted.in) + own(posted.out) === 0) {
      balance -= own(posted.in) - own(posted.out);
      continue;
    }
    if (lines.length >= limit)
      return { rows: await withNames(tables, lines), next: lines.at(-1)?.day ?? null };
    for (const entry of (await readEntries(tables, shop, posted, skipped)).reverse()) {
      const change = sumBy(accounts, (account) => changeIn(account, entry.postings));
      if (change !== 0) lines.push({ ...entry, change, balance });
      balance -= change;
    }
  }
  return { rows: await withNames(tables, lines), next: null };
}

export interface ListedAccount {
  account: MoneyAccount;
  balance: Minor;
  /** The account's row in `funds`, if the shop has added or renamed the account. */
  fund: Rows['funds'] | undefined;
}

/** Each till's drawer, the bank account, the accounts that the shop has added, and any other that has held money. */
export async function listMoneyAccounts(tables: BookTables, shop: Shop): Promise<ListedAccount[]> {
  const [balances, tills, funds] = await Promise.all([
    readBalances(tables, shop),
    tables.tills.toArray(),
    tables.funds.toArray(),
  ]);
  const accounts = new Set<MoneyAccount>([
    ...tills.filter(({ heir }) => !heir).map((till) => `drawer:${drawerOf(till)}` as const),
    BANK_ACCOUNT,
    ...funds.map(({ id }) => `fund:${id}` as const),
    ...[...balances.keys()].filter(isMoneyAccount),
  ]);
  return [...accounts].map((account) => ({
    account,
    balance: balances.get(account) ?? 0,
    fund: funds.find(({ id }) => account === `fund:${id}`),
  }));
}

export async function reversalOf(tables: BookTables, slipId: string): Promise<Rows['slips'] | null> {
  return (await allIn(tables.slips, lists.ofSubject(slipId)))[0] ?? null;
}
