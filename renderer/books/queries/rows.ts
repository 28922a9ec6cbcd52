import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import { tableOf } from '../db/rows';
import type { BookTables, Rows, TableName } from '../db/schema';

export type { Rows };

/** The row with this id. Undefined when there is none, or when no id is given. */
export async function readRow<Name extends TableName>(
  tables: BookTables,
  table: Name,
  id: string | null | undefined,
): Promise<Rows[Name] | undefined> {
  return id ? tableOf(tables, table).get(id) : undefined;
}

/** The rows with these ids, in the same order. An id with no row is left out. */
export async function readRows<Name extends TableName>(
  tables: BookTables,
  table: Name,
  ids: string[],
): Promise<Rows[Name][]> {
  return (await tableOf(tables, table).bulkGet(ids)).filter((row) => row !== undefined);
}

/** Every row of a table that stays small, such as the tax classes or the staff. */
export function readAll<Name extends TableName>(tables: BookTables, table: Name): Promise<Rows[Name][]> {
  return tableOf(tables, table).toArray();
}

/** The shop's settings. It is refused before the shop is set up. */
export async function readShop(tables: BookTables): Promise<Shop> {
  return found(await tables.shop.get('shop'));
}
