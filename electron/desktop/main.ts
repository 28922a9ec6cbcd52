import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { REPORT_NAME } from '@shared/host/about';
import { EVENTS_CHANNEL, HOST_CHANNEL } from '@shared/host/contract';
import type { Preferences } from '@shared/host/preferences';
import { Menu, app, dialog, ipcMain, protocol } from 'electron';
import { errorCode } from '../folder/files';
import { dataFolderPath } from '../folder/location';
import { lockFolder } from '../folder/lock';
import { development } from '../host/development';
import { createDispatch } from '../host/dispatch';
import { inBothLanguages } from '../host/messages';
import { type RunningHost, startHost } from '../host/services';
import { menuTemplate } from './menu';
import { desktopServices } from './services';
import { APP_URL, SCHEME, createWindow, lockDownSession } from './window';

/** Lets the till open and make its first sale before anything is downloaded. */
const FIRST_UPDATE_CHECK = 60_000;

/** `npm run dev` starts the next app while the last one is still quitting, so it waits up to ten seconds for the lock. */
async function takeFolder(dataFolder: string): Promise<boolean> {
  for (let triesLeft = development ? 100 : 0; !(await lockFolder(dataFolder)); triesLeft -= 1) {
    if (triesLeft === 0) return false;
    await sleep(100);
  }
  return true;
}

function showError(error: unknown): void {
  dialog.showErrorBox('Tillbook', error instanceof Error ? error.message : String(error));
}

function showMenu({ services, events }: RunningHost, { language }: Preferences): void {
  // Electron's default menu has the developer tools.
  if (development) return;
  // The report is made without the window, so that it works when the books will not open.
  const saveReport = async (): Promise<unknown> =>
    services.saveFile({
      name: REPORT_NAME,
      base64: Buffer.from(await services.makeReport({})).toString('base64'),
    });
  const template = menuTemplate(
    language ?? (app.getLocale().startsWith('vi') ? 'vi' : 'en'),
    process.platform === 'darwin',
    {
      about: () => events.send({ type: 'about' }),
      report: () => void saveReport().catch(showError),
    },
  );
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

async function main(): Promise<void> {
  const dataFolder = dataFolderPath();
  // Chromium's own files, IndexedDB among them, stay beside the journal. This also scopes the instance lock.
  app.setPath('userData', join(dataFolder, 'chromium'));
  if (!development && !app.requestSingleInstanceLock()) return app.quit();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('window-all-closed', () => app.quit());

  await app.whenReady();
  if (!(await takeFolder(dataFolder))) throw new Error(inBothLanguages('folderInUse', dataFolder));
  lockDownSession();
  const window = createWindow(dataFolder);
  const host: RunningHost = startHost(dataFolder, {
    ...desktopServices(window),
    onPreferences: (preferences) => showMenu(host, preferences),
  });
  const { services, events, api, log } = host;
  showMenu(host, await services.readPreferences({}));
  setTimeout(() => void services.checkForUpdate({}), FIRST_UPDATE_CHECK);
  const dispatch = createDispatch(services, log);
  await api.listenIfOn().catch((error: unknown) => log.write('api', errorCode(error)));

  let stopEvents = (): void => undefined;
  ipcMain.on(EVENTS_CHANNEL, ({ senderFrame }) => {
    if (senderFrame?.url === APP_URL)
      stopEvents = events.listen((event) => window.webContents.send(EVENTS_CHANNEL, event));
  });
  window.webContents.on('did-navigate', () => stopEvents());
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    stopEvents();
    log.write('renderer', reason);
    // The delay prevents a tight loop when the window crashes at every start.
    if (reason !== 'clean-exit') setTimeout(() => window.isDestroyed() || window.reload(), 500);
  });
  ipcMain.handle(HOST_CHANNEL, (event, call: string, request: unknown) => {
    if (event.senderFrame?.url !== APP_URL) throw new Error('Foreign sender');
    return dispatch(call, request);
  });
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  void window.loadURL(APP_URL);
}

main().catch((error: unknown) => {
  showError(error);
  app.exit(1);
});
