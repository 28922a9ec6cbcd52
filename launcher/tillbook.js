#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SANDBOX_FLAGS, announceBrowserMode, findElectron } from './electron.js';
import { ensureBuilt, ensureInstalled, root } from './prepare.js';

const USAGE = `Usage: tillbook [--web] [--port N] [--no-open]

  --web       run in a browser, not as the desktop app
  --port N    the port of browser mode
  --no-open   print the URL without opening it

TILLBOOK_DATA names the data folder.`;

/**
 * @param {string[]} args
 * @returns {void}
 */
function startInBrowser(args) {
  process.argv.splice(2, Infinity, ...args.filter((arg) => arg !== '--web'));
  createRequire(import.meta.url)(join(root, 'out/main/web.cjs'));
}

/**
 * @param {string[]} args
 * @returns {Promise<void>}
 */
async function start(args) {
  if (args.includes('--help') || args.includes('-h')) return console.log(USAGE);
  ensureInstalled();
  ensureBuilt();
  if (args.includes('--web')) return startInBrowser(args);
  const electron = await findElectron().catch(announceBrowserMode);
  if (!electron) return startInBrowser(args);
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const startedAt = Date.now();
  /** @type {(cause: string) => void} */
  const giveUp = (cause) => {
    announceBrowserMode(`Electron could not start on this computer (${cause})`);
    startInBrowser(args);
  };
  spawn(electron, [root, ...SANDBOX_FLAGS], { stdio: 'inherit', env })
    .on('error', ({ message }) => giveUp(message))
    .on('exit', (code, signal) => {
      // Electron exits at once if there is no display, a library is missing or its sandbox cannot start.
      const couldNotStart =
        (code === null ? signal !== 'SIGINT' && signal !== 'SIGTERM' : code > 1) &&
        Date.now() - startedAt < 10_000;
      const hasNoDisplay = process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY;
      if (couldNotStart)
        giveUp(hasNoDisplay ? 'there is no display' : `it ended with ${signal ?? `code ${code}`}`);
      else process.exitCode = code ?? 1;
    });
}

await start(process.argv.slice(2));
