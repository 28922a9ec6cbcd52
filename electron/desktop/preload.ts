import type { HOST_CHANNEL, Transport } from '@shared/host/contract';
import { contextBridge, ipcRenderer } from 'electron';

// A sandboxed preload cannot load shared chunks, so the name is repeated here and held equal by its type.
const channel: typeof HOST_CHANNEL = 'tillbook:host';

const transport: Transport = (call, request) => ipcRenderer.invoke(channel, call, request);

contextBridge.exposeInMainWorld('tillbookHost', transport);
