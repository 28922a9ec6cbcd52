import { Refusal } from '@shared/refusal';
import { type Till, activeTills } from '@shared/shop/shop';
import type { BookTables, Rows, TableName } from './schema';

/** The shop's bank transfers are held as one, so that only one till at a time takes them in and gives them out. */
export const BANK = 'bank';

/** What must be held to write a row. Every change to an order's other rows also writes the order. */
const SUBJECTS: { [Name in TableName]?: (row: Rows[Name]) => string | null } = {
  orders: ({ id }) => id,
  dueInvoices: ({ id }) => id,
  subscriptions: ({ id }) => id,
  codQuestions: ({ id }) => id,
  transfers: () => BANK,
  jobs: ({ subject, id }) => (subject.type === 'customer' ? id : subject.id),
  gatewayPayments: ({ subject, id }) => (subject.type === 'customer' ? id : subject.id),
};

export function subjectOf<Name extends TableName>(table: Name, row: Rows[Name]): string | null {
  return SUBJECTS[table]?.(row) ?? null;
}

/** The till that may change something: the one that made it, or was last handed it, or has taken that till's place. */
export async function holderOf(
  tables: BookTables,
  tills: readonly Till[],
  subjectId: string,
): Promise<Till | undefined> {
  const places = [
    tables.holds,
    tables.dueInvoices,
    tables.orders,
    tables.subscriptions,
    tables.codQuestions,
    tables.jobs,
    tables.gatewayPayments,
  ] as const;
  const rows = await Promise.all(places.map((table) => table.get(subjectId)));
  const named = (id: string | undefined): Till | undefined => tills.find((till) => till.id === id);
  let holder =
    named(rows.find(Boolean)?.till) ??
    (subjectId === BANK ? tills.find(({ isJoiner }) => !isJoiner) : undefined);
  for (let steps = 0; holder?.heir && steps < tills.length; steps += 1) holder = named(holder.heir);
  return holder;
}

/** For work that the till does by itself, and will try again. */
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
