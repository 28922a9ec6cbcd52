import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { appendEntries } from '@test/support/entries';
import { postgresPrograms, startPostgres } from '@test/support/postgres';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { DataFolder } from '../folder/dataFolder';
import { Secrets } from '../folder/secrets';
import { HostEvents } from '../host/events';
import { Hub } from './Hub';
import { clientOptions } from './database';

test.each([
  ['100%', '100%'],
  ['a%zzb', 'a%zzb'],
  ['p%40ss', 'p@ss'],
  ['p@ss/w#r?d:1', 'p@ss/w#r?d:1'],
  ['mật khẩu', 'mật khẩu'],
])('the password %s is read from an address', (typed, password) => {
  expect(
    clientOptions({ url: `postgres://shop:${typed}@db.example:6543/till`, certificate: '' }),
  ).toMatchObject({
    user: 'shop',
    password,
    host: 'db.example',
    port: 6543,
    database: 'till',
  });
});

describe.skipIf(!postgresPrograms)('a till on a hub', () => {
  const PASSWORD = '50%25off';
  const keyring = { encrypt: (text) => Buffer.from(text), decrypt: (data) => data.toString() };
  let server;
  let count = 0;
  beforeAll(async () => {
    server = await startPostgres();
    await server.sql(`CREATE USER till PASSWORD '${PASSWORD}'; CREATE ROLE anon; CREATE ROLE web_api`);
    await server.askForPasswords();
  }, 120_000);
  afterAll(() => server.close());

  function start(path, cipher?) {
    const folder = new DataFolder(path);
    const hub = new Hub(folder, new Secrets(path, cipher), new HostEvents());
    hub.prepare();
    onTestFinished(() => hub.leave());
    return { hub, folder, till: folder.get('shop').own.till };
  }

  function newFolder() {
    const path = mkdtempSync(join(tmpdir(), 'tillbook-'));
    onTestFinished(() => rmSync(path, { recursive: true }));
    return path;
  }

  /** Connects a new shop to a database that grants its tables to a public API's roles, as Supabase does. */
  async function connected() {
    const [path, name] = [newFolder(), `hub${(count += 1)}`];
    await server.sql(`CREATE DATABASE ${name} OWNER till`);
    const sql = (text) => server.sql(text, name);
    await sql('ALTER DEFAULT PRIVILEGES FOR ROLE till GRANT ALL ON TABLES TO anon, web_api');
    const url = server.url.replace('shop@', `till:${PASSWORD}@`).replace(/postgres$/, name);
    const started = start(path, keyring);
    appendEntries(started.folder, 2);
    await started.hub.connect({ url, certificate: '' });
    return { ...started, path, sql, address: { url, certificate: '' } };
  }

  test('logs in with a password that only looks encoded, and keeps the public API’s roles out', async () => {
    const { hub, sql, address } = await connected();
    const seenBy = (role) => sql(`SET ROLE ${role}; SELECT count(*) FROM tillbook_entries`);
    expect(hub.status()).toMatchObject({ state: 'online', entries: 2 });
    await expect(seenBy('anon')).rejects.toThrow('permission denied');
    expect(await seenBy('web_api')).toMatch(/\b0$/);
    expect(
      await sql("SELECT count(*) FROM pg_tables WHERE tablename ~ '^tillbook' AND NOT rowsecurity"),
    ).toBe('0');

    // This is how an earlier release left its tables.
    await sql(
      'ALTER TABLE tillbook_entries DISABLE ROW LEVEL SECURITY; GRANT ALL ON tillbook_entries TO anon',
    );
    expect(await seenBy('anon')).toMatch(/\b2$/);
    await hub.connect(address);
    await expect(seenBy('anon')).rejects.toThrow('permission denied');
  });

  test('says that its address is locked, and sends what waited once it is entered again', async () => {
    const { path, address, till } = await connected();
    const { hub, folder } = start(path);
    appendEntries(folder, 3);
    expect([hub.status().state, hub.isJoined]).toEqual(['locked', true]);
    await expect(hub.closeTill('other')).rejects.toMatchObject({ fault: 'hubLocked' });
    await hub.connect(address);
    expect(hub.status()).toMatchObject({ state: 'online', entries: 3, tills: [{ till }] });
  });

  test('stays the same till when the computer is renamed, and a copy of its folder does not', async () => {
    const { path, till } = await connected();
    const membership = JSON.parse(readFileSync(join(path, 'hub.json'), 'utf8'));
    const place = ['Its-Old-Name.local', ...membership.place.split('|').slice(-2)].join('|');
    writeFileSync(join(path, 'hub.json'), JSON.stringify({ ...membership, place }));
    const copy = newFolder();
    cpSync(path, copy, { recursive: true });
    expect([start(path, keyring).till === till, start(copy, keyring).till === till]).toEqual([true, false]);
  });
});
