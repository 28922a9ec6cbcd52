#!/usr/bin/env node
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npmIn, prepare, root } from './prepare.js';

const USAGE = `Usage: tillbook [--web] [--port N] [--no-open]

  --web       run in a browser, not as the desktop app
  --port N    the port of browser mode
  --no-open   print the URL without opening it

TILLBOOK_DATA names the data folder.`;

const DOWNLOAD_TIME_LIMIT = 10 * 60_000;

/**
 * The folder from which Electron resolves. An installed Tillbook has no dependencies, so it adds Electron itself.
 * @returns {string}
 */
function electronHome() {
  if (existsSync(join(root, 'node_modules/electron'))) return root;
  const home = join(homedir(), '.cache', 'tillbook');
  const { devDependencies } = createRequire(import.meta.url)('../package.json');
  const folder = join(home, `electron-${String(devDependencies.electron).replace('^', '')}`);
  if (!existsSync(join(folder, 'node_modules/electron'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ dependencies: { electron: devDependencies.electron } }),
    );
    const [command, args, options] = npmIn(folder, ['install', '--fetch-retries=0']);
    spawnSync(command, args, { ...options, timeout: DOWNLOAD_TIME_LIMIT });
  }
  return folder;
}

/**
 * Electron's package fetches its binary when first asked for the path.
 * @returns {string | null}
 */
function findElectron() {
  const script = `process.stdout.write('\\n' + require('electron'))`;
  const { status, stdout } = spawnSync(process.execPath, ['-e', script], {
    cwd: electronHome(),
    encoding: 'utf8',
    timeout: DOWNLOAD_TIME_LIMIT,
  });
  const path = status === 0 ? stdout.split('\n').at(-1) : undefined;
  return path && existsSync(path) ? path : null;
}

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
  prepare();
  if (args.includes('--web')) return startInBrowser(args);
  const electron = findElectron();
  if (!electron) return startInBrowser(args, "Electron's binary could not be downloaded");
  // Chromium refuses to start as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const startedAt = Date.now();
  spawn(electron, [root, ...flags], { stdio: 'inherit', env }).on('exit', (code, signal) => {
    // No display, a missing library or an unusable sandbox helper ends it at once.
    const couldNotStart =
      (code === null ? signal !== 'SIGINT' && signal !== 'SIGTERM' : code > 1) &&
      Date.now() - startedAt < 10_000;
    if (couldNotStart) startInBrowser(args, 'Electron could not start on this computer');
    else process.exitCode = code ?? 1;
  });
}

start(process.argv.slice(2));
