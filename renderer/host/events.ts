import { EVENTS_PATH, type HostEvent } from '@shared/host/contract';

const handlers = new Set<(event: HostEvent) => void>();
let isListening = false;

function tell(event: HostEvent): void {
  for (const handler of handlers) handler(event);
}

/** Only the window that has the books open may call this. The first call tells the host that a window is listening. */
export function onHostEvent(handler: (event: HostEvent) => void): () => void {
  handlers.add(handler);
  if (!isListening && window.tillbookEvents) window.tillbookEvents(tell);
  else if (!isListening)
    new EventSource(`${EVENTS_PATH}${location.search}`).addEventListener(
      'message',
      ({ data }: MessageEvent<string>) => tell(JSON.parse(data) as HostEvent),
    );
  isListening = true;
  return () => void handlers.delete(handler);
}
