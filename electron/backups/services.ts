import { readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BackupReplies } from '@shared/host/backups';
import type { HostServices } from '@shared/host/contract';
import { JournalError } from '@shared/journal/entry';
import { found } from '@shared/refusal';
import { Shelf } from '../folder/book';
import { withFile } from '../folder/files';
import { HostFault } from '../host/fault';
import { writeBackup } from './file';
import { type Staged, mendJournal, restoreStaged, stageBackup } from './restore';
import { Snapshots, backupName, snapshotsIn } from './snapshots';

const CHUNK_BYTES = 8 * 1024 * 1024;

export interface Dialogs {
  chooseFolder(): Promise<string | null>;
  chooseSavePath(name: string): Promise<string | null>;
}

export function backupServices(
  shelf: Shelf,
  isOnHub: () => boolean,
  dialogs?: Dialogs,
): Pick<HostServices, keyof BackupReplies> {
  const snapshots = new Snapshots(shelf);
  const [exported, uploaded] = [join(shelf.dataFolder, 'export.part'), join(shelf.dataFolder, 'upload.part')];
  let staged: Staged | null = null;

  return {
    readBackups: () => snapshots.status(),
    backUp: ({ reason }) => snapshots.make(reason),
    setSecondFolder: ({ path }) => snapshots.setSecondFolder(path),
    chooseFolder: () => dialogs?.chooseFolder() ?? null,
    exportBackup: async ({ passphrase }) => {
      const name = backupName('manual');
      const target = await dialogs?.chooseSavePath(name);
      if (target === null) return { name: '' };
      await writeBackup(shelf.get('shop'), target ?? exported, passphrase);
      snapshots.noteOutsideCopy();
      return { name };
    },
    readExport: ({ offset }) => {
      const chunk = Buffer.alloc(CHUNK_BYTES);
      let length = 0;
      withFile(
        exported,
        'r',
        (descriptor) => void (length = readSync(descriptor, chunk, 0, CHUNK_BYTES, offset)),
      );
      if (length === 0) rmSync(exported);
      return chunk.subarray(0, length).toString('base64');
    },
    uploadBackup: ({ offset, base64 }) =>
      writeFileSync(uploaded, Buffer.from(base64, 'base64'), { flag: offset === 0 ? 'w' : 'a', mode: 0o600 }),
    inspectBackup: async ({ name, passphrase }) => {
      staged = null;
      if (isOnHub()) throw new HostFault('restoreOnHub');
      staged = await stageBackup(shelf, name === null ? uploaded : join(snapshots.folder, name), passphrase);
      return staged.contents;
    },
    restoreBackup: async () => {
      const chosen = found(staged);
      staged = null;
      // This snapshot is what undoes the restore. A damaged journal can give none, and is kept as it is.
      await snapshots.make('restore').catch((error: unknown) => {
        if (!(error instanceof JournalError)) throw error;
      });
      await restoreStaged(shelf, chosen);
      rmSync(uploaded, { force: true });
    },
    mendJournal: async ({ book, till, sequence, lines }) => {
      const paths =
        book === 'shop' ? snapshotsIn(snapshots.folder).map(({ name }) => join(snapshots.folder, name)) : [];
      return { mended: await mendJournal(shelf.get(book).chain(till), sequence, lines, paths) };
    },
  };
}
