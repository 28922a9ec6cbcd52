import { codeKey, itemName } from '@shared/catalogue/product';
import { type Minor, sumBy } from '@shared/money/money';
import { type Account, type MoneyAccount, isMoneyAccount } from '@shared/postings/accounts';
import { changeIn } from '@shared/postings/slip';
import { Refusal } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import {
  type Classify,
  type Revenue,
  documentRevenue,
  gathered,
  pastOrderRevenue,
} from '@shared/tax/revenue';
import type { Taxpayer } from '@shared/tax/taxpayer';
import type { YearRevenue } from '@shared/tax/warnings';
import { type TaxPeriod, standingOf } from '@shared/tax/worksheet';
import { type Day, addDays, quarterStart } from '@shared/time/days';
import type { Books } from '../db/books';
import type { BookTables, TableName } from '../db/schema';
import { TABLE_NAMES } from '../db/tables';
import { allProducts } from './catalogue';
import {
  type Entry,
  NOT_MONEY,
  type NamedEntry,
  changesOver,
  readBalances,
  readEntries,
  readPostedDays,
  withNames,
} from './postings';
import { type DayRange, readByName, readSales } from './reports';

function allBut(...tables: TableName[]): TableName[] {
  return TABLE_NAMES.filter((table) => !tables.includes(table));
}

async function* entriesIn(
  tables: BookTables,
  shop: Shop,
  range: DayRange,
  skipped: readonly TableName[],
): AsyncGenerator<Entry[]> {
  for (const day of await readPostedDays(tables, shop, range))
    yield await readEntries(tables, shop, day, skipped);
}

async function classifier(books: Books): Promise<Classify> {
  const products = new Map(
    (await allProducts(books)).flatMap((product) =>
      product.variants.flatMap((variant) =>
        [codeKey(variant.sku), itemName({ product, variant })]
          .filter(Boolean)
          .map((key) => [key, product] as const),
      ),
    ),
  );
  return ({ sku, name }) => {
    const product = products.get(codeKey(sku)) ?? products.get(name);
    return { category: product?.category, productType: product?.kind };
  };
}

/** The revenue behind a range's postings of sales and returns. */
async function readRevenue(
  books: Books,
  shop: Shop,
  taxpayer: Taxpayer,
  range: DayRange,
): Promise<Revenue[]> {
  const classify = await classifier(books);
  const days: Revenue[][] = [];
  for await (const entries of entriesIn(books.db, shop, range, allBut('documents', 'pastOrders'))) {
    const parts = entries.flatMap(({ source: { table, row } }) =>
      table === 'documents'
        ? documentRevenue(taxpayer, row, classify)
        : table === 'pastOrders'
          ? pastOrderRevenue(taxpayer, row, classify)
          : [],
    );
    days.push(gathered(parts, ({ activity, hasCut, marketplace }) => [activity, hasCut, marketplace]));
  }
  return days.flat();
}

export async function readTaxPeriod(
  books: Books,
  shop: Shop,
  taxpayer: Taxpayer,
  { from, to }: DayRange,
): Promise<TaxPeriod> {
  if (from.slice(0, 4) !== to.slice(0, 4)) throw new Refusal('taxPeriod');
  const earlierDays = { from: `${from.slice(0, 4)}-01-01`, to: addDays(from, -1) };
  const isFirst = earlierDays.from === from;
  const channels = isFirst ? [] : [...(await readByName(books.db, shop.mode, 'channel', earlierDays))];
  const netOf = (isMarketplace: boolean): Minor =>
    sumBy(channels, ([name, { gross = 0, returns = 0 }]) =>
      ['shopee', 'tiktok'].includes(name) === isMarketplace ? gross - returns : 0,
    );
  const before = { own: netOf(false), marketplaces: netOf(true) };
  const revenue = await readRevenue(books, shop, taxpayer, { from, to });
  const earlierSum = before.own + before.marketplaces;
  const isCrossing =
    standingOf(taxpayer, to, earlierSum, earlierSum + sumBy(revenue, ({ amount }) => amount)) === 'crossing';
  const earlier =
    isCrossing && !isFirst && taxpayer.crossingBase === 'year'
      ? await readRevenue(books, shop, taxpayer, earlierDays)
      : [];
  return { to, revenue, before, earlier: earlier.filter(({ marketplace }) => !marketplace) };
}

export async function readYearRevenue(tables: BookTables, { mode }: Shop, today: Day): Promise<YearRevenue> {
  const year = Number(today.slice(0, 4));
  const net = async (from: Day, to: Day): Promise<Minor> => (await readSales(tables, mode, { from, to })).net;
  const [current, last, open] = await Promise.all([
    net(`${year}-01-01`, today),
    net(`${year - 1}-01-01`, `${year - 1}-12-31`),
    net(quarterStart(today), today),
  ]);
  return { current, last, closedQuarters: current - open };
}

export interface Costs {
  /** Each slip that booked an expense, and whether it was paid from a drawer. */
  expenses: { entry: NamedEntry; category: string; amount: Minor; isCash: boolean }[];
  /** What every other account gained, by day. */
  days: { day: Day; changes: ReadonlyMap<Account, Minor> }[];
}

export async function readCosts(tables: BookTables, shop: Shop, range: DayRange): Promise<Costs> {
  const expenses: Costs['expenses'] = [];
  for await (const entries of entriesIn(tables, shop, range, allBut('slips')))
    for (const entry of await withNames(tables, entries)) {
      const { table, row } = entry.source;
      if (table === 'slips' && row.to.startsWith('expense:'))
        expenses.push({
          entry,
          category: row.to.slice('expense:'.length),
          amount: row.amount,
          isCash: row.from.startsWith('drawer:'),
        });
    }
  const days = (await readPostedDays(tables, shop, range)).map((posted) => ({
    day: posted.day,
    changes: changesOver([posted]),
  }));
  return { expenses, days };
}

export interface MoneyBook {
  account: MoneyAccount;
  opening: Minor;
  /** Customers' payments and refunds, which have no `entry`, are added up by day. */
  lines: { day: Day; change: Minor; entry: NamedEntry | null }[];
}

/** Each drawer, and then each other account that holds money. */
export async function readMoneyBooks(tables: BookTables, shop: Shop, range: DayRange): Promise<MoneyBook[]> {
  const [balances, since] = await Promise.all([
    readBalances(tables, shop),
    readPostedDays(tables, shop, { from: range.from, to: '9999-12-31' }).then(changesOver),
  ]);
  const books = [...new Set([...balances.keys(), ...since.keys()])]
    .filter(isMoneyAccount)
    .sort()
    .map((account): MoneyBook => ({
      account,
      opening: (balances.get(account) ?? 0) - (since.get(account) ?? 0),
      lines: [],
    }));
  for await (const entries of entriesIn(tables, shop, range, NOT_MONEY)) {
    const isSale = ({ source }: Entry): boolean =>
      source.table === 'pastOrders' || (source.table === 'transactions' && !source.row.meta.slip);
    const [sales, others] = [
      entries.filter(isSale),
      await withNames(
        tables,
        entries.filter((entry) => !isSale(entry)),
      ),
    ];
    for (const { account, lines } of books) {
      const changes = sales.map(({ postings }) => changeIn(account, postings));
      const sums = [Math.max, Math.min].map((side) => sumBy(changes, (change) => side(0, change)));
      const all = [
        ...sums.map((change) => ({ day: entries[0]?.day ?? '', change, entry: null })),
        ...others.map((entry) => ({ day: entry.day, change: changeIn(account, entry.postings), entry })),
      ];
      lines.push(...all.filter(({ change }) => change !== 0));
    }
  }
  return books.filter(({ opening, lines }) => opening !== 0 || lines.length > 0);
}
