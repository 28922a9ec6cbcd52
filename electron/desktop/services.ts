import { writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type BrowserWindow, app, dialog } from 'electron';
import type { DesktopServices } from '../host/services';
import { printPage } from './printing';

export function desktopServices(window: BrowserWindow): DesktopServices {
  return {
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
