import type { HubStatus } from '@shared/host/hub';
import { type Till, tillName } from '@shared/shop/shop';
import { useEffect, useState } from 'react';
import { onHostEvent } from '../../host/events';
import { host } from '../../host/host';

/** How this computer stands with the hub. With `everyMs` it is read again, for figures that send no event. */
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

/** A till for each prefix, since a restored till carries its prefix on under a new id. */
export function tillChoices(tills: readonly Till[]): { value: string; label: string }[] {
  return [...new Map(tills.map((till) => [till.prefix, tillName(till)]))].map(([value, label]) => ({
    value,
    label,
  }));
}
