import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isSameValue } from '@shared/verify/checks';
import { BookFolder } from '../folder/book';
import { verifiedHeader } from '../folder/entryHeader';
import { ensureFolder, flushFolder, writeInBackground } from '../folder/files';
import { ENTRIES_PER_FILE } from '../folder/journalFile';
import { HostFault } from '../host/fault';
import { BACKUP_PATH } from './contents';
import { type BackupHeader, asBackupFault, readBackup, readHeader } from './file';
import { type BackupStore, readList } from './store';

const WRITES_AT_ONCE = 16;

export interface BackupSource {
  path: string;
  passphrase: string;
  /** Where the files of an automatic backup are. */
  store: BackupStore;
}

/** A version 1 backup holds journal lines, one till after another. Appending them checks each hash chain. */
async function unpackEntries({ path, passphrase }: BackupSource, folder: string): Promise<void> {
  const book = new BookFolder(folder);
  let batch: { till: string; lines: string[] } = { till: '', lines: [] };
  const flush = (): void => {
    if (batch.lines.length > 0) book.chain(batch.till).appendAll(batch.lines);
  };
  await readBackup(path, passphrase, (line) => {
    const till = verifiedHeader(line)?.till;
    if (!till) throw new HostFault('backupDamaged');
    if (till !== batch.till || batch.lines.length === ENTRIES_PER_FILE) {
      flush();
      batch = { till, lines: [] };
    }
    batch.lines.push(line);
  });
  flush();
}

async function unpackFiles(source: BackupSource, folder: string, isListed: boolean): Promise<void> {
  const writes: Promise<void>[] = [];
  const folders = new Set<string>();
  const write = async (path: string, content: Buffer): Promise<void> => {
    if (!BACKUP_PATH.test(path)) throw new HostFault('backupDamaged');
    folders.add(dirname(join(folder, path)));
    const written = writeInBackground(join(folder, path), content);
    written.catch(() => undefined);
    if (writes.push(written) === WRITES_AT_ONCE) await Promise.all(writes.splice(0));
  };
  try {
    if (isListed)
      for (const { path, hash } of readList(source.path) ?? []) {
        const content = await source.store.read(hash);
        if (content) await write(path, content);
        else if (!path.startsWith('checkpoint/'))
          throw new HostFault(
            dirname(source.path) === source.store.folder ? 'backupDamaged' : 'backupNeedsFolder',
          );
      }
    else
      await readBackup(source.path, source.passphrase, (line) => {
        const [path = '', base64 = ''] = line.split(' ');
        return write(path, Buffer.from(base64, 'base64'));
      });
    await Promise.all(writes);
  } finally {
    await Promise.allSettled(writes);
  }
  for (const path of folders) flushFolder(path);
}

/** Unpacks a backup of any version as a book with a new till id. It throws unless every journal is complete. */
export async function unpackBackup(
  source: BackupSource,
  folder: string,
): Promise<{ header: BackupHeader; book: BookFolder }> {
  rmSync(folder, { recursive: true, force: true });
  const header = readHeader(source.path);
  try {
    ensureFolder(folder);
    if (header.version === 1) await unpackEntries(source, folder);
    else await unpackFiles(source, folder, header.listed !== undefined);
    const book = new BookFolder(folder);
    const files = book.chains.flatMap((journal) => journal.files());
    const isWhole =
      files.length > 0 && files.every(({ plain, packed }) => existsSync(packed) || existsSync(plain));
    if (!isWhole || !isSameValue(book.heads, header.heads)) throw new HostFault('backupDamaged');
    return { header, book };
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw asBackupFault(error);
  }
}
