import { Refusal } from '@shared/refusal';
import { type Till, activeTills } from '@shared/shop/shop';
import { BANK } from './moneyTables';
import { tableOf } from './rows';
import type { BookTables, Rows, TableName } from './schema';
import { TABLES, TABLE_NAMES } from './tables';

/** Where to look for a subject's holder, in order. A due invoice comes first, since its order gets the same id. */
const PLACES = new Set<TableName>([
  'holds',
  'dueInvoices',
  ...TABLE_NAMES.filter((table) => typeof TABLES[table].sharing === 'object'),
]);

const SHOP_WIDE = 'shop|';

/** The hold id for something that has no row in a held table. The till that set up the shop holds it until another asks. */
export function shopWide(id: string): string {
  return SHOP_WIDE + id;
}

/** One till at a time imports marketplace orders. Two disconnected tills would each deduct the same goods from stock. */
export const MARKETPLACES = `${SHOP_WIDE}marketplaces`;

/** The id of the subject that a till must hold to write this row, or null if the table needs no hold. */
export function subjectOf<Name extends TableName>(table: Name, row: Rows[Name]): string | null {
  const { sharing } = TABLES[table];
  return typeof sharing === 'object' ? sharing.hold(row) : null;
}

/** The till that holds a subject: its creator or the last till it was handed to, or the till that has replaced that one. */
export async function holderOf(
  tables: BookTables,
  tills: readonly Till[],
  subjectId: string,
): Promise<Till | undefined> {
  const rows = await Promise.all([...PLACES].map((table) => tableOf(tables, table).get(subjectId)));
  const first = rows.find(Boolean);
  const named = (id: string | undefined): Till | undefined => tills.find((till) => till.id === id);
  let holder =
    named(first && 'till' in first ? first.till : undefined) ??
    (subjectId === BANK || subjectId.startsWith(SHOP_WIDE)
      ? tills.find(({ isJoiner }) => !isJoiner)
      : undefined);
  for (let steps = 0; holder?.heir && steps < tills.length; steps += 1) holder = named(holder.heir);
  return holder;
}

/**
 * A `catch` handler for background work. It ignores the refusal that another till holds the subject, and rethrows
 * any other error.
 */
export function unlessHeldElsewhere(error: unknown): void {
  if (!(error instanceof Refusal && error.code === 'heldElsewhere')) throw error;
}

/** Those of the rows that this till holds. With one till, that is all of them. */
export async function heldHere<Row>(
  tables: BookTables,
  till: string,
  rows: readonly Row[],
  subjectId: (row: Row) => string,
): Promise<Row[]> {
  const tills = rows.length > 0 ? await tables.tills.toArray() : [];
  if (activeTills(tills).length < 2) return [...rows];
  const holders = await Promise.all(rows.map((row) => holderOf(tables, tills, subjectId(row))));
  return rows.filter((_row, index) => (holders[index]?.id ?? till) === till);
}
