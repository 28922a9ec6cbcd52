import { readFileSync, rmSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type AutomaticBackup, BACKUP_EXTENSION, type BackupReason } from '@shared/host/backups';
import { z } from 'zod';
import type { BookFolder } from '../folder/book';
import { readErasures } from '../folder/erasing';
import { flushFolder, namesIn, sha256, writeAtomically, writeInBackground } from '../folder/files';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import { backupFiles } from './contents';
import { type BackupHeader, headerFor, readHeader } from './file';

export const NEWEST_KEPT = 10;
const MONTHS_KEPT = 12;
const NAME =
  /^tillbook-(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d)(\d{3})-(daily|manual|migration|restore)\.tillbook$/;

const listSchema = z.array(
  z.object({
    path: z.string(),
    stamp: z.string(),
    hash: z.string().regex(/^[0-9a-f]{64}$/),
    bytes: z.number(),
  }),
);
type Listed = z.output<typeof listSchema>[number];

export function backupName(reason: BackupReason): string {
  return `tillbook-${new Date().toISOString().replace('T', '-').replace(/[:.Z]/g, '')}-${reason}.${BACKUP_EXTENSION}`;
}

/** Reads the file list on an automatic backup's second line. Null if the line is damaged or is not a list. */
export function readList(path: string): Listed[] | null {
  return listSchema.safeParse(parseJson(readFileSync(path, 'utf8').split('\n')[1] ?? '')).data ?? null;
}

/**
 * A folder of automatic backups. Each backup is a small file that lists the book's files by their hashes. The content
 * is stored once in `files/`, and shared between backups.
 */
export class BackupStore {
  private readonly files: string;

  constructor(readonly folder: string) {
    this.files = join(folder, 'files');
  }

  /** Newest first. Files with other names are ignored, so rotation never deletes them. */
  list(): AutomaticBackup[] {
    return namesIn(this.folder)
      .toReversed()
      .flatMap((name) => {
        const [, day, hour, minute, second, fraction, reason] = NAME.exec(name) ?? [];
        if (!reason) return [];
        const bytes = this.headerOf(name)?.listed?.bytes ?? statSync(join(this.folder, name)).size;
        return [
          {
            name,
            at: `${day}T${hour}:${minute}:${second}.${fraction}Z`,
            reason: reason as BackupReason,
            bytes,
          },
        ];
      });
  }

  /** Null for a backup that cannot be read. */
  headerOf(name: string): BackupHeader | null {
    try {
      return readHeader(join(this.folder, name));
    } catch {
      return null;
    }
  }

  listOf(name: string): Listed[] {
    return (this.headerOf(name)?.listed && readList(join(this.folder, name))) || [];
  }

  /** A file's content, or null if it is missing or damaged. */
  async read(hash: string): Promise<Buffer | null> {
    const content = await readFile(join(this.files, hash)).catch(() => null);
    return content && sha256(content) === hash ? content : null;
  }

  /**
   * Backs up a book up to the given journal heads, storing only the files that the store lacks. A stored file is
   * trusted if its size is right. With `checksContent`, its content is checked too.
   */
  async add(
    name: string,
    book: BookFolder,
    { till, heads }: Pick<BackupHeader, 'till' | 'heads'>,
    checksContent = false,
  ): Promise<void> {
    const known = new Map(this.allListed().map((file) => [`${file.path} ${file.stamp}`, file]));
    const isHere = async ({ hash, bytes }: Listed): Promise<boolean> =>
      checksContent
        ? (await this.read(hash)) !== null
        : statSync(join(this.files, hash), { throwIfNoEntry: false })?.size === bytes;
    const list: Listed[] = [];
    for (const file of backupFiles(book, heads)) {
      const { path, stamp } = file;
      const earlier = known.get(`${path} ${stamp}`);
      if (earlier && (await isHere(earlier))) {
        list.push(earlier);
        continue;
      }
      const content = await file.read();
      if (!content) continue;
      const hash = sha256(content);
      if (!(await this.read(hash))) await writeInBackground(join(this.files, hash), content);
      list.push({ path, stamp, hash, bytes: content.length });
    }
    flushFolder(this.files);
    const listed = {
      bytes: list.reduce((total, { bytes }) => total + bytes, 0),
      erasures: readErasures(book.path).erasures.length,
    };
    const lines = [{ ...headerFor(till, heads), listed }, list].map((value) => `${JSON.stringify(value)}\n`);
    writeAtomically(join(this.folder, name), lines.join(''));
  }

  /**
   * Deletes all but the ten newest backups and the last of each of twelve months. The one just `made` is kept
   * even if a wrong clock dates it in the past.
   */
  rotate(made: string): void {
    const backups = this.list();
    const monthly = backups
      .filter(({ at }, index) => at.slice(0, 7) !== backups[index - 1]?.at.slice(0, 7))
      .slice(0, MONTHS_KEPT);
    for (const backup of backups.slice(NEWEST_KEPT))
      if (!monthly.includes(backup) && backup.name !== made) rmSync(join(this.folder, backup.name));
    this.prune();
  }

  /** Deletes the files that no backup lists. */
  prune(): void {
    const used = new Set(this.allListed().map(({ hash }) => hash));
    const unused = namesIn(this.files).filter((name) => !used.has(name));
    for (const name of unused) rmSync(join(this.files, name));
    if (unused.length > 0) flushFolder(this.files);
  }

  private allListed(): Listed[] {
    return namesIn(this.folder).flatMap((name) => (NAME.test(name) ? this.listOf(name) : []));
  }
}

/** The newest backup in a chosen backup folder, or in any till's subfolder of it. */
export function newestIn(folder: string): { store: BackupStore; name: string } {
  const tills = namesIn(folder).filter((name) => /^(Tillbook \w+|snapshots)$/.test(name));
  const [newest] = [folder, ...tills.map((name) => join(folder, name))]
    .map((path) => new BackupStore(path))
    .flatMap((store) => store.list().map(({ name }) => ({ store, name })))
    .toSorted((a, b) => b.name.localeCompare(a.name));
  if (!newest) throw new HostFault('noBackupInFolder', folder);
  return newest;
}
