// Plain JavaScript with no dependencies, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** False in an installed package, which comes built and has nothing to install. */
const hasSources = existsSync(join(root, 'electron.vite.config.ts'));

const SOURCES = [
  'shared',
  'docs/guide',
  'renderer',
  'electron',
  'resources',
  'electron.vite.config.ts',
  'launcher/licences.js',
  'package-lock.json',
];

/**
 * Runs a command in the project, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs the command line of an installed package.
 * @param {string} name
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
export function runTool(name, args, options) {
  const folder = join(root, 'node_modules', name);
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { bin } = /** @type {{ bin: Record<string, string> }} */ (manifest);
  run(process.execPath, [join(folder, bin[name] ?? ''), ...args], options);
}

/**
 * Does some work, unless the stamp file holds the hash of the same inputs from an earlier run.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} work
 * @returns {void}
 */
function unlessDone(stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const input of inputs.map((name) => join(root, name))) {
    const files = statSync(input).isFile()
      ? ['']
      : readdirSync(input, { recursive: true, encoding: 'utf8' }).toSorted();
    for (const file of files.filter(
      (name) => !name.endsWith('.test.ts') && statSync(join(input, name)).isFile(),
    )) {
      hash.update(file).update(readFileSync(join(input, file)));
    }
  }
  const [path, digest] = [join(root, stamp), hash.digest('hex')];
  if (existsSync(path) && readFileSync(path, 'utf8') === digest) return;
  work();
  writeFileSync(path, digest);
}

/**
 * The command line that makes npm install into one folder.
 * @param {string} folder
 * @param {string[]} args
 * @returns {[string, string[], import('node:child_process').SpawnSyncOptions]}
 */
export function npmIn(folder, args) {
  // Inside `npm pack` or `npm install --global`, npm's flags are inherited and would misdirect this install.
  const flags = [
    ...args,
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--global=false',
    '--location=project',
    '--dry-run=false',
    '--prefix',
    '.',
  ];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) return [process.execPath, [npm, ...flags], { cwd: folder }];
  return ['npm', flags, { cwd: folder, shell: process.platform === 'win32' }];
}

/** @returns {void} */
function install() {
  console.error('Installing what Tillbook needs. This takes a few minutes the first time…');
  const [command, args, options] = npmIn(root, ['ci', '--include=dev']);
  run(command, args, { ...options, stdio: ['ignore', 2, 2] });
}

/**
 * For `npm install --global` from git, npm links its temporary clone into the global folder, unpacks the
 * package through that link and then deletes the clone. Putting a real folder back keeps the package.
 * @returns {void}
 */
export function undoTemporaryLink() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(root).startsWith('git-clone') || process.env._PACOTE_NO_PREPARE_) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'tillbook');
  if (!existsSync(link) || realpathSync(link) !== realpathSync(root)) return;
  unlinkSync(link);
  mkdirSync(link);
}

/**
 * Installs the dependencies if they are missing or the lock file has changed.
 * @param {{ justInstalled?: boolean }} [state]
 * @returns {void}
 */
export function ensureInstalled({ justInstalled = false } = {}) {
  if (!hasSources) return;
  unlessDone('node_modules/.tillbook-installed', ['package-lock.json'], () => {
    if (!justInstalled || !existsSync(join(root, 'node_modules/electron-vite'))) install();
  });
}

/**
 * Builds the app into `out/` if its sources have changed.
 * @returns {void}
 */
export function ensureBuilt() {
  if (!hasSources) return;
  unlessDone('out/.built', SOURCES, () => {
    console.error('Building Tillbook…');
    runTool('electron-vite', ['build', '--logLevel', 'warn'], { stdio: ['ignore', 2, 2] });
  });
}
