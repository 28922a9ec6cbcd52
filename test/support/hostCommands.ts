import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'vite';
import { alias } from '../../electron.vite.config.ts';
import { writeAtomically } from '../../electron/folder/files.ts';
import { filesWith } from './folderText.ts';
import { publicData, readPublic } from './publicData.ts';

// Lets tests in the browser reach the real host services, each on a data folder of its own.
const hosts = new Map();
const simulated = new Map();
let root: string | undefined;
let loading;

function folderOf(name: string) {
  if (!root) {
    const made = (root = mkdtempSync(join(tmpdir(), 'tillbook-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return join(root, name);
}

// A server that stays open, since the host loads some modules only when they are first used.
const realHost = () =>
  (loading ??= createServer({
    configFile: false,
    resolve: { alias },
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  }).then((server) => server.ssrLoadModule('/test/support/realHost.ts')));

async function hostOf(name: string) {
  const { createDispatch, startHost } = await realHost();
  const online = { simulators: simulated.get(name)?.urls ?? {}, timeoutMs: 1500 };
  if (!hosts.has(name))
    hosts.set(name, createDispatch(startHost(folderOf(name), undefined, online).services));
  return hosts.get(name);
}

export const hostCommands = {
  callHost: async (_context, name, call, request) => (await hostOf(name))(call, request),
  startSimulators: async (_context, name) =>
    void simulated.set(name, await (await realHost()).startSimulators()),
  /** Calls a method of a simulator, or reads one of its fields. */
  simulate: (_context, name, provider, member, args) => {
    const value = simulated.get(name)[provider][member];
    return typeof value === 'function' ? value.apply(simulated.get(name)[provider], args) : value;
  },
  stopSimulators: async (_context, name) => {
    await simulated.get(name).close();
  },
  readInFolder: (_context, name, path) => readFileSync(join(folderOf(name), path), 'utf8'),
  writeInFolder: (_context, name, path, text, encoding?) =>
    writeAtomically(join(folderOf(name), path), Buffer.from(text, encoding)),
  listInFolder: (_context, name, path) => readdirSync(join(folderOf(name), path)),
  removeInFolder: (_context, name, path) => rmSync(join(folderOf(name), path), { recursive: true }),
  filesWith: (_context, name, texts) => filesWith(folderOf(name), texts),
  readPublic: (_context, path) => readPublic(path),
  readPublicBytes: (_context, path) => [...readFileSync(join(publicData!, path))],
};
