import type { Collection, Table } from 'dexie';
import { keyIn } from '../db/indexes';
import type { Stored } from '../db/schema';

export const LAST = '\uffff';

/** Up to this many rows are read whole and sorted in memory; more are walked in index order. */
export const FEW = 500;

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
  /** For a screen that asks for more by itself: matches that lie far apart come as they are found. */
  mayBeShort?: boolean;
}

export type Paging = Pick<Reading<unknown>, 'after' | 'limit' | 'mayBeShort'>;

export type Indexed<Row> = Table<Stored<Row>, string>;

/** A row takes about as long to read as this many keys. */
const KEYS_PER_ROW = 6;
const KEYS_PER_PAGE = 500;

/** Whether so many keys have been read that a screen should see the rows found so far. */
export function isLongEnough(
  rows: readonly unknown[],
  keys: number,
  { mayBeShort = false }: Paging,
): boolean {
  return mayBeShort && rows.length > 0 && keys >= KEYS_PER_PAGE;
}

export function pageOf<Row>(rows: Stored<Row>[], { list, limit }: Reading<Row>): Page<Row> {
  const last = rows[limit - 1];
  return {
    rows: rows.slice(0, limit),
    next: last && rows.length > limit ? (keyIn(last, list) ?? null) : null,
  };
}

/** The keys of a list that come after a cursor, in the order of reading. */
export function restOf<Row>(
  table: Indexed<Row>,
  reading: Reading<Row>,
  cursor: string | null,
): Collection<Stored<Row>, string> {
  const { list, from = '', to = '', descending = false } = reading;
  const lower = !descending && cursor ? cursor : list + from;
  const upper = descending && cursor ? cursor : list + to + LAST;
  const range = table.where('index').between(lower, upper, false, false);
  return descending ? range.reverse() : range;
}

/** Reads one page of a list by key, so that a late page costs the same as the first. */
export async function readList<Row>(table: Indexed<Row>, reading: Reading<Row>): Promise<Page<Row>> {
  const { list, keep, limit } = reading;
  const rows: Stored<Row>[] = [];
  let cursor = reading.after;
  for (let size = limit + 1, read = 0; rows.length <= limit; size = Math.max(size, Math.min(size * 2, FEW))) {
    const batch = await restOf(table, reading, cursor).limit(size).toArray();
    rows.push(...(keep ? batch.filter(keep) : batch));
    const last = batch.at(-1);
    if (!last || batch.length < size) break;
    cursor = keyIn(last, list) ?? null;
    read += size * KEYS_PER_ROW;
    if (rows.length <= limit && isLongEnough(rows, read, reading)) return { rows, next: cursor };
  }
  return pageOf(rows, reading);
}

/** The same page, of rows that are too many to read and too thinly spread to walk to. Only the list's keys are walked. */
export async function readSifted<Row>(
  table: Indexed<Row>,
  ids: ReadonlySet<string>,
  reading: Reading<Row>,
): Promise<Page<Row>> {
  const { list, keep, limit } = reading;
  const rows: Stored<Row>[] = [];
  let cursor = reading.after;
  for (let size = FEW; ; size = Math.min(size * 2, 4 * FEW)) {
    const stretch = await restOf(table, reading, cursor).limit(size).primaryKeys();
    const hits = stretch.filter((id) => ids.has(id));
    while (hits.length > 0 && rows.length <= limit) {
      const read = await table.bulkGet(hits.splice(0, limit + 1));
      rows.push(...read.filter((row) => row !== undefined).filter((row) => keep?.(row) ?? true));
    }
    if (rows.length > limit || stretch.length < size) return pageOf(rows, reading);
    cursor = keyIn((await table.get(stretch.at(-1) ?? '')) ?? {}, list) ?? null;
    if (isLongEnough(rows, size + ids.size, reading)) return { rows, next: cursor };
  }
}

/** The same page, from a few rows that another index has already picked out. */
export async function readAmong<Row>(
  table: Indexed<Row>,
  ids: readonly string[],
  reading: Reading<Row>,
): Promise<Page<Row>> {
  return pageAmong(await table.bulkGet([...new Set(ids)]), reading);
}

export function pageAmong<Row>(rows: readonly (Stored<Row> | undefined)[], reading: Reading<Row>): Page<Row> {
  const { list, descending = false, keep, after } = reading;
  const direction = descending ? -1 : 1;
  const compare = (a: string, b: string): number => (a < b ? -direction : a > b ? direction : 0);
  const keyed = rows.flatMap((row) => {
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

/** A page with the rows put in that belong on it, but that the index lacks. */
export function pageWith<Row extends { id: string }>(
  { rows, next }: Page<Row>,
  others: readonly Stored<Row>[],
  reading: Reading<Row>,
): Page<Row> {
  const isWithin = (key = ''): boolean => next === null || (reading.descending ? key >= next : key <= next);
  const lacking = others.filter(
    (other) => isWithin(keyIn(other, reading.list)) && rows.every(({ id }) => id !== other.id),
  );
  if (lacking.length === 0) return { rows, next };
  const page = pageAmong([...rows, ...lacking], reading);
  return { rows: page.rows, next: page.next ?? next };
}

export function idsIn<Row>(
  table: Indexed<Row>,
  lower: string,
  most: number,
  upper = lower,
): Promise<string[]> {
  return table
    .where('index')
    .between(lower, upper + LAST)
    .limit(most)
    .primaryKeys();
}

/** The ids in a run of keys, or null when there are more than a few. */
export async function fewIds<Row>(
  table: Indexed<Row>,
  lower: string,
  upper = lower,
): Promise<string[] | null> {
  const ids = await idsIn(table, lower, FEW + 1, upper);
  return ids.length > FEW ? null : ids;
}

/** The whole of a list that is known to be short. */
export function allIn<Row>(table: Indexed<Row>, list: string): Promise<Stored<Row>[]> {
  return table.where('index').startsWith(list).toArray();
}

export function firstWith<Row>(table: Indexed<Row>, key: string): Promise<Stored<Row> | undefined> {
  return table.where('index').equals(key).first();
}
