import { join } from 'node:path';
import { EMPTY_DIRECTORY, directorySchema } from '@shared/addresses/directory';
import type { HostServices } from '@shared/host/contract';
import { type Preferences, preferencesSchema } from '@shared/host/preferences';
import { CustomerPage } from '../api/CustomerPage';
import { LocalApi } from '../api/LocalApi';
import { AutomaticBackups } from '../backups/automatic';
import { type Dialogs, backupServices } from '../backups/services';
import { DataFolder } from '../folder/dataFolder';
import { readJsonObject, writeAtomically } from '../folder/files';
import { Log } from '../folder/log';
import { type Cipher, Secrets } from '../folder/secrets';
import { Hub, hubServices } from '../hub/Hub';
import { type OnlineOptions, onlineOptionsFromEnvironment } from '../online/options';
import { onlineServices } from '../online/services';
import { listQueues } from '../printing/queue';
import { about, readLicences, supportReport } from './about';
import { HostEvents } from './events';
import { HostFault } from './fault';
import { storageServices } from './storage';
import { type Updater, Updates } from './updates';

/** Services that only the desktop app provides. Browser mode uses the browser's own dialogs instead. */
export type DesktopServices = Pick<HostServices, 'listPrinters' | 'print' | 'saveFile'> & {
  cipher?: Cipher;
  dialogs?: Dialogs;
  updater?: Updater;
  onPreferences?(preferences: Preferences): void;
};

function needsDesktop(): never {
  throw new Error('Only the desktop app does this through the host');
}

/** The services that the window calls, and the parts that the desktop app or browser mode connects to the outside. */
export interface RunningHost {
  services: HostServices;
  events: HostEvents;
  api: LocalApi;
  log: Log;
}

function journalServices(
  dataFolder: DataFolder,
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
      // A till on a hub does not reopen its folder: a sync may be writing to it, and has kept it up to date.
      const { own, succession } =
        book === 'shop' && hub.isJoined ? dataFolder.get(book) : dataFolder.reopen(book);
      if (book === 'shop') hub.requestSync();
      return { till: own.till, head: own.head, succession };
    },
    readHeads: ({ book }) => dataFolder.get(book).heads,
    readJournal: ({ book, after, till }) =>
      (till ? dataFolder.get(book).chain(till) : dataFolder.get(book).own).read(after),
    appendJournal: ({ book, line }) => {
      if (book === 'shop' && hub.isStopped) throw new HostFault('tillStopped');
      dataFolder.get(book).own.append(line);
      if (book === 'shop') hub.requestSync();
    },
    setAside: ({ book, lines }) =>
      dataFolder.get(book).own.setAside.keep(lines.map((line) => `${line}\n`).join('')),
    listSetAside: ({ book }) => dataFolder.get(book).own.setAside.list(),
    dismissSetAside: ({ book }) => dataFolder.get(book).own.setAside.dismiss(),
    resetDemo: () => dataFolder.removeDemo(),
  };
}

export function startHost(
  path: string,
  desktop?: DesktopServices,
  online: OnlineOptions = onlineOptionsFromEnvironment(),
): RunningHost {
  const [preferencesFile, wardsFile] = [join(path, 'preferences.json'), join(path, 'wards.json')];
  const dataFolder = new DataFolder(path);
  const secrets = new Secrets(path, desktop?.cipher);
  const events = new HostEvents();
  const hub = new Hub(dataFolder, secrets, events);
  const backups = new AutomaticBackups(dataFolder);
  const api = new LocalApi(path, events);
  const customerPage = new CustomerPage(events);
  const log = new Log(path);
  const readPreferences = (): Preferences => preferencesSchema.parse(readJsonObject(preferencesFile));
  const updates = new Updates(desktop?.updater, {
    isOptedIn: () => readPreferences().checksForUpdates,
    backUp: () => backups.make('migration'),
    entries: () => dataFolder.get('shop').own.head.sequence,
    tell: (status) => events.send({ type: 'update', status }),
  });

  const services: HostServices = {
    about: () => about(path, desktop !== undefined),
    readLicences,
    makeReport: () => supportReport(services, log),
    readUpdate: () => updates.status,
    checkForUpdate: () => void updates.check(),
    installUpdate: () => updates.install(),
    log: ({ event, name, stack }) => log.write(event, name, stack),
    readPreferences,
    writePreferences: (preferences) => {
      writeAtomically(preferencesFile, JSON.stringify(preferences, null, 2));
      desktop?.onPreferences?.(preferences);
    },
    readWards: () => directorySchema.safeParse(readJsonObject(wardsFile)).data ?? EMPTY_DIRECTORY,
    writeWards: (directory) => writeAtomically(wardsFile, JSON.stringify(directory)),
    printRaster: async ({ to, pages, openDrawer }) => {
      const { printRaster } = await import('../printing/printRaster');
      const [host = '', port = 9100] = 'address' in to ? to.address.split(':') : [];
      const drawn = pages.map(({ base64, ...size }) => ({ ...size, bits: Buffer.from(base64, 'base64') }));
      await printRaster({
        ...('queue' in to ? to : { host, port: Number(port) }),
        pages: drawn,
        cut: true,
        openDrawer,
      });
    },
    readApi: () => ({ isOn: api.tokens.isOn, port: api.port, tokens: api.tokens.list() }),
    makeApiToken: async (token) => {
      const secret = api.tokens.make(token);
      // If the port is in use, the token is still made and the settings page shows the problem.
      await api.listenIfOn().catch(() => undefined);
      return secret;
    },
    revokeApiToken: ({ id }) => api.tokens.revoke(id),
    answerApi: ({ id, answer }) => [api, customerPage].forEach(({ window }) => window.answer(id, answer)),
    serveCustomerPage: ({ linkIds }) => customerPage.serve(linkIds),
    ...journalServices(dataFolder, hub),
    ...backupServices(dataFolder, backups, () => hub.isJoined, desktop?.dialogs),
    ...storageServices(dataFolder, backups, () => hub.requestSync()),
    ...hubServices(hub),
    ...onlineServices(path, secrets, online),
    ...(desktop ?? { listPrinters: listQueues, print: needsDesktop, saveFile: needsDesktop }),
  };
  return { services, events, api, log };
}
