import type { HubStatus } from '@shared/host/hub';
import { type Till, tillName } from '@shared/shop/shop';
import { useEffect, useState } from 'react';
import { onHostEvent } from '../../host/events';
import { host } from '../../host/host';

/** This computer's hub status. With `everyMs` it is also polled, for figures that change without an event. */
export function useHubStatus(everyMs?: number): HubStatus | undefined {
  const [status, setStatus] = useState<HubStatus>();
  useEffect(() => {
    const read = (): void => void host('readHub', {}).then(setStatus, () => undefined);
    const timer = everyMs ? setInterval(read, everyMs) : undefined;
    const stop = onHostEvent((event) => event.type === 'hub' && setStatus(event.status));
    read();
    return () => {
      clearInterval(timer);
      stop();
    };
  }, [everyMs]);
  return status;
}

/** One option for each prefix, because a restored till keeps its prefix but gets a new id. */
export function tillChoices(tills: readonly Till[]): { value: string; label: string }[] {
  return [...new Map(tills.map((till) => [till.prefix, tillName(till)]))].map(([value, label]) => ({
    value,
    label,
  }));
}
