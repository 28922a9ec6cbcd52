import { type Erasure, isListed } from '@shared/journal/erasure';
import { separate } from '@shared/journal/personal';
import { lists } from './indexes';
import { type RowWriter, tableOf } from './rows';
import type { BookTables, Rows, Stored, TableName } from './schema';
import { TABLES, isTableName } from './tables';

/** The rows of a table whose own id, order id or subject id is one of `ids`. */
export async function rowsAbout<Name extends TableName>(
  tables: BookTables,
  name: Name,
  ids: readonly string[],
): Promise<Stored<Rows[Name]>[]> {
  const table = tableOf(tables, name);
  const found = await Promise.all([
    table.bulkGet([...ids]),
    ...ids.flatMap((id) => [
      table.schema.idxByName.orderId ? table.where('orderId').equals(id).toArray() : [],
      TABLES[name].keys ? table.where('index').startsWith(lists.ofSubject(id)).toArray() : [],
    ]),
  ]);
  return [...new Map(found.flat().flatMap((row) => (row ? [[row.id, row] as const] : []))).values()];
}

/**
 * Applies an erasure to the stored rows. Each till does this locally, as it does for sums, so an erasure needs
 * no holds and its journal entry does not include the blanked rows.
 */
export async function eraseRows(tables: BookTables, writer: RowWriter, erasure: Erasure): Promise<void> {
  const { customers, subjects, fields } = erasure;
  await writer.remove('customers', customers);
  await writer.remove('cards', await tables.cards.where('customerId').anyOf(customers).primaryKeys());
  for (const table of Object.keys(fields).filter(isTableName)) {
    const rows = await rowsAbout(tables, table, [...customers, ...subjects]);
    const blanked = rows.flatMap(({ index: _index, ...row }) =>
      isListed(row, erasure) ? (separate(row as Rows[TableName], fields[table])?.blanked ?? []) : [],
    );
    if (blanked.length > 0) await writer.replace<TableName>(table, blanked);
  }
}
