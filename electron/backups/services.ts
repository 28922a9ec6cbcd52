import { readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BackupReplies } from '@shared/host/backups';
import type { HostServices } from '@shared/host/contract';
import { JournalError } from '@shared/journal/entry';
import { found } from '@shared/refusal';
import { DataFolder } from '../folder/dataFolder';
import { retryWhileLocked, withFile } from '../folder/files';
import { HostFault } from '../host/fault';
import type { AutomaticBackups } from './automatic';
import { writeBackup } from './file';
import { type Staged, repairJournal, restoreStaged, stageBackup } from './restore';
import { backupName, newestIn } from './store';

const CHUNK_BYTES = 8 * 1024 * 1024;

export interface Dialogs {
  chooseFolder(): Promise<string | null>;
  chooseSavePath(name: string): Promise<string | null>;
}

export function backupServices(
  dataFolder: DataFolder,
  backups: AutomaticBackups,
  isOnHub: () => boolean,
  dialogs?: Dialogs,
): Pick<HostServices, keyof BackupReplies> {
  const [exported, uploaded] = [join(dataFolder.path, 'export.part'), join(dataFolder.path, 'upload.part')];
  let staged: Staged | null = null;

  return {
    readBackups: () => backups.status(),
    backUp: ({ reason }) => backups.make(reason),
    setSecondFolder: ({ path }) => backups.setSecondFolder(path),
    chooseFolder: () => dialogs?.chooseFolder() ?? null,
    exportBackup: async ({ passphrase }) => {
      const name = backupName('manual');
      const target = await dialogs?.chooseSavePath(name);
      if (target === null) return { name: '' };
      await dataFolder.inTurn(() => writeBackup(dataFolder.get('shop'), target ?? exported, passphrase));
      backups.recordOutsideCopy();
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
    inspectBackup: async ({ name, folder, passphrase }) => {
      staged = null;
      if (isOnHub()) throw new HostFault('restoreOnHub');
      const { store, name: chosen } =
        folder === undefined ? { store: backups.store, name } : newestIn(folder);
      const path = chosen === null ? uploaded : join(store.folder, chosen);
      staged = await dataFolder.inTurn(() => stageBackup(dataFolder, { path, passphrase, store }));
      return staged.contents;
    },
    restoreBackup: async () => {
      const chosen = found(staged);
      staged = null;
      // This backup lets the owner undo the restore. A damaged journal cannot be backed up, but its folder is
      // still kept under `replaced`.
      await backups.make('restore').catch((error: unknown) => {
        if (!(error instanceof JournalError)) throw error;
      });
      retryWhileLocked(() => rmSync(uploaded, { force: true }));
      await dataFolder
        .inTurn(() => restoreStaged(dataFolder, chosen))
        .catch((error: unknown) => {
          // The restore failed without changing the books. Keep the staged backup, so that the owner can try again.
          staged = chosen;
          throw error;
        });
    },
    repairJournal: async ({ book, till, sequence, lines }) => {
      const store = book === 'shop' ? backups.store : null;
      return { repaired: await repairJournal(dataFolder.get(book).chain(till), sequence, lines, store) };
    },
  };
}
