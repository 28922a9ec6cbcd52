import { join } from 'node:path';
import { EMPTY_DIRECTORY, directorySchema } from '@shared/addresses/directory';
import type { HostServices } from '@shared/host/contract';
import { preferencesSchema } from '@shared/host/preferences';
import { LocalApi } from '../api/LocalApi';
import { type Dialogs, backupServices } from '../backups/services';
import { Shelf } from '../folder/book';
import { readJsonObject, writeWhole } from '../folder/files';
import { Log } from '../folder/log';
import { type Cipher, Secrets } from '../folder/secrets';
import { Hub, hubServices } from '../hub/Hub';
import { type OnlineOptions, onlineOptionsFromEnvironment } from '../online/reach';
import { onlineServices } from '../online/services';
import { HostEvents } from './events';
import { HostFault } from './fault';

/** What only a desktop shell can do. In browser mode the browser's own dialogs do it. */
export type DesktopServices = Pick<HostServices, 'listPrinters' | 'print' | 'saveFile'> & {
  cipher?: Cipher;
  dialogs?: Dialogs;
};

function needsDesktop(): never {
  throw new Error('Only the desktop app does this through the host');
}

/** The services that the window calls, and the parts that a shell connects to the outside. */
export interface RunningHost {
  services: HostServices;
  events: HostEvents;
  api: LocalApi;
  log: Log;
}

function journalServices(
  shelf: Shelf,
  hub: Hub,
): Pick<
  HostServices,
  | 'openJournal'
  | 'readHeads'
  | 'readJournal'
  | 'appendJournal'
  | 'setAside'
  | 'listSetAside'
  | 'dismissSetAside'
  | 'resetDemo'
> {
  return {
    openJournal: ({ book }) => {
      if (book === 'shop') hub.prepare();
      // The hub may be writing to the folder that is open, and has kept it current.
      const { own, succession } = book === 'shop' && hub.isJoined ? shelf.get(book) : shelf.reopen(book);
      if (book === 'shop') hub.wake();
      return { till: own.till, head: own.head, succession };
    },
    readHeads: ({ book }) => shelf.get(book).heads,
    readJournal: ({ book, after, till }) =>
      (till ? shelf.get(book).chain(till) : shelf.get(book).own).read(after),
    appendJournal: ({ book, line }) => {
      if (book === 'shop' && hub.isStopped) throw new HostFault('tillStopped');
      shelf.get(book).own.append(line);
      if (book === 'shop') hub.wake();
    },
    setAside: ({ book, lines }) =>
      shelf.get(book).own.setAside.keep(lines.map((line) => `${line}\n`).join('')),
    listSetAside: ({ book }) => shelf.get(book).own.setAside.list(),
    dismissSetAside: ({ book }) => shelf.get(book).own.setAside.dismiss(),
    resetDemo: () => shelf.removeDemo(),
  };
}

export function startHost(
  dataFolder: string,
  desktop?: DesktopServices,
  online: OnlineOptions = onlineOptionsFromEnvironment(),
): RunningHost {
  const [preferencesFile, wardsFile] = [join(dataFolder, 'preferences.json'), join(dataFolder, 'wards.json')];
  const shelf = new Shelf(dataFolder);
  const secrets = new Secrets(dataFolder, desktop?.cipher);
  const events = new HostEvents();
  const hub = new Hub(shelf, secrets, events);
  const api = new LocalApi(dataFolder, events);
  const log = new Log(dataFolder);

  const services: HostServices = {
    about: () => ({ shell: desktop ? 'electron' : 'browser', dataFolder }),
    log: ({ event, name, stack }) => log.write(event, name, stack),
    readPreferences: () => preferencesSchema.parse(readJsonObject(preferencesFile)),
    writePreferences: (preferences) => writeWhole(preferencesFile, JSON.stringify(preferences, null, 2)),
    readWards: () => directorySchema.safeParse(readJsonObject(wardsFile)).data ?? EMPTY_DIRECTORY,
    writeWards: (directory) => writeWhole(wardsFile, JSON.stringify(directory)),
    printRaster: async ({ address, pages, openDrawer }) => {
      const { printRaster } = await import('../printing/printRaster');
      const [host = '', port = 9100] = address.split(':');
      const drawn = pages.map(({ base64, ...size }) => ({ ...size, bits: Buffer.from(base64, 'base64') }));
      await printRaster({ host, port: Number(port), pages: drawn, cut: true, openDrawer });
    },
    readApi: () => ({ isOn: api.tokens.isOn, port: api.port, tokens: api.tokens.list() }),
    makeApiToken: async (token) => {
      const secret = api.tokens.make(token);
      // A port that is taken shows on the settings page.
      await api.listenIfOn().catch(() => undefined);
      return secret;
    },
    revokeApiToken: ({ id }) => api.tokens.revoke(id),
    answerApi: ({ id, answer }) => api.answer(id, answer),
    ...journalServices(shelf, hub),
    ...backupServices(shelf, () => hub.isJoined, desktop?.dialogs),
    ...hubServices(hub),
    ...onlineServices(secrets, online),
    ...(desktop ?? { listPrinters: () => [], print: needsDesktop, saveFile: needsDesktop }),
  };
  return { services, events, api, log };
}
