import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { appendEntries } from '@test/support/entries';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createDispatch } from '../host/dispatch';
import { startHost } from '../host/services';
import { DataFolder } from './dataFolder';
import { writeAtomically, writeInBackground } from './files';

let path;
const [renameSync, rename] = [fs.renameSync, fs.promises.rename];

/** Makes renames fail as they do on Windows while an antivirus has a file open. `codeFor` gives the error, if any. */
function hold(codeFor) {
  const check = (from, to) => {
    const code = codeFor(from, to);
    if (code) throw Object.assign(new Error(`${code}: rename`), { code, syscall: 'rename' });
  };
  fs.renameSync = (from, to) => (check(from, to), renameSync(from, to));
  fs.promises.rename = async (from, to) => (check(from, to), rename(from, to));
  syncBuiltinESMExports();
}

beforeEach(() => {
  path = fs.mkdtempSync(join(tmpdir(), 'tillbook-'));
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
});
afterEach(() => {
  [fs.renameSync, fs.promises.rename] = [renameSync, rename];
  syncBuiltinESMExports();
  vi.restoreAllMocks();
  fs.rmSync(path, { recursive: true });
});

const entriesAtStart = () => new DataFolder(path).get('shop').own.head.sequence;
const isIntoShop = (to) => to === join(path, 'shop');

/** A shop of five entries, with a backup of its first three ready to restore. */
async function readyToRestore() {
  appendEntries(new DataFolder(path), 3);
  await startHost(path).services.backUp({ reason: 'manual' });
  appendEntries(new DataFolder(path), 5);
  const { services } = startHost(path);
  await services.inspectBackup({ name: services.readBackups().automatic[0].name, passphrase: '' });
  return (call = 'restoreBackup') => createDispatch(services)(call, { book: 'shop' });
}

test.each([writeAtomically, writeInBackground])('a write waits for a file that is held %#', async (write) => {
  const codes = ['EPERM', 'EACCES', 'EBUSY'];
  hold(() => codes.shift());
  await write(join(path, 'file'), Buffer.from('kept'));
  expect([fs.readFileSync(join(path, 'file'), 'utf8'), codes]).toEqual(['kept', []]);
});

test('a backup and a restore go through when every rename fails once', async () => {
  let count = 0;
  hold(() => (count += 1) % 2 === 1 && 'EPERM');
  const restore = await readyToRestore();
  expect(await restore()).toMatchObject({ ok: true });
  expect(Object.values(new DataFolder(path).get('shop').heads)).toMatchObject([{ sequence: 3 }]);
});

test('a restore whose folder stays held is rolled back, says why, and can be tried again', async () => {
  const restore = await readyToRestore();
  hold((from, to) => isIntoShop(to) && from.endsWith('restoring') && 'EPERM');
  expect(await restore()).toMatchObject({ code: 'fileHeld' });
  expect([fs.existsSync(join(path, 'shop')), entriesAtStart()]).toEqual([true, 5]);
  hold(() => null);
  expect(await restore()).toMatchObject({ ok: true });
});

test.each(['this release', 'an earlier one'])(
  'a restore of %s that left no shop is undone at the next start',
  async (release) => {
    const call = await readyToRestore();
    hold((_from, to) => isIntoShop(to) && 'EBUSY');
    expect([await call(), await call('openJournal')]).toMatchObject([
      { code: 'fileHeld' },
      { code: 'fileHeld' },
    ]);
    expect(fs.existsSync(join(path, 'shop'))).toBe(false);
    fs.rmSync(join(path, release === 'this release' ? 'restoring' : 'replacing.json'), { recursive: true });
    hold(() => null);
    expect(entriesAtStart()).toBe(5);
  },
);
