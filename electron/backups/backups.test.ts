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
import { gunzipSync } from 'node:zlib';
import { EMPTY_HEAD, JOURNAL_VERSION, JournalError, readChain, seal } from '@shared/journal/entry';
import { addDays } from '@shared/time/days';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { DataFolder } from '../folder/dataFolder';
import { JournalFolder } from '../folder/journal';
import { AutomaticBackups, rotate, backupsIn } from './automatic';
import { writeBackup } from './file';
import { stageBackup } from './restore';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function dataFolderWith(entries) {
  const dataFolder = new DataFolder(newFolder());
  const { own } = dataFolder.get('shop');
  for (let count = 0; count < entries; count += 1) {
    const writes = [{ table: 'orders', put: [{ id: `order${count}`, note: 'Chị Lan' }], remove: [] }];
    own.append(
      seal({
        version: JOURNAL_VERSION,
        sequence: count + 1,
        previous: own.head.hash,
        commandId: `c${count}`,
        till: own.till,
        at: '2026-01-01T00:00:00.000Z',
        actor: { type: 'admin' },
        command: 'test',
        writes,
      }).line,
    );
  }
  return dataFolder;
}

async function backupOf(dataFolder, passphrase = '') {
  const path = join(newFolder(), 'one.tillbook');
  await writeBackup(dataFolder.get('shop'), path, passphrase);
  return path;
}

const faultOf = (dataFolder, path, passphrase = '') =>
  stageBackup(dataFolder, path, passphrase).then(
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
    Buffer.from(whole.toString('latin1').replace('"version":1', '"version":2'), 'latin1'),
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
  await expect(backups.setSecondFolder(backups.folder)).rejects.toMatchObject({ fault: 'folderInside' });
  await backups.setSecondFolder(stick);
  rmSync(stick, { recursive: true });
  await expect(backups.make('manual')).rejects.toMatchObject({ fault: 'noFolder' });
  mkdirSync(stick);
  await backups.make('daily');
  const [latest] = backups.status().automatic;
  expect([backupsIn(join(stick, readdirSync(stick)[0])), backups.status().outsideAt]).toEqual([
    [latest],
    latest.at,
  ]);
});

test('rotation keeps ten, and the last of each of twelve months, and no stranger’s file is touched', () => {
  const folder = newFolder();
  const days = Array.from({ length: 500 }, (_, index) => addDays('2025-08-19', index));
  for (const name of ['notes.txt', ...days.map((day) => `tillbook-${day}-120000000-daily.tillbook`)])
    writeFileSync(join(folder, name), '');
  rotate(folder, '');
  const kept = backupsIn(folder).map(({ at }) => at.slice(0, 10));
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
