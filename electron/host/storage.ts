import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { HostServices } from '@shared/host/contract';
import { type StorageReplies, filesOf } from '@shared/host/storage';
import { JournalError, entriesIn } from '@shared/journal/entry';
import type { Erasure } from '@shared/journal/erasure';
import type { AutomaticBackups } from '../backups/automatic';
import { BookFolder } from '../folder/book';
import type { DataFolder } from '../folder/dataFolder';
import { applyErasures, eraseFromCopy, planErasure, readErasures } from '../folder/erasing';
import { namesIn } from '../folder/files';
import { joinLines } from '../folder/journalFile';

/** What an unfinished restore or export leaves in the data folder. */
const TEMPORARY = ['restoring', 'remaking', 'export.part', 'export.part.new', 'upload.part'];

/** Compresses the first closed journal file that is still plain text. A damaged file is left for Verify to report and repair. */
async function compressNext(book: BookFolder, damaged: Set<string>): Promise<boolean> {
  for (const journal of book.chains)
    for (const file of journal.files()) {
      if (!journal.isClosed(file) || !file.isPlain || damaged.has(file.plain + file.stamp)) continue;
      try {
        await file.pack(joinLines(journal.readChecked(file)));
      } catch (error) {
        if (!(error instanceof JournalError)) throw error;
        damaged.add(file.plain + file.stamp);
      }
      return true;
    }
  return false;
}

/** Applies erasures to the books that a restore replaced. Books that are too damaged to erase from are deleted. */
async function eraseFromReplaced({ path }: DataFolder, erasures: readonly Erasure[]): Promise<void> {
  for (const name of namesIn(join(path, 'replaced'))) {
    const folder = join(path, 'replaced', name);
    try {
      await eraseFromCopy(new BookFolder(folder), erasures);
    } catch (error) {
      if (!(error instanceof JournalError)) throw error;
      rmSync(folder, { recursive: true });
    }
  }
}

/** The services that keep the data folder small, hold its checkpoint and erase customers from it. */
export function storageServices(
  dataFolder: DataFolder,
  backups: AutomaticBackups,
  onChange: () => void,
): Pick<HostServices, keyof StorageReplies> {
  const damaged = new Set<string>();
  /** How many erasures are known to be applied to the backups and replaced books. It restarts at 0 with the host. */
  let followed = 0;
  return {
    compressNext: ({ book }) =>
      dataFolder.inTurn(async () => ({
        isDone:
          !(await compressNext(dataFolder.get(book), damaged)) &&
          !(book === 'shop' && (await backups.convertNext())),
      })),
    writePart: ({ book, keys, rows }) => dataFolder.get(book).checkpoints.write(keys, rows),
    readPartKeys: async ({ book, files }) => {
      const keys = [];
      for (const file of files)
        keys.push(await setImmediate(dataFolder.get(book).checkpoints.section(file, 'keys')));
      return keys;
    },
    readPartRows: ({ book, file }) => dataFolder.get(book).checkpoints.section(file, 'rows'),
    saveCheckpoint: ({ book, manifest }) =>
      dataFolder.inTurn(async () => {
        const { checkpoints } = dataFolder.get(book);
        const files = filesOf(manifest);
        const missing = await checkpoints.missing(files);
        if (missing.length > 0) return { missing };
        const root = await checkpoints.write('', JSON.stringify(manifest));
        checkpoints.switchTo({ root, files: [root, ...files] });
        onChange();
        return { missing };
      }),
    readCheckpoint: async ({ book }) => {
      const { checkpoint, checkpoints } = dataFolder.get(book);
      if (checkpoint && (await checkpoints.missing(checkpoint.files)).length === 0)
        return checkpoint.manifest;
      // Delete an unusable checkpoint, so that the window writes a new one.
      if (checkpoints.current) checkpoints.drop();
      return null;
    },
    countSinceCheckpoint: ({ book }) => {
      const { heads, checkpoints } = dataFolder.get(book);
      const { manifest } = checkpoints.current ?? {};
      return {
        entries: entriesIn(heads) - entriesIn(manifest?.heads ?? {}),
        erasures: manifest?.erasures ?? null,
      };
    },
    dropCheckpoint: ({ book }) => dataFolder.inTurn(() => dataFolder.get(book).checkpoints.drop()),
    planErasure: ({ book, scope }) => planErasure(dataFolder.get(book), scope),
    applyErasures: ({ book, erasures }) =>
      dataFolder.inTurn(async () => {
        await applyErasures(() => dataFolder.get(book), erasures);
        if (book !== 'shop') return;
        onChange();
        const applied = readErasures(dataFolder.pathOf(book)).erasures;
        if (followed === applied.length) return;
        for (const name of TEMPORARY) rmSync(join(dataFolder.path, name), { recursive: true, force: true });
        await eraseFromReplaced(dataFolder, applied);
        await backups.followErasures();
        followed = applied.length;
      }),
  };
}
