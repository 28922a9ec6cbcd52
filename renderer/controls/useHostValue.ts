import { useCallback, useEffect, useState } from 'react';
import { notifyError } from './notify';

/** Reads a value from the host on mount, and again on `reload`. Memoise `read`. */
export function useHostValue<Value>(read: () => Promise<Value>): {
  value: Value | undefined;
  reload: () => void;
} {
  const [value, setValue] = useState<Value>();
  const reload = useCallback((): void => void read().then(setValue, notifyError), [read]);
  useEffect(reload, [reload]);
  return { value, reload };
}
