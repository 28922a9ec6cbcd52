import { appendFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EMPTY_HEAD, JOURNAL_VERSION, readChain, seal } from '@shared/journal/entry';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { JournalFolder } from './journal';
import { ENTRIES_PER_FILE, joinLines } from './journalFile';
import { lockFolder } from './lock';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

const firstFile = () => join(folder, 'journal', '0000000001.jsonl');
const next = ({ till, head }, more = {}) =>
  seal({
    version: 1,
    till,
    sequence: head.sequence + 1,
    previous: head.hash,
    at: '',
    actor: { type: 'admin' },
    command: 'Đường\u2028',
    commandId: '',
    writes: [],
    ...more,
  }).line;

function journalOf(count) {
  const journal = new JournalFolder(folder);
  for (let made = 0; made < count; made += 1) journal.append(next(journal));
  return journal;
}

test('entries run on across files and restarts', () => {
  const { head, till } = journalOf(ENTRIES_PER_FILE + 2);
  const reopened = new JournalFolder(folder);
  expect(reopened).toMatchObject({ head, till });
  expect(readdirSync(join(folder, 'journal'))).toHaveLength(2);
  expect(readChain([...reopened.read(0), ...reopened.read(ENTRIES_PER_FILE)], EMPTY_HEAD).at(-1).hash).toBe(
    head.hash,
  );
});

test('a closed file reads the same when it is compressed, and is repaired when that is damaged', async () => {
  const journal = journalOf(ENTRIES_PER_FILE + 1);
  const [file, lines] = [journal.fileOf(1), journal.read(0)];
  await file.pack(joinLines(journal.readChecked(file)));
  expect([file.isPlain, new JournalFolder(folder).read(0)]).toEqual([false, lines]);
  writeFileSync(file.packed, readFileSync(file.packed).subarray(0, 99));
  expect(() => journal.read(0)).toThrow('journalDamaged at entry 1');
  expect([journal.repair(1, lines), journal.read(0)]).toEqual([true, lines]);
});

test('a journal that starts at a later file says that it is incomplete until the earlier ones have come', async () => {
  const whole = journalOf(2 * ENTRIES_PER_FILE + 1);
  const open = () => new JournalFolder(join(folder, 'copy'), whole.till);
  open().startAt(1001, whole.read(1000));
  expect([open().head, open().begins]).toEqual([whole.head, 1001]);
  expect(() => open().read(0)).toThrow(expect.objectContaining({ fault: 'journalIncomplete' }));
  await expect(open().prepend(whole.read(0))).rejects.toThrow('journalDamaged');
  for (const after of [500, 0]) await open().prepend(whole.read(after));
  expect([open().begins, open().read(0)]).toEqual([1, whole.read(0)]);
});

test('an append whose reply was lost can be repeated, but a rival entry is refused', () => {
  const journal = journalOf(1);
  const [line, rival] = [next(journal), next(journal, { commandId: 'rival' })];
  journal.append(line);
  journal.append(line);
  expect(() => journal.append(rival)).toThrow('journalConflict');
  expect(journal.read(0)).toHaveLength(2);
});

test.each([
  ['cut short', '{"hash":"12'],
  ['filled with zeros', '\0\0\0\0\n'],
])('a last entry that is %s is set aside', (_name, tail) => {
  const { head } = journalOf(2);
  appendFileSync(firstFile(), tail);
  const journal = journalOf(0);
  expect(journal.head).toEqual(head);
  expect(journal.setAside.list()).toEqual([tail.replace('\n', '')]);
  journal.append(next(journal));
  expect(readChain(journal.read(0), EMPTY_HEAD)).toHaveLength(3);
});

test('what a failed write left behind is dropped before the next try', () => {
  const journal = journalOf(1);
  appendFileSync(firstFile(), '{"hash":"half');
  journal.append(next(journal));
  expect(readChain(journal.read(0), EMPTY_HEAD)).toHaveLength(2);
});

test('an altered entry is named', () => {
  const journal = journalOf(3);
  writeFileSync(firstFile(), readFileSync(firstFile(), 'utf8').replace('"sequence":2', '"sequence":2 '));
  expect(() => readChain(journal.read(0), EMPTY_HEAD)).toThrow('journalDamaged at entry 2');
});

test('a journal from a newer version is refused and left as it is', () => {
  appendFileSync(firstFile(), `${next(journalOf(1), { version: JOURNAL_VERSION + 1 })}\n`);
  const before = readFileSync(firstFile());
  expect(() => new JournalFolder(folder)).toThrow('journalNewer');
  expect(readFileSync(firstFile())).toEqual(before);
});

test('one process holds a data folder at a time', async () => {
  const held = await lockFolder(folder);
  expect(await lockFolder(folder)).toBeNull();
  await new Promise((resolve) => held.close(resolve));
  const again = await lockFolder(folder);
  expect(again).not.toBeNull();
  again.close();
});
