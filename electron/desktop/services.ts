import { writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type BrowserWindow, app, dialog, safeStorage } from 'electron';
import type { Cipher } from '../folder/secrets';
import type { DesktopServices } from '../host/services';
import { printPage } from './printing';
import { publishersUpdater } from './updater';

/** On Linux with no keyring, Electron falls back to a password that everyone knows. That is no protection. */
function systemCipher(): Cipher | undefined {
  const hasKeyring =
    process.platform !== 'linux' ||
    !['basic_text', 'unknown', undefined].includes(safeStorage.getSelectedStorageBackend?.());
  if (!hasKeyring || !safeStorage.isEncryptionAvailable()) return undefined;
  return {
    encrypt: (text) => safeStorage.encryptString(text),
    decrypt: (data) => safeStorage.decryptString(data),
  };
}

export function desktopServices(window: BrowserWindow): DesktopServices {
  const chooseSavePath = async (name: string): Promise<string | null> => {
    const extension = extname(name).slice(1);
    const { filePath } = await dialog.showSaveDialog(window, {
      defaultPath: join(app.getPath('documents'), name),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    });
    return filePath || null;
  };
  const chooseFolder = async (): Promise<string | null> =>
    (await dialog.showOpenDialog(window, { properties: ['openDirectory', 'createDirectory'] }))
      .filePaths[0] ?? null;

  return {
    cipher: systemCipher(),
    updater: publishersUpdater(),
    dialogs: { chooseSavePath, chooseFolder },
    listPrinters: async () => {
      const printers = await window.webContents.getPrintersAsync();
      return printers.map(({ name, displayName }) => ({ name, label: displayName || name }));
    },

    print: (job) => printPage(window.webContents, job),

    saveFile: async ({ name, base64 }) => {
      const filePath = await chooseSavePath(name);
      if (filePath) await writeFile(filePath, Buffer.from(base64, 'base64'));
      return { saved: Boolean(filePath) };
    },
  };
}
