import { type Page, type Query, type Summary, findPage } from '@shared/search/summary';
import type { Books } from '../db/books';
import { tableOf } from '../db/rows';
import type { Rows } from '../db/schema';
import type { Summaries } from '../db/summaries';
import type { SummaryList } from '../db/summaryCache';

/** An answer that comes at once when it is in memory, so that a screen can show it in the same frame. */
export type MaybePromise<Value> = Value | Promise<Value>;

export function andThen<Value extends object, Result>(
  soon: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> {
  // Not `instanceof`, since Dexie replaces the global `Promise` while a live query runs.
  return 'then' in soon ? soon.then(next) : next(soon);
}

export function summariesOf<Name extends keyof Summaries>(
  { summaries }: Books,
  table: Name,
): MaybePromise<SummaryList<Summaries[Name]>> {
  return summaries.loaded(table) ?? summaries.load(table);
}

type Searched = Exclude<keyof Summaries, 'stock'>;

/** The rows of a page of summaries. Those that the summaries do not carry are read from the database. */
export function rowsOf<Name extends Searched>(
  { db }: Books,
  table: Name,
  { rows: summaries, next }: Page<Summary & { row?: unknown }>,
): MaybePromise<Page<Rows[Name]>> {
  if (summaries.every(({ row }) => row)) return { rows: summaries.map(({ row }) => row as Rows[Name]), next };
  const read = async (): Promise<Page<Rows[Name]>> => {
    const rows = await tableOf(db, table).bulkGet(summaries.map(({ id }) => id));
    return { rows: rows.filter((row) => row !== undefined), next };
  };
  return read();
}

export function searchTable<Name extends Searched>(
  books: Books,
  table: Name,
  query: Query<Summaries[Name]>,
): MaybePromise<Page<Rows[Name]>> {
  return andThen(summariesOf(books, table), ({ all }) => rowsOf(books, table, findPage(all, query)));
}

/** Maps a long list a slice at a time, and lets the screen draw and take keys in between. */
export async function mapInSlices<Item, Result>(
  items: readonly Item[],
  work: (slice: Item[]) => Result[] | Promise<Result[]>,
  size = 1000,
): Promise<Result[]> {
  const results: Result[][] = [];
  for (let from = 0; from < items.length; from += size) {
    if (from > 0) await new Promise((resolve) => setTimeout(resolve));
    results.push(await work(items.slice(from, from + size)));
  }
  return results.flat();
}
