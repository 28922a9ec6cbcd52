// Finds the Electron binary that the desktop app runs on, and fetches it the first time.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { npmIn, root } from './prepare.js';
import { unzip } from './unzip.js';

const INSTALL_TIME_LIMIT = 2 * 60_000;
/** A slow download may take as long as it needs. One that has stopped is given up. */
const SILENCE_LIMIT = 30_000;
const MEGABYTE = 1024 * 1024;

const EXECUTABLE =
  process.platform === 'win32'
    ? 'electron.exe'
    : process.platform === 'darwin'
      ? 'Electron.app/Contents/MacOS/Electron'
      : 'electron';

/** Chromium refuses to start as root with its sandbox on. */
export const SANDBOX_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/**
 * Runs a step. Its error says which step failed, and the innermost cause.
 * @template Value
 * @param {string} failure
 * @param {() => Value | Promise<Value>} work
 * @returns {Promise<Value>}
 */
async function step(failure, work) {
  try {
    return await work();
  } catch (error) {
    let cause = error;
    while (cause instanceof Error && cause.cause) cause = cause.cause;
    const text = cause instanceof Error ? cause.message || String(Reflect.get(cause, 'code')) : String(cause);
    throw new Error(`Electron's binary could not be ${failure} (${text.split('\n')[0]})`);
  }
}

/**
 * The folder of Electron's npm package. An installed Tillbook has no dependencies, so it adds that package itself.
 * @param {(line: string) => void} say
 * @returns {string}
 */
function electronPackage(say) {
  if (existsSync(join(root, 'node_modules/electron'))) return join(root, 'node_modules/electron');
  const { devDependencies } = createRequire(import.meta.url)('../package.json');
  const home = join(
    homedir(),
    '.cache',
    'tillbook',
    `electron-${String(devDependencies.electron).replace('^', '')}`,
  );
  const folder = join(home, 'node_modules/electron');
  if (existsSync(folder)) return folder;

  say("Fetching Electron's package…");
  mkdirSync(home, { recursive: true });
  writeFileSync(
    join(home, 'package.json'),
    JSON.stringify({ dependencies: { electron: devDependencies.electron } }),
  );
  const [command, args, options] = npmIn(home, ['install', '--fetch-retries=0', '--loglevel=error']);
  const { status, error, stderr } = spawnSync(command, args, { ...options, timeout: INSTALL_TIME_LIMIT });
  if (status !== 0) throw error ?? new Error(`npm: ${/code (\S+)/.exec(String(stderr))?.[1] ?? status}`);
  return folder;
}

/**
 * Downloads with Electron's own library, which knows its mirrors and cache and verifies the checksum.
 * @param {string} folder
 * @param {string} version
 * @param {(line: string) => void} say
 * @param {number} silenceLimit
 * @returns {Promise<string>} the archive's path
 */
async function download(folder, version, say, silenceLimit) {
  const require = createRequire(join(folder, 'package.json'));
  /** @type {typeof import('@electron/get')} */
  const { downloadArtifact } = await import(pathToFileURL(require.resolve('@electron/get')).href);
  const stop = new AbortController();
  const timer = setTimeout(
    () => stop.abort(new Error(`no answer for ${silenceLimit / 1000} seconds`)),
    silenceLimit,
  );
  let shown = 0;
  /** @type {(progress: { transferred: number, percent: number }) => Promise<void>} */
  const getProgressCallback = async ({ transferred, percent }) => {
    timer.refresh();
    if (Math.floor(percent * 20) <= shown) return;
    shown = Math.floor(percent * 20);
    say(`  ${shown * 5}% (${Math.round(transferred / MEGABYTE)} MB)`);
  };
  say(`Downloading Electron ${version}. This happens once; --web starts without it.`);
  return downloadArtifact({
    version,
    artifactName: 'electron',
    platform: process.platform,
    arch: process.arch,
    cacheRoot: process.env.electron_config_cache,
    checksums: require('./checksums.json'),
    downloadOptions: { quiet: true, signal: stop.signal, getProgressCallback },
  }).finally(() => clearTimeout(timer));
}

/**
 * Returns the binary's path, or throws an error that says why there is none.
 * @param {{ folder?: string, say?: (line: string) => void, silenceLimit?: number }} [options]
 * @returns {Promise<string>}
 */
export async function findElectron({
  folder: given,
  say = console.error,
  silenceLimit = SILENCE_LIMIT,
} = {}) {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH)
    return join(process.env.ELECTRON_OVERRIDE_DIST_PATH, EXECUTABLE);
  const folder = given ?? (await step('downloaded', () => electronPackage(say)));
  // Electron's own installer writes the same file last, so either one finds what the other has unpacked.
  const [dist, done] = [join(folder, 'dist'), join(folder, 'path.txt')];
  if (existsSync(done) && existsSync(join(dist, EXECUTABLE))) return join(dist, EXECUTABLE);

  const version = String(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version);
  const archive = await step('downloaded', () => download(folder, version, say, silenceLimit));
  say('Unpacking Electron…');
  await step('unpacked', () => {
    for (const path of [done, dist]) rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    unzip(archive, dist);
    writeFileSync(done, EXECUTABLE);
  });
  return join(dist, EXECUTABLE);
}

/**
 * @param {unknown} why
 * @returns {null}
 */
export function announceBrowserMode(why) {
  console.log(`${why instanceof Error ? why.message : String(why)}, so Tillbook starts in browser mode.`);
  return null;
}
