import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROVIDERS } from '@shared/online/connection';
import { Secrets } from '../../electron/folder/secrets';
import { Connections } from '../../electron/online/connections';
import { startSimulators } from './all';

// `npm run simulate`: the demo shop in a folder of its own, connected to every simulator.

const folder = mkdtempSync(join(tmpdir(), 'tillbook-simulated-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const simulators = await startSimulators({
  wards: null,
  onLetter: ({ to, subject }) => console.log(`Mail to ${to}: ${subject}`),
});
const connections = new Connections(new Secrets(folder));
for (const provider of PROVIDERS)
  connections.save({ book: 'demo', mode: 'test' }, provider, simulators[provider].credentials);
writeFileSync(join(folder, 'preferences.json'), JSON.stringify({ book: 'demo' }));

console.log(`Make a bank transfer at ${simulators.sepay.url}/pay`);
const env = { ...process.env, TILLBOOK_DATA: folder, TILLBOOK_SIMULATORS: JSON.stringify(simulators.urls) };
const app = spawn(process.execPath, ['launcher/tillbook.js', ...process.argv.slice(3)], {
  env,
  stdio: 'inherit',
});
app.on('exit', (code) => process.exit(code ?? 0));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.kill());
