import type { Table } from 'dexie';
import { keyIn } from '../db/indexes';
import type { Stored } from '../db/schema';

export const LAST = '\uffff';

/** Up to this many rows are read whole and sorted in memory; more are walked in index order. */
export const FEW = 500;

const FILTERED_BATCH = 200;

export interface Page<Row> {
  rows: Row[];
  /** The key to read on from, or null at the end. */
  next: string | null;
}

export interface Reading<Row> {
  /** The list whose order the rows come in. */
  list: string;
  /** Bounds within the list, both inclusive as prefixes. */
  from?: string;
  to?: string;
  descending?: boolean;
  keep?: (row: Stored<Row>) => boolean;
  after: string | null;
  limit: number;
}

export type Paging = Pick<Reading<unknown>, 'after' | 'limit'>;

export type Indexed<Row> = Table<Stored<Row>, string>;

export function pageOf<Row>(rows: Stored<Row>[], { list, limit }: Reading<Row>): Page<Row> {
  const last = rows[limit - 1];
  return {
    rows: rows.slice(0, limit),
    next: last && rows.length > limit ? (keyIn(last, list) ?? null) : null,
  };
}

/** Reads one page of a list by key, so that a late page costs the same as the first. */
export async function readList<Row>(table: Indexed<Row>, reading: Reading<Row>): Promise<Page<Row>> {
  const { list, from = '', to = '', descending = false, keep, limit } = reading;
  const batchSize = keep ? Math.max(limit + 1, FILTERED_BATCH) : limit + 1;
  const rows: Stored<Row>[] = [];
  let cursor = reading.after;
  while (rows.length <= limit) {
    const lower = !descending && cursor ? cursor : list + from;
    const upper = descending && cursor ? cursor : list + to + LAST;
    const range = table.where('index').between(lower, upper, false, false);
    const batch = await (descending ? range.reverse() : range).limit(batchSize).toArray();
    rows.push(...(keep ? batch.filter(keep) : batch));
    const last = batch.at(-1);
    if (!last || batch.length < batchSize) break;
    cursor = keyIn(last, list) ?? null;
  }
  return pageOf(rows, reading);
}

/** The same page, from a few rows that another index has already picked out. */
export async function readAmong<Row>(
  table: Indexed<Row>,
  ids: readonly string[],
  reading: Reading<Row>,
): Promise<Page<Row>> {
  const { list, descending = false, keep, after } = reading;
  const direction = descending ? -1 : 1;
  const compare = (a: string, b: string): number => (a < b ? -direction : a > b ? direction : 0);
  const keyed = (await table.bulkGet([...new Set(ids)])).flatMap((row) => {
    const key = row && keyIn(row, list);
    return row && key && (!keep || keep(row)) && (after === null || compare(key, after) > 0)
      ? [{ row, key }]
      : [];
  });
  return pageOf(
    keyed.toSorted((a, b) => compare(a.key, b.key)).map(({ row }) => row),
    reading,
  );
}

/** The ids in a run of keys, or null when there are more than a few. */
export async function fewIds<Row>(
  table: Indexed<Row>,
  lower: string,
  upper = lower,
): Promise<string[] | null> {
  const ids = await table
    .where('index')
    .between(lower, upper + LAST)
    .limit(FEW + 1)
    .primaryKeys();
  return ids.length > FEW ? null : ids;
}

/** The whole of a list that is known to be short. */
export function allIn<Row>(table: Indexed<Row>, list: string): Promise<Stored<Row>[]> {
  return table.where('index').startsWith(list).toArray();
}

export function firstWith<Row>(table: Indexed<Row>, key: string): Promise<Stored<Row> | undefined> {
  return table.where('index').equals(key).first();
}
