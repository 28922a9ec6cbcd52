import type { Customer } from '@shared/customers/customer';
import { withCounts } from '../../books/queries/customers';
import type { Counts } from '../../books/queries/tallies';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';

/** The order counts and balances of the listed customers, by id. They load after the names, which come from memory. */
export function useCounts(customers: readonly Customer[] | undefined): ReadonlyMap<string, Counts> {
  const { books, shop } = useSession();
  const counted = useLiveQuery(
    () => withCounts(books.db, shop.mode, customers ?? []),
    [books, shop.mode, customers],
  );
  return new Map(counted?.map(({ id, counts }) => [id, counts]));
}
