#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SANDBOX_FLAGS, findElectron } from './electron.js';
import { ensureBuilt, ensureInstalled, root } from './prepare.js';

const USAGE = `Usage: tillbook [--web] [--port N] [--no-open]

  --web       run in a browser, not as the desktop app
  --port N    the port of browser mode
  --no-open   print the URL without opening it

TILLBOOK_DATA names the data folder.`;

/**
 * @param {string[]} args
 * @param {string} [why]
 * @returns {void}
 */
function startInBrowser(args, why) {
  if (why) console.log(`${why}, so Tillbook starts in browser mode.`);
  process.argv.splice(2, Infinity, ...args.filter((arg) => arg !== '--web'));
  createRequire(import.meta.url)(join(root, 'out/main/web.cjs'));
}

/**
 * @param {string[]} args
 * @returns {void}
 */
function start(args) {
  if (args.includes('--help') || args.includes('-h')) return console.log(USAGE);
  ensureInstalled();
  ensureBuilt();
  if (args.includes('--web')) return startInBrowser(args);
  const electron = findElectron();
  if (!electron) return startInBrowser(args, "Electron's binary could not be downloaded");
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const startedAt = Date.now();
  spawn(electron, [root, ...SANDBOX_FLAGS], { stdio: 'inherit', env }).on('exit', (code, signal) => {
    // Electron exits at once if there is no display, a library is missing or its sandbox cannot start.
    const couldNotStart =
      (code === null ? signal !== 'SIGINT' && signal !== 'SIGTERM' : code > 1) &&
      Date.now() - startedAt < 10_000;
    if (couldNotStart) startInBrowser(args, 'Electron could not start on this computer');
    else process.exitCode = code ?? 1;
  });
}

start(process.argv.slice(2));
