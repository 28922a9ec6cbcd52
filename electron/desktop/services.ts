import { writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type BrowserWindow, app, dialog } from 'electron';
import type { DesktopServices } from '../host/services';

const MICRONS_PER_MILLIMETRE = 1000;

export function desktopServices(window: BrowserWindow): DesktopServices {
  return {
    listPrinters: async () => {
      const printers = await window.webContents.getPrintersAsync();
      return printers.map(({ name, displayName }) => ({ name, label: displayName || name }));
    },

    // The renderer has laid the pages out for print. With no printer named, the system asks for one.
    print: ({ printer, width, height }) =>
      new Promise((resolve, reject) => {
        const pageSize = {
          width: Math.round(width * MICRONS_PER_MILLIMETRE),
          height: Math.round(height * MICRONS_PER_MILLIMETRE),
        };
        window.webContents.print(
          { silent: printer !== '', deviceName: printer, pageSize, margins: { marginType: 'none' } },
          (printed, reason) => (printed ? resolve() : reject(new Error(reason))),
        );
      }),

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
