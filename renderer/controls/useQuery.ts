import type { Books } from '../books/db/books';
import { type Rows, readAll, readRow } from '../books/queries/rows';
import { useSession } from './session';
import { useLiveQuery } from './useLiveQuery';

/** Runs a query on the open books, and again when they or an argument change. An argument must not be a new object at each render. */
export function useQuery<Args extends unknown[], Value>(
  query: (db: Books['db'], ...args: Args) => Promise<Value> | Value,
  ...args: Args
): Value | undefined {
  const { db } = useSession().books;
  return useLiveQuery(() => query(db, ...args), [db, ...args]);
}

export function useRow<Name extends keyof Rows>(
  table: Name,
  id: string | null | undefined,
): Rows[Name] | undefined {
  return useQuery(readRow<Name>, table, id);
}

export function useAll<Name extends keyof Rows>(table: Name): Rows[Name][] | undefined {
  return useQuery(readAll<Name>, table);
}
