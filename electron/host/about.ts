import { existsSync, readFileSync, statfsSync } from 'node:fs';
import { release, totalmem } from 'node:os';
import { join } from 'node:path';
import { type AboutReplies, type Licence, licenceSchema } from '@shared/host/about';
import type { HostServices } from '@shared/host/contract';
import { entriesIn } from '@shared/journal/entry';
import { z } from 'zod';
import { version } from '../../package.json';
import type { Log } from '../folder/log';
import { failureOf } from './dispatch';
import { LICENCES_FILE } from './pages';

const MEGABYTE = 1024 * 1024;

export function about(dataFolder: string, isDesktop: boolean): AboutReplies['about'] {
  const { electron, node } = process.versions;
  const runtime = `${electron ? `Electron ${electron}` : `Node ${node}`}, ${process.platform} ${release()} ${process.arch}`;
  return { shell: isDesktop ? 'electron' : 'browser', dataFolder, version, runtime };
}

/** Reads the licence list that the build writes for the bundled packages. `npm run dev` has no such list. */
export function readLicences(): Licence[] {
  const path = join(__dirname, '../renderer', LICENCES_FILE);
  return existsSync(path) ? z.array(licenceSchema).parse(JSON.parse(readFileSync(path, 'utf8'))) : [];
}

/**
 * A diagnostic report for whoever supports the shop. It includes only selected counts, states and codes, so it contains
 * no text that a user typed, and no path with a user's name in it.
 */
export async function supportReport(host: HostServices, log: Log): Promise<string> {
  const { dataFolder, ...program } = await host.about({});
  const parts = {
    Tillbook: () => program,
    Computer: () => {
      const { bavail, bsize } = statfsSync(dataFolder);
      return {
        memoryMb: Math.round(totalmem() / MEGABYTE),
        freeDiskMb: Math.round((bavail * bsize) / MEGABYTE),
      };
    },
    Preferences: async () => {
      const { book, language, paper, printerDots, cashDrawer, ...chosen } = await host.readPreferences({});
      const printers = (['printer', 'usbPrinter', 'networkPrinter'] as const).filter((kind) => chosen[kind]);
      return { book, language, paper, printers, printerDots, cashDrawer };
    },
    Journal: async () => {
      const heads = await host.readHeads({ book: 'shop' });
      return { tills: Object.keys(heads).length, entries: entriesIn(heads) };
    },
    Backups: async () => {
      const { automatic, outsideAt, failure } = await host.readBackups({});
      return { count: automatic.length, newest: automatic[0]?.at, outsideAt, failure: failure?.code };
    },
    Hub: async () => {
      const { state, unsent, entries } = await host.readHub({});
      return { state, unsent, entries };
    },
    Connections: async () => {
      const { connections, isEncrypted } = await host.listConnections({ book: 'shop' });
      return {
        isEncrypted,
        providers: connections.map(({ provider, mode, isLocked }) => ({ provider, mode, isLocked })),
      };
    },
    Updates: async () => (await host.readUpdate({})).state,
  };
  const lines = [`Report of ${new Date().toISOString()}`];
  // The report is needed most when something is broken, so a section that fails shows its error code instead.
  for (const [name, read] of Object.entries<() => unknown>(parts)) {
    const value = await Promise.resolve()
      .then(read)
      .catch((error: unknown) => ({ failed: failureOf(error).code }));
    lines.push(`${name}: ${JSON.stringify(value)}`);
  }
  return [...lines, '', 'Log:', log.read()].join('\n');
}
