// `npm test`: every test, or those that some files or a name select.
import { mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, relative, sep } from 'node:path';
import { ensureBuilt, root, runTool } from './prepare.js';

const TEST_FOLDERS = ['shared', 'electron', 'renderer', 'resources', 'test/e2e', 'test/faults'];
const REPORT = join(root, 'node_modules', '.cache', `tillbook-tests-${process.pid}.json`);

/**
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {void}
 */
function playwright(args, env) {
  runTool('playwright', ['test', ...args, '--project=screens', '--project=faults'], {
    env: { TILLBOOK_KILLS: '5', ...process.env, ...env },
  });
}

/**
 * Both runners read a test's name as a regular expression, and Playwright reads a path as one too.
 * @param {string} text
 * @returns {string}
 */
function escapeRegExp(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/**
 * Reads and removes the JSON report that a runner has just written.
 * @returns {unknown}
 */
function takeReport() {
  const text = readFileSync(REPORT, 'utf8');
  rmSync(REPORT);
  return JSON.parse(text);
}

/**
 * @param {string[]} files
 * @param {string | undefined} name
 * @returns {number} how many tests passed
 */
function runVitest(files, name) {
  if (files.length === 0) return 0;
  const filter = name ? [`--testNamePattern=${escapeRegExp(name)}`] : [];
  runTool('vitest', [
    'run',
    ...files,
    ...filter,
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${REPORT}`,
  ]);
  return /** @type {{ numPassedTests: number }} */ (takeReport()).numPassedTests;
}

/**
 * @param {string[]} files
 * @param {string | undefined} name
 * @returns {number} how many tests passed
 */
function runPlaywright(files, name) {
  if (files.length === 0) return 0;
  const filter = [...files.map(escapeRegExp), ...(name ? [`--grep=${escapeRegExp(name)}`] : [])];
  const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: REPORT };
  // These tests drive the built app. Listing them first saves the build when none matches.
  playwright([...filter, '--list', '--pass-with-no-tests', '--reporter=json'], env);
  if (/** @type {{ suites: unknown[] }} */ (takeReport()).suites.length === 0) return 0;
  ensureBuilt();
  playwright([...filter, '--reporter=list,json'], env);
  return /** @type {{ stats: { expected: number } }} */ (takeReport()).stats.expected;
}

/**
 * An argument that is part of a test file's path selects files. Any other is part of a test's name.
 * @param {string[]} args
 * @returns {{ files: string[], names: string[] }}
 */
function select(args) {
  const all = TEST_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  ).filter((path) => /\.(test|spec)\.ts$/.test(path));
  /** @type {(arg: string) => string[]} */
  const filesOf = (arg) =>
    all.filter((path) => path.includes(isAbsolute(arg) ? relative(root, arg) : normalize(arg)));
  const chosen = args.flatMap(filesOf);
  return {
    files: (chosen.length > 0 ? chosen : all).map((path) => path.replaceAll(sep, '/')),
    names: args.filter((arg) => filesOf(arg).length === 0),
  };
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {string[]} args
 * @returns {void}
 */
export function test(args) {
  if (args.length === 0) {
    ensureBuilt();
    runTool('vitest', ['run']);
    return playwright([]);
  }
  const { files, names } = select(args);
  if (names.length > 1)
    fail(`No test file matches: ${names.join(', ')}. Put a name of several words in quotes.`);
  mkdirSync(dirname(REPORT), { recursive: true });
  const passed =
    runVitest(
      files.filter((file) => file.endsWith('.test.ts')),
      names[0],
    ) +
    runPlaywright(
      files.filter((file) => file.endsWith('.spec.ts')),
      names[0],
    );
  if (passed === 0)
    fail(`No test ran. Nothing matches "${args.join(' ')}", or all that matches is skipped here.`);
}
