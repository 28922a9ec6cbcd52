import { useEffect, useRef, useState } from 'react';
import { notifyError } from './notify';

/**
 * Runs a long query that yields to the UI as it goes. Memoise `read`. It runs again when `read` or `version` changes,
 * but never twice at once, so a burst of changes costs only one more run.
 */
export function useSlowQuery<Value>(
  read: () => Promise<Value>,
  version = 0,
): { value?: Value; isStale: boolean } {
  const [shown, setShown] = useState<{ read: unknown; version: number; value: Value }>();
  const queue = useRef<Promise<void>>(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    queue.current = queue.current
      .then(async () => (isWanted ? setShown({ read, version, value: await read() }) : undefined))
      .catch((error: unknown) => notifyError(error));
    return () => {
      isWanted = false;
    };
  }, [read, version]);
  return { value: shown?.value, isStale: shown?.read !== read || shown.version !== version };
}
