import { useStore } from 'zustand';
import { useSession } from './session';
import { useLiveQuery } from './useLiveQuery';

/** A live query that reads the summaries in memory. Dexie cannot watch those, so it runs again after each command. */
export function useSearchQuery<Value>(
  read: () => Promise<Value> | Value,
  dependencies: unknown[],
): Value | undefined {
  const sequence = useStore(useSession().books.state, (state) => state.sequence);
  return useLiveQuery(read, [...dependencies, sequence]);
}
