import { useCallback, useEffect, useState } from 'react';
import { notifyError } from './notify';

/** Something that the host knows, read at first and again on `reload`. Memoise `read`. */
export function useHostValue<Value>(read: () => Promise<Value>): {
  value: Value | undefined;
  reload: () => void;
} {
  const [value, setValue] = useState<Value>();
  const reload = useCallback((): void => void read().then(setValue, notifyError), [read]);
  useEffect(reload, [reload]);
  return { value, reload };
}
