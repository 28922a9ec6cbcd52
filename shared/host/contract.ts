import { z } from 'zod';
import { type Directory, directorySchema } from '../addresses/directory';
import { API_SCOPES, type ApiCall, type ApiToken, apiAnswerSchema } from '../api/relay';
import type { PageCall } from '../customers/link';
import { requiredText } from '../input';
import type { Head } from '../journal/entry';
import { type OnlineReplies, connectionRequests, onlineRequests } from '../online/calls';
import { type AboutReplies, type UpdateStatus, aboutRequests } from './about';
import { type BackupReplies, type Succession, backupRequests } from './backups';
import { type HubReplies, type HubStatus, hubRequests } from './hub';
import { PRINTER_ADDRESS, type Preferences, bookSchema, preferencesSchema } from './preferences';
import { type StorageReplies, storageRequests } from './storage';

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
  ...aboutRequests,
  readPreferences: nothing,
  writePreferences: preferencesSchema,
  openJournal: inBook,
  readHeads: inBook,
  /** With no till named, this till's own journal. */
  readJournal: inBook.extend({ after: z.number().int().min(0), till: z.string().optional() }),
  log: z.object({
    event: z.enum(['screen', 'window', 'start']),
    name: z.string().max(100),
    stack: z.string().max(20_000),
  }),
  readApi: nothing,
  makeApiToken: z.object({ name: requiredText(60), scope: z.enum(API_SCOPES) }),
  revokeApiToken: z.object({ id: z.string() }),
  answerApi: z.object({ id: z.string(), answer: apiAnswerSchema }),
  /** The ids of the links that open a customer's page. With none, the page is off. */
  serveCustomerPage: z.object({ linkIds: z.array(z.string().length(32)) }),
  ...backupRequests,
  ...hubRequests,
  ...storageRequests,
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
    to: z.union([
      z.object({ address: z.string().regex(PRINTER_ADDRESS) }),
      z.object({ queue: z.string().min(1).max(300) }),
    ]),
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

export interface HostReplies extends AboutReplies, OnlineReplies, BackupReplies, HubReplies, StorageReplies {
  readHeads: Record<string, Head>;
  log: void;
  readApi: { isOn: boolean; port: number | null; tokens: ApiToken[] };
  makeApiToken: string;
  revokeApiToken: void;
  answerApi: void;
  /** `isMoved` says that the usual port was taken. */
  serveCustomerPage: { port: number | null; isMoved: boolean };
  readWards: Directory;
  writeWards: void;
  printRaster: void;
  readPreferences: Preferences;
  writePreferences: void;
  openJournal: { till: string; head: Head; succession: Succession | null };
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
  | 'journalIncomplete'
  | 'checkpointDamaged'
  | 'diskFull'
  | 'folderReadOnly'
  | 'fileHeld'
  | 'unreachable'
  | 'badRequest'
  | 'notABackup'
  | 'backupDamaged'
  | 'backupNewer'
  | 'backupNeedsFolder'
  | 'noBackupInFolder'
  | 'needsPassphrase'
  | 'wrongPassphrase'
  | 'noFolder'
  | 'folderInside'
  | 'restoreOnHub'
  | 'hubAddress'
  | 'hubUnreachable'
  | 'hubLocked'
  | 'hubNewer'
  | 'hubEmpty'
  | 'hubOtherShop'
  | 'tillClosed'
  | 'tillStopped'
  | 'updateDuringSale'
  | 'unexpected';

export interface HostFailure {
  code: HostErrorCode;
  detail: string;
}

export type HostResponse = { ok: true; reply: unknown } | ({ ok: false } & HostFailure);

/** How a message reaches the host: IPC in Electron, HTTP in browser mode. */
export type Transport = (call: string, request: unknown) => Promise<HostResponse>;

export const HOST_CHANNEL = 'tillbook:host';
/** Events that the host pushes to the window. */
export type HostEvent =
  | { type: 'api'; call: ApiCall }
  | { type: 'page'; call: PageCall }
  /** Other tills' entries have reached the data folder. */
  | { type: 'entries' }
  /** A till that is joining a shop has fetched its checkpoint, and can open the books from that. */
  | { type: 'checkpoint' }
  | { type: 'hold'; subjectId: string; asker: string }
  | { type: 'hub'; status: HubStatus }
  | { type: 'update'; status: UpdateStatus }
  /** About was chosen in the desktop app's menu. */
  | { type: 'about' };

export const EVENTS_CHANNEL = 'tillbook:events';
export const EVENTS_PATH = '/events';
export const HOST_PATH = '/host';
export const KEY_HEADER = 'x-tillbook-key';
