// Finds the Electron binary that the desktop app runs on.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npmIn, root } from './prepare.js';

const DOWNLOAD_TIME_LIMIT = 10 * 60_000;

/** Chromium refuses to start as root with its sandbox on. */
export const SANDBOX_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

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
export function findElectron() {
  const script = `process.stdout.write('\\n' + require('electron'))`;
  const { status, stdout } = spawnSync(process.execPath, ['-e', script], {
    cwd: electronHome(),
    encoding: 'utf8',
    timeout: DOWNLOAD_TIME_LIMIT,
  });
  const path = status === 0 ? stdout.split('\n').at(-1) : undefined;
  return path && existsSync(path) ? path : null;
}
