import type { Page, Paging } from '@shared/search/summary';
import type { Table } from 'dexie';
import type { Stored } from '../db/schema';

export type { Page, Paging };

/** Sorts after any text. */
export const LAST = '\uffff';

interface Reading<Row> extends Paging {
  /** The prefix of the list's keys, from `lists`. */
  list: string;
  descending?: boolean;
  keep?: (row: Row) => boolean;
}

type Indexed<Row> = Table<Stored<Row>, string>;

/** Reads one page of a work queue. The cursor is a key, so a late page costs the same as the first. */
export async function readList<Row>(
  table: Indexed<Row>,
  { list, descending = false, keep, after, limit }: Reading<Row>,
): Promise<Page<Row>> {
  const keyOf = (row?: Stored<Row>): string | null => row?.index?.find((key) => key.startsWith(list)) ?? null;
  const rows: Stored<Row>[] = [];
  let cursor = after;
  do {
    const range = descending
      ? table
          .where('index')
          .between(list, cursor ?? list + LAST, false, false)
          .reverse()
      : table.where('index').between(cursor ?? list, list + LAST, false, false);
    const batch = await range.limit(limit + 1).toArray();
    rows.push(...(keep ? batch.filter(keep) : batch));
    cursor = keyOf(batch[limit]);
  } while (cursor !== null && rows.length <= limit);
  return { rows: rows.slice(0, limit), next: rows.length > limit ? keyOf(rows[limit - 1]) : null };
}

/** The whole of a list that is known to be short. */
export function allIn<Row>(table: Indexed<Row>, list: string): Promise<Stored<Row>[]> {
  return table.where('index').startsWith(list).toArray();
}

export function firstWith<Row>(table: Indexed<Row>, key: string): Promise<Stored<Row> | undefined> {
  return table.where('index').equals(key).first();
}

/** Reads one page of a list. A page that is returned without a promise is shown in the same frame. */
export type Reader<Row> = (paging: Paging) => Page<Row> | Promise<Page<Row>>;

/** One page of a whole table, newest first. */
export async function readNewest<Row extends { id: string }>(
  table: Indexed<Row>,
  { after, limit }: Paging,
): Promise<Page<Row>> {
  const rows = await table
    .where(':id')
    .below(after ?? LAST)
    .reverse()
    .limit(limit + 1)
    .toArray();
  return { rows: rows.slice(0, limit), next: rows.length > limit ? (rows[limit - 1]?.id ?? null) : null };
}

export async function* pagesOf<Row>(read: Reader<Row>, limit: number): AsyncGenerator<Row[]> {
  for (let after: string | null = null; ;) {
    const { rows, next }: Page<Row> = await read({ after, limit });
    yield rows;
    if (next === null) return;
    after = next;
  }
}
