import { writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type BrowserWindow, app, dialog, safeStorage } from 'electron';
import type { Cipher } from '../folder/secrets';
import type { DesktopServices } from '../host/services';
import { printPage } from './printing';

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
  return {
    cipher: systemCipher(),
    listPrinters: async () => {
      const printers = await window.webContents.getPrintersAsync();
      return printers.map(({ name, displayName }) => ({ name, label: displayName || name }));
    },

    print: (job) => printPage(window.webContents, job),

    saveFile: async ({ name, base64 }) => {
      const extension = extname(name).slice(1);
      const { filePath } = await dialog.showSaveDialog(window, {
        defaultPath: join(app.getPath('documents'), name),
        filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      });
      if (filePath) await writeFile(filePath, Buffer.from(base64, 'base64'));
      return { saved: Boolean(filePath) };
    },
  };
}
