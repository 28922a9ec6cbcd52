import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { errorCode } from '../folder/files';
import { dataFolderPath } from '../folder/location';
import { lockFolder } from '../folder/lock';
import { development } from '../host/development';
import { createDispatch } from '../host/dispatch';
import { inBothLanguages } from '../host/messages';
import { startHost } from '../host/services';
import { listenLocally } from './http';
import { createBrowserServer } from './server';

/** A browser keeps IndexedDB for each port, so using the same port avoids rebuilding the database at each start. */
const USUAL_PORT = 4680;

function openInBrowser(url: string): void {
  const [command, ...options] =
    process.platform === 'win32'
      ? ['rundll32', 'url.dll,FileProtocolHandler']
      : [process.platform === 'darwin' ? 'open' : 'xdg-open'];
  // If no browser can be opened, the user still has the printed URL.
  spawn(command, [...options, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { port: { type: 'string' }, 'no-open': { type: 'boolean' } } });
  if (values.port !== undefined && !(/^\d{1,5}$/.test(values.port) && Number(values.port) <= 65_535)) {
    throw new Error(inBothLanguages('badPort', values.port));
  }
  const dataFolder = dataFolderPath();
  if (!(await lockFolder(dataFolder))) throw new Error(inBothLanguages('folderInUse', dataFolder));

  const key = development?.key ?? randomBytes(24).toString('base64url');
  const { services, events, api, log } = startHost(dataFolder);
  const dispatch = createDispatch(services, log);
  const server = createBrowserServer({
    key,
    dispatch,
    events,
    api,
    rendererFolder: join(__dirname, '../renderer'),
  });
  const port = await listenLocally(server, Number(values.port ?? USUAL_PORT)).catch((error: unknown) => {
    if (errorCode(error) !== 'EADDRINUSE') throw error;
    if (values.port !== undefined) throw new Error(inBothLanguages('portInUse', values.port));
    return listenLocally(server, 0);
  });

  api.port = port;
  const url = `http://127.0.0.1:${port}/?key=${key}`;
  console.log(`Tillbook: ${url}`);
  if (!values['no-open']) openInBrowser(url);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
