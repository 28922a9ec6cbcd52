import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Heads, JournalError } from '@shared/journal/entry';
import type { BookFolder } from '../folder/book';
import { ERASURES_FILE, readErasures } from '../folder/erasing';
import { compress } from '../folder/files';
import { joinLines } from '../folder/journalFile';
import { HostFault } from '../host/fault';

/** The file paths allowed in a backup. Unpacking writes no other path. */
export const BACKUP_PATH =
  /^(tills\/[\w-]{1,64}\/journal\/\d{10}\.jsonl\.br|checkpoint\/([0-9a-f]{64}|current\.json)|erasures\.json)$/;

/** One file of a backup, at the path that it has in a restored folder. */
export interface BackupFile {
  path: string;
  /** The same stamp means the same content, so an automatic backup need not read the file again. */
  stamp: string;
  /** Null for a damaged checkpoint file, which the backup can leave out. */
  read(): Promise<Buffer | null>;
}

function checkpointFiles(book: BookFolder, heads: Heads): BackupFile[] {
  const { checkpoint } = book;
  const isUsable =
    checkpoint &&
    checkpoint.manifest.erasures >= readErasures(book.path).erasures.length &&
    Object.entries(checkpoint.manifest.heads).every(
      ([till, { sequence }]) => sequence <= (heads[till]?.sequence ?? 0),
    );
  if (!isUsable) return [];
  const { root, files } = checkpoint;
  return [
    ...files.map((file) => ({
      path: `checkpoint/${file}`,
      stamp: file,
      read: () => book.checkpoints.read(file),
    })),
    { path: 'checkpoint/current.json', stamp: root, read: async () => Buffer.from(JSON.stringify({ root })) },
  ];
}

/**
 * The files that hold a book up to the given journal heads. Reading a damaged journal file throws, so that a bad backup
 * never replaces a good one.
 */
export function backupFiles(book: BookFolder, heads: Heads): BackupFile[] {
  if (!book.isComplete) throw new HostFault('journalIncomplete');
  const journals = Object.entries(heads).flatMap(([till, head]) => {
    const journal = book.chain(till);
    if (!journal.has(head)) throw new JournalError('journalDamaged', head.sequence, till);
    const files = journal.files(0, head.sequence);
    return files.map((file): BackupFile => {
      const isLast = file === files.at(-1);
      return {
        path: `tills/${till}/journal/${basename(file.packed)}`,
        stamp: `${file.stamp}|${isLast ? head.hash : ''}`,
        async read() {
          await setImmediate();
          const lines = journal.readChecked(file, head.sequence);
          return isLast || file.isPlain ? compress(joinLines(lines)) : readFileSync(file.packed);
        },
      };
    });
  });
  const { erasures } = readErasures(book.path);
  const record = {
    path: ERASURES_FILE,
    stamp: erasures.map(({ id }) => id).join(),
    read: async () => Buffer.from(JSON.stringify({ erasures })),
  };
  return [...checkpointFiles(book, heads), ...(erasures.length > 0 ? [record] : []), ...journals];
}
