import { join } from 'node:path';
import { HOST_CHANNEL } from '@shared/host/contract';
import { app, dialog, ipcMain, protocol } from 'electron';
import { dataFolderPath } from '../folder/location';
import { lockFolder } from '../folder/lock';
import { createDispatch } from '../host/dispatch';
import { inBothLanguages } from '../host/messages';
import { createServices } from '../host/services';
import { desktopServices } from './services';
import { APP_URL, SCHEME, createWindow, lockDownSession } from './window';

async function main(): Promise<void> {
  const dataFolder = dataFolderPath();
  // Chromium's own files, IndexedDB among them, stay beside the journal. This also scopes the instance lock.
  app.setPath('userData', join(dataFolder, 'chromium'));
  if (!app.requestSingleInstanceLock()) return app.quit();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('window-all-closed', () => app.quit());

  await app.whenReady();
  if (!(await lockFolder(dataFolder))) throw new Error(inBothLanguages('folderInUse', dataFolder));
  lockDownSession();
  const window = createWindow();
  const dispatch = createDispatch(createServices(dataFolder, desktopServices(window)));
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
  dialog.showErrorBox('Tillbook', error instanceof Error ? error.message : String(error));
  app.exit(1);
});
