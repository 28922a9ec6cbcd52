import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { EMPTY_DIRECTORY, directorySchema } from '@shared/addresses/directory';
import type { HostReplies, HostServices } from '@shared/host/contract';
import { type Book, preferencesSchema } from '@shared/host/preferences';
import { readJsonObject, writeWhole } from '../folder/files';
import { JournalFolder } from '../folder/journal';
import { type Cipher, Secrets } from '../folder/secrets';
import { type OnlineOptions, onlineOptionsFromEnvironment } from '../online/reach';
import { onlineServices } from '../online/services';

/** What only a desktop shell can do. In browser mode the browser's own dialogs do it. */
export type DesktopServices = Pick<HostServices, 'listPrinters' | 'print' | 'saveFile'> & { cipher?: Cipher };

function needsDesktop(): never {
  throw new Error('Only the desktop app does this through the host');
}

export function createServices(
  dataFolder: string,
  desktop?: DesktopServices,
  online: OnlineOptions = onlineOptionsFromEnvironment(),
): HostServices {
  const shell: HostReplies['about']['shell'] = desktop ? 'electron' : 'browser';
  const preferencesFile = join(dataFolder, 'preferences.json');
  const wardsFile = join(dataFolder, 'wards.json');
  const journals = new Map<Book, JournalFolder>();
  const reopen = (book: Book): JournalFolder => {
    const journal = new JournalFolder(join(dataFolder, book));
    journals.set(book, journal);
    return journal;
  };
  const journalOf = (book: Book): JournalFolder => journals.get(book) ?? reopen(book);

  return {
    about: () => ({ shell, dataFolder }),
    readPreferences: () => preferencesSchema.parse(readJsonObject(preferencesFile)),
    writePreferences: (preferences) => writeWhole(preferencesFile, JSON.stringify(preferences, null, 2)),
    openJournal: ({ book }) => {
      const { till, head } = reopen(book);
      return { till, head };
    },
    readJournal: ({ book, after }) => journalOf(book).read(after),
    appendJournal: ({ book, line }) => journalOf(book).append(line),
    setAside: ({ book, lines }) => journalOf(book).setAside.keep(lines.map((line) => `${line}\n`).join('')),
    listSetAside: ({ book }) => journalOf(book).setAside.list(),
    dismissSetAside: ({ book }) => journalOf(book).setAside.dismiss(),
    resetDemo: () => {
      journals.delete('demo');
      rmSync(join(dataFolder, 'demo'), { recursive: true, force: true });
    },
    readWards: () => directorySchema.safeParse(readJsonObject(wardsFile)).data ?? EMPTY_DIRECTORY,
    writeWards: (directory) => writeWhole(wardsFile, JSON.stringify(directory)),
    printRaster: async ({ address, pages, openDrawer }) => {
      const { printRaster } = await import('../printing/printRaster');
      const [host = '', port = 9100] = address.split(':');
      const drawn = pages.map(({ base64, ...size }) => ({ ...size, bits: Buffer.from(base64, 'base64') }));
      await printRaster({ host, port: Number(port), pages: drawn, cut: true, openDrawer });
    },
    ...onlineServices(new Secrets(dataFolder, desktop?.cipher), online),
    ...(desktop ?? { listPrinters: () => [], print: needsDesktop, saveFile: needsDesktop }),
  };
}
