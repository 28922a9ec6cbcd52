import type { EVENTS_CHANNEL, HOST_CHANNEL, HostEvent, Transport } from '@shared/host/contract';
import { contextBridge, ipcRenderer } from 'electron';

// A sandboxed preload cannot import shared chunks, so the channel names are repeated here. Their types keep
// them equal to the originals.
const channel: typeof HOST_CHANNEL = 'tillbook:host';

const eventsChannel: typeof EVENTS_CHANNEL = 'tillbook:events';

function listen(listener: (event: HostEvent) => void): void {
  ipcRenderer.on(eventsChannel, (_message, event: HostEvent) => listener(event));
  ipcRenderer.send(eventsChannel);
}

const transport: Transport = (call, request) => ipcRenderer.invoke(channel, call, request);

contextBridge.exposeInMainWorld('tillbookHost', transport);
contextBridge.exposeInMainWorld('tillbookEvents', listen);
