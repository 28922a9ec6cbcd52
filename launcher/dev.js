// `npm run dev`: the app from its sources, with hot reload, in either shell.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { SANDBOX_FLAGS, announceBrowserMode, findElectron } from './electron.js';
import { root } from './prepare.js';

/** Kept apart from `out/`, so that a development build is never packaged or tested by mistake. */
const OUT = join(root, '.dev', 'out');
const DATA = join(root, '.dev', 'data');

/** A browser keeps IndexedDB for each port. This is not the usual port, so a real shop's database is left alone. */
const WEB_PORT = '4690';

/**
 * electron-vite serves the renderer, builds the host, and restarts the host when its sources change.
 * Its environment variables say what to start: Electron, or plain Node for browser mode.
 * @param {string[]} args `--web`, and flags for the app
 * @returns {Promise<void>}
 */
export async function develop(args) {
  const wantsWeb = args.includes('--web');
  const electron = wantsWeb
    ? null
    : process.env.ELECTRON_EXEC_PATH || (await findElectron().catch(announceBrowserMode));
  const flags = [
    ...(electron ? SANDBOX_FLAGS : ['--port', WEB_PORT]),
    ...args.filter((arg) => arg !== '--web'),
  ];

  delete process.env.ELECTRON_RUN_AS_NODE;
  Object.assign(process.env, {
    TILLBOOK_DATA: process.env.TILLBOOK_DATA || DATA,
    TILLBOOK_DEV_KEY: randomBytes(24).toString('base64url'),
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --enable-source-maps`,
    ELECTRON_EXEC_PATH: electron ?? process.execPath,
    ELECTRON_ENTRY: join(OUT, 'main', electron ? 'index.cjs' : 'web.cjs'),
    ELECTRON_CLI_ARGS: JSON.stringify(flags),
  });
  console.log(`Data folder: ${process.env.TILLBOOK_DATA}`);

  const { createServer } = await import('electron-vite');
  await createServer({ clearScreen: false, build: { outDir: OUT, sourcemap: true, watch: {} } }, {});
  // The open tab goes on working after the host restarts, so a restart opens no second one.
  if (!electron) process.env.ELECTRON_CLI_ARGS = JSON.stringify([...flags, '--no-open']);
}
