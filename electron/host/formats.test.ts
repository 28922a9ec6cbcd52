import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { postgresPrograms, startPostgres } from '@test/support/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { startHost } from './services';

// The files in test/formats were written by earlier releases. They are added to, and never changed.
const fixture = (name) => readFileSync(`test/formats/${name}`, 'utf8');

function newHost() {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return startHost(folder).services;
}

async function expectJournal(host, version, hasCheckpoint) {
  const [till] = Object.keys(await host.readHeads({ book: 'shop' }));
  expect(`${(await host.readJournal({ book: 'shop', till, after: 0 })).join('\n')}\n`).toBe(
    fixture(`journal-${version}.jsonl`),
  );
  expect((await host.readCheckpoint({ book: 'shop' })) !== null).toBe(hasCheckpoint);
}

test.skipIf(!postgresPrograms).each([
  [1, 2],
  [2, 4],
])(
  'a hub of version %i gives a new till its whole journal, and is of version 2 afterwards',
  async (version, journal) => {
    const [hub, host] = [await startPostgres(), newHost()];
    onTestFinished(() => hub.close());
    await hub.sql(fixture(`hub-${version}.sql`));
    await host.connectHub({ url: hub.url, certificate: '' });
    await host.leaveHub({});
    await expectJournal(host, journal, version === 2);
    expect(await hub.sql('SELECT format FROM tillbook_hub')).toBe('2');
  },
);

test('an automatic backup of version 2 is restored whole from its folder', async () => {
  const host = newHost();
  const folder = resolve('test/formats/backup-2');
  expect(await host.inspectBackup({ name: null, folder, passphrase: '' })).toMatchObject({
    orders: 2,
    customers: 1,
  });
  await host.restoreBackup({});
  await expectJournal(host, 4, true);
});
