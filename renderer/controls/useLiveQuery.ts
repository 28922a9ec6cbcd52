import { isSameValue } from '@shared/verify/checks';
// oxlint-disable-next-line no-restricted-imports
import { useLiveQuery as useSubscription } from 'dexie-react-hooks';
import { useContext, useState } from 'react';
import { create } from 'zustand';
import { afterEachWrite } from '../books/queries/changes';
import { SessionContext } from './session';

const WRITES_PER_SUBSCRIPTION = 100;

const useWrites = create(() => 0);
afterEachWrite(() => useWrites.setState((writes) => writes + 1));

/**
 * Dexie's live query remembers every key written since it last ran, so a query that sales never trigger would use more
 * memory all day. This wrapper resubscribes periodically, and keeps the previous value if the result is unchanged.
 */
export function useLiveQuery<Value>(
  read: () => Promise<Value> | Value,
  dependencies: unknown[],
): Value | undefined {
  const turn = useWrites((writes) => Math.floor(writes / WRITES_PER_SUBSCRIPTION));
  const books = useContext(SessionContext)?.books;
  const latest = useSubscription(async () => {
    // Wait for the running command. Reading now would delay its journal write and show unconfirmed rows.
    // Dexie loses track of a query that awaits a promise from outside it, unless `Promise.resolve` wraps that.
    if (books?.running) await Promise.resolve(books.running);
    return { turn, value: await (books ? books.backfill.whenComplete(read) : read()) };
  }, [...dependencies, turn]);
  const [shown, setShown] = useState({ latest, value: latest?.value });
  if (latest === shown.latest) return shown.value;
  const isUnchanged = latest?.turn !== shown.latest?.turn && isSameValue(latest?.value, shown.value);
  const value = isUnchanged ? shown.value : latest?.value;
  setShown({ latest, value });
  return value;
}
