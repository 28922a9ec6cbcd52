import { z } from 'zod';
import { type Directory, directorySchema } from '../addresses/directory';
import type { Head } from '../journal/entry';
import { type OnlineReplies, connectionRequests, onlineRequests } from '../online/calls';
import { PRINTER_ADDRESS, type Preferences, bookSchema, preferencesSchema } from './preferences';

export const MAX_MESSAGE_BYTES = 64 * 1024 * 1024;

const nothing = z.object({});
const inBook = z.object({ book: bookSchema });
const lineSchema = z
  .string()
  .max(MAX_MESSAGE_BYTES)
  .refine((line) => !line.includes('\n'));
const millimetres = z.number().min(10).max(20_000);

/** Every message that the renderer may send. The host checks each against its schema. */
export const hostRequests = {
  about: nothing,
  readPreferences: nothing,
  writePreferences: preferencesSchema,
  openJournal: inBook,
  readJournal: inBook.extend({ after: z.number().int().min(0) }),
  appendJournal: inBook.extend({ line: lineSchema }),
  setAside: inBook.extend({ lines: z.array(lineSchema) }),
  listSetAside: inBook,
  dismissSetAside: inBook,
  resetDemo: nothing,
  readWards: nothing,
  writeWards: directorySchema,
  ...connectionRequests,
  ...onlineRequests,
  printRaster: z.object({
    address: z.string().regex(PRINTER_ADDRESS),
    pages: z.array(
      z.object({
        width: z.number().int().max(576),
        height: z.number().int().max(200_000),
        base64: z.base64(),
      }),
    ),
    openDrawer: z.boolean(),
  }),
  listPrinters: nothing,
  print: z.object({ printer: z.string().max(300), width: millimetres, height: millimetres }),
  saveFile: z.object({
    name: z.string().regex(/^[\w-][\w. -]{0,99}$/),
    base64: z.base64().max(MAX_MESSAGE_BYTES),
  }),
};

export interface HostReplies extends OnlineReplies {
  readWards: Directory;
  writeWards: void;
  printRaster: void;
  about: { shell: 'electron' | 'browser'; dataFolder: string };
  readPreferences: Preferences;
  writePreferences: void;
  openJournal: { till: string; head: Head };
  readJournal: string[];
  appendJournal: void;
  setAside: void;
  listSetAside: string[];
  dismissSetAside: void;
  resetDemo: void;
  listPrinters: { name: string; label: string }[];
  print: void;
  saveFile: { saved: boolean };
}

export type HostCall = keyof typeof hostRequests;
export type HostRequest<Call extends HostCall> = z.output<(typeof hostRequests)[Call]>;

export type HostServices = {
  [Call in HostCall]: (request: HostRequest<Call>) => HostReplies[Call] | Promise<HostReplies[Call]>;
};

export type HostErrorCode =
  | 'journalDamaged'
  | 'journalNewer'
  | 'journalConflict'
  | 'diskFull'
  | 'folderReadOnly'
  | 'unreachable'
  | 'badRequest'
  | 'unexpected';

export interface HostFailure {
  code: HostErrorCode;
  detail: string;
}

export type HostResponse = { ok: true; reply: unknown } | ({ ok: false } & HostFailure);

/** How a message reaches the host: IPC in Electron, HTTP in browser mode. */
export type Transport = (call: string, request: unknown) => Promise<HostResponse>;

export const HOST_CHANNEL = 'tillbook:host';
export const HOST_PATH = '/host';
export const KEY_HEADER = 'x-tillbook-key';
