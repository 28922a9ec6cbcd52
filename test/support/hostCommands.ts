import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { alias } from '../../electron.vite.config.ts';
import { readPublic } from './publicData.ts';

// Lets tests in the browser reach the real host services, each on a data folder of its own.
const hosts = new Map();
let root: string | undefined;
let loading;

function folderOf(name: string) {
  if (!root) {
    const made = (root = mkdtempSync(join(tmpdir(), 'tillbook-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return join(root, name);
}

async function hostOf(name: string) {
  const load = (path: string) => runnerImport(path, { resolve: { alias } }).then(({ module }) => module);
  const { createDispatch, createServices } = await (loading ??= load('./test/support/realHost.ts'));
  if (!hosts.has(name)) hosts.set(name, createDispatch(createServices(folderOf(name))));
  return hosts.get(name);
}

export const hostCommands = {
  callHost: async (_context, name, call, request) => (await hostOf(name))(call, request),
  readInFolder: (_context, name, path) => readFileSync(join(folderOf(name), path), 'utf8'),
  writeInFolder: (_context, name, path, text) => writeFileSync(join(folderOf(name), path), text),
  readPublic: (_context, path) => readPublic(path),
};
