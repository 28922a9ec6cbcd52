import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { EMPTY_HEAD, JournalError, readChain } from '@shared/journal/entry';
import { addDays } from '@shared/time/days';
import { appendEntries } from '@test/support/entries';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { DataFolder } from '../folder/dataFolder';
import { JournalFolder } from '../folder/journal';
import { AutomaticBackups } from './automatic';
import { writeBackup } from './file';
import { stageBackup } from './restore';
import { BackupStore, newestIn } from './store';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function dataFolderWith(entries, dataFolder = new DataFolder(newFolder())) {
  appendEntries(dataFolder, entries);
  return dataFolder;
}

async function backupOf(dataFolder, passphrase = '') {
  const path = join(newFolder(), 'one.tillbook');
  await writeBackup(dataFolder.get('shop'), path, passphrase);
  return path;
}

const faultOf = (dataFolder, path, passphrase = '', store = new AutomaticBackups(dataFolder).store) =>
  stageBackup(dataFolder, { path, passphrase, store }).then(
    ({ contents }) => `${contents.orders} orders`,
    (error) => error.fault ?? error,
  );

test('a passphrase is asked for, checked, and taken in either spelling of its accents', async () => {
  const dataFolder = dataFolderWith(3);
  const path = await backupOf(dataFolder, 'mật khẩu');
  expect(() => gunzipSync(readFileSync(path).subarray(readFileSync(path).indexOf('\n') + 1))).toThrow(
    'incorrect header',
  );
  const outcomes = [];
  for (const passphrase of ['', 'other', 'mật khẩu'.normalize('NFD')])
    outcomes.push(await faultOf(dataFolder, path, passphrase));
  expect(outcomes).toEqual(['needsPassphrase', 'wrongPassphrase', '3 orders']);
});

test('a newer, cut or foreign file is refused, and the books are not touched', async () => {
  const dataFolder = dataFolderWith(3);
  const path = await backupOf(dataFolder);
  const [whole, heads] = [readFileSync(path), dataFolder.get('shop').heads];
  const outcomes = [];
  for (const bytes of [
    Buffer.from(whole.toString('latin1').replace('"version":2', '"version":3'), 'latin1'),
    whole.subarray(0, -9),
    Buffer.from('Name,Price\n'),
    Buffer.alloc(0),
  ]) {
    writeFileSync(path, bytes);
    outcomes.push(await faultOf(dataFolder, path));
  }
  expect(outcomes).toEqual(['backupNewer', 'backupDamaged', 'notABackup', 'notABackup']);
  expect([readdirSync(dataFolder.path), dataFolder.reopen('shop').heads]).toEqual([['shop'], heads]);
});

test('a damaged journal never becomes a backup', async () => {
  const dataFolder = dataFolderWith(3);
  const file = join(dataFolder.pathOf('shop'), 'journal', '0000000001.jsonl');
  writeFileSync(file, readFileSync(file, 'utf8').replace('order1', 'order7'));
  const backups = new AutomaticBackups(dataFolder);
  await expect(backups.make('daily')).rejects.toThrow('journalDamaged at entry 2');
  expect(backups.status()).toMatchObject({ automatic: [], failure: { code: 'journalDamaged' } });
});

test('an automatic backup is made when due, and reaches a second folder that was away', async () => {
  const [backups, stick] = [new AutomaticBackups(dataFolderWith(1)), newFolder()];
  await backups.make('daily');
  await backups.make('daily');
  expect(backups.status()).toMatchObject({ automatic: [{ reason: 'daily' }], outsideAt: null });
  await expect(backups.setSecondFolder(backups.store.folder)).rejects.toMatchObject({
    fault: 'folderInside',
  });
  await backups.setSecondFolder(stick);
  rmSync(stick, { recursive: true });
  await expect(backups.make('manual')).rejects.toMatchObject({ fault: 'noFolder' });
  mkdirSync(stick);
  await backups.make('daily');
  const [latest] = backups.status().automatic;
  expect([newestIn(stick).store.list(), backups.status().outsideAt]).toEqual([[latest], latest.at]);
});

test('an automatic backup adds only the new files, and each one restores from the second folder alone', async () => {
  const [dataFolder, stick] = [dataFolderWith(1001), newFolder()];
  const backups = new AutomaticBackups(dataFolder);
  await backups.setSecondFolder(stick);
  dataFolderWith(1003, dataFolder);
  await backups.make('manual');
  const { store, name } = newestIn(stick);
  expect([backups.store, store].map(({ folder }) => readdirSync(join(folder, 'files')).length)).toEqual([
    4, 4,
  ]);

  const elsewhere = dataFolderWith(0);
  const restored = [];
  for (const backup of store.list())
    restored.push(await faultOf(elsewhere, join(store.folder, backup.name), '', store));
  expect(restored).toEqual(['1003 orders', '1001 orders']);
  expect(await faultOf(elsewhere, join(store.folder, name))).toBe('backupNeedsFolder');
  expect(() => newestIn(newFolder())).toThrow(expect.objectContaining({ fault: 'noBackupInFolder' }));

  // A stored file that has gone bad is written again by the next backup by hand, which mends the earlier ones too.
  const [{ hash, bytes }] = store.listOf(name);
  writeFileSync(join(store.folder, 'files', hash), Buffer.alloc(bytes));
  expect(await faultOf(elsewhere, join(store.folder, name), '', store)).toBe('backupDamaged');
  await backups.make('manual');
  expect(await faultOf(elsewhere, join(store.folder, name), '', store)).toBe('1003 orders');
});

test('backups of version 1 become lists of shared files, except the newest, and still restore', async () => {
  const [dataFolder, other] = [dataFolderWith(5), dataFolderWith(2)];
  const backups = new AutomaticBackups(dataFolder);
  const { folder } = backups.store;
  mkdirSync(folder);
  // The first is of books that a restore has since replaced.
  for (const [day, [source, count]] of [
    [other, 2],
    [dataFolder, 3],
    [dataFolder, 4],
  ].entries()) {
    const { own } = source.get('shop');
    const lines = own.read(0).slice(0, count);
    const heads = { [own.till]: { sequence: count, hash: readChain(lines, EMPTY_HEAD).at(-1).hash } };
    const header = { format: 'tillbook-backup', version: 1, till: own.till, heads, encryption: null };
    const content = [Buffer.from(`${JSON.stringify(header)}\n`), gzipSync(`${lines.join('\n')}\n`)];
    writeFileSync(
      join(folder, `tillbook-2026-01-0${day + 1}-120000000-daily.tillbook`),
      Buffer.concat(content),
    );
  }
  while (await backups.convertNext());
  const outcomes = [];
  for (const { name } of backups.store.list())
    outcomes.push([backups.store.headerOf(name).version, await faultOf(dataFolder, join(folder, name))]);
  expect(outcomes).toEqual([
    [1, '4 orders'],
    [2, '3 orders'],
    [2, '2 orders'],
  ]);
});

test('rotation keeps ten, and the last of each of twelve months, and no stranger’s file is touched', () => {
  const folder = newFolder();
  const days = Array.from({ length: 500 }, (_, index) => addDays('2025-08-19', index));
  for (const name of ['notes.txt', ...days.map((day) => `tillbook-${day}-120000000-daily.tillbook`)])
    writeFileSync(join(folder, name), '');
  new BackupStore(folder).rotate('');
  const kept = new BackupStore(folder).list().map(({ at }) => at.slice(0, 10));
  expect([
    kept.length,
    kept[0],
    kept[9],
    kept[10],
    kept.at(-1),
    existsSync(join(folder, 'notes.txt')),
  ]).toEqual([21, '2026-12-31', '2026-12-22', '2026-11-30', '2026-01-31', true]);
});

/** Bytes with a few changed, dropped or repeated. */
const mangled = (bytes: Buffer) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.nat(40), fc.uint8Array({ maxLength: 4 })), {
      minLength: 1,
      maxLength: 3,
    })
    .map((cuts) =>
      cuts.reduce(
        (now, [at, length, put]) =>
          Buffer.concat([now.subarray(0, at), put, now.subarray(at + (length > 20 ? put.length : length))]),
        bytes,
      ),
    );

const journalIn = (book: string) => join(book, 'journal', '0000000001.jsonl');

test('a fuzzed backup gives back the exact journal, or is refused by name', async () => {
  const dataFolder = dataFolderWith(5);
  const path = await backupOf(dataFolder);
  const [whole, journal] = [readFileSync(path), readFileSync(journalIn(dataFolder.pathOf('shop')), 'utf8')];
  const { till } = dataFolder.get('shop').own;
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(mangled(whole), async (bytes) => {
      writeFileSync(path, bytes);
      const outcome = await faultOf(dataFolder, path);
      const restored = journalIn(join(dataFolder.path, 'restoring', 'tills', till));
      expect(
        bytes.equals(whole) ? ['5 orders'] : ['5 orders', 'backupDamaged', 'backupNewer', 'notABackup'],
      ).toContain(outcome);
      expect(existsSync(restored) ? readFileSync(restored, 'utf8') : null).toBe(
        outcome === '5 orders' ? journal : null,
      );
      outcomes.add(outcome);
    }),
    { seed: 8, numRuns: 300, examples: [[whole]] },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['5 orders', 'backupDamaged', 'notABackup']));
});

test('a fuzzed journal gives every entry before the damage, and is refused only for damage before its last line', () => {
  const book = dataFolderWith(5).pathOf('shop');
  const whole = readFileSync(journalIn(book));
  const linesOf = (bytes: Buffer) => bytes.toString().split(/(?<=\n)/);
  const entries = linesOf(whole);
  const read = () => {
    try {
      return readChain(new JournalFolder(book).read(0), EMPTY_HEAD).map(({ line }) => `${line}\n`);
    } catch (error) {
      if (error instanceof JournalError) return error.code;
      throw error;
    }
  };
  const outcomes = new Set();
  fc.assert(
    fc.property(mangled(whole), (bytes) => {
      writeFileSync(journalIn(book), bytes);
      const lines = linesOf(bytes);
      const firstDamaged = lines.findIndex((line, index) => line !== entries[index]);
      const intact = firstDamaged < 0 ? lines : lines.slice(0, firstDamaged);
      // A damaged last line is what a crash leaves, so it is set aside. Damage before it must be reported.
      const outcome = lines.length - intact.length > 1 ? 'journalDamaged' : intact;
      expect(read()).toEqual(outcome);
      outcomes.add(outcome === intact ? `${intact.length} entries` : outcome);
    }),
    { seed: 8, numRuns: 300, examples: [[whole]] },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['5 entries', '4 entries', 'journalDamaged']));
});
