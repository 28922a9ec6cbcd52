import { existsSync, fsyncSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { isAbsolute, join, sep } from 'node:path';
import { BACKUP_EXTENSION, type BackupReason, type BackupStatus, type Snapshot } from '@shared/host/backups';
import type { HostFailure } from '@shared/host/contract';
import { HOUR } from '@shared/online/timing';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { Shelf } from '../folder/book';
import { ensureFolder, readJsonObject, withFile, writeWhole } from '../folder/files';
import { failureOf } from '../host/dispatch';
import { HostFault } from '../host/fault';
import { readHeader, writeBackup } from './file';

const NEWEST_KEPT = 10;
const MONTHS_KEPT = 12;
const NAME =
  /^tillbook-(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(\d\d)(\d{3})-(daily|manual|migration|restore)\.tillbook$/;

const stateSchema = z.object({
  secondFolder: z.string().catch(''),
  outsideAt: z.string().nullable().catch(null),
  copied: z.string().catch(''),
});

export function backupName(reason: BackupReason): string {
  return `tillbook-${new Date().toISOString().replace('T', '-').replace(/[:.Z]/g, '')}-${reason}.${BACKUP_EXTENSION}`;
}

/** Newest first. Files of any other name are not ours, and are never touched. */
export function snapshotsIn(folder: string): Snapshot[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .toSorted()
    .toReversed()
    .flatMap((name) => {
      const [, day, hour, minute, second, fraction, reason] = NAME.exec(name) ?? [];
      return reason
        ? [
            {
              name,
              at: `${day}T${hour}:${minute}:${second}.${fraction}Z`,
              reason: reason as BackupReason,
              bytes: statSync(join(folder, name)).size,
            },
          ]
        : [];
    });
}

/** Keeps the newest ten, and the last of each of twelve months. `made` stays even if the clock is behind. */
export function rotate(folder: string, made: string): void {
  const snapshots = snapshotsIn(folder);
  const monthly = snapshots
    .filter(({ at }, index) => at.slice(0, 7) !== snapshots[index - 1]?.at.slice(0, 7))
    .slice(0, MONTHS_KEPT);
  for (const snapshot of snapshots.slice(NEWEST_KEPT))
    if (!monthly.includes(snapshot) && snapshot.name !== made) rmSync(join(folder, snapshot.name));
}

/** The shop's automatic backups, in the data folder and in a second folder of the owner's choice. */
export class Snapshots {
  readonly folder: string;
  private readonly statePath: string;
  private failure: HostFailure | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly shelf: Shelf) {
    this.folder = join(shelf.dataFolder, 'snapshots');
    this.statePath = join(shelf.dataFolder, 'backups.json');
  }

  status(): BackupStatus {
    const { secondFolder, outsideAt } = this.state;
    return { snapshots: snapshotsIn(this.folder), secondFolder, outsideAt, failure: this.failure };
  }

  make(reason: BackupReason): Promise<void> {
    const made = this.queue.then(async () => {
      if (this.shelf.get('shop').chains.length === 0) return;
      if (reason !== 'daily' || (await this.isDue())) {
        const name = backupName(reason);
        await writeBackup(this.shelf.get('shop'), join(this.folder, name), '');
        rotate(this.folder, name);
      }
      // An unplugged stick must not stop a migration or a restore. It is tried again with the next daily one.
      if (reason === 'daily' || reason === 'manual') await this.copyOutside();
    });
    this.queue = made.then(
      () => (this.failure = null),
      (error: unknown) => (this.failure = failureOf(error)),
    );
    return made;
  }

  async setSecondFolder(path: string): Promise<void> {
    if (path !== '' && !(isAbsolute(path) && existsSync(path) && statSync(path).isDirectory()))
      throw new HostFault('noFolder', path);
    if (
      path !== '' &&
      `${realpathSync(path)}${sep}`.startsWith(`${realpathSync(this.shelf.dataFolder)}${sep}`)
    )
      throw new HostFault('folderInside');
    this.save({ secondFolder: path, copied: '' });
    await this.make('manual');
  }

  noteOutsideCopy(): void {
    this.save({ outsideAt: new Date().toISOString() });
  }

  private get state(): z.output<typeof stateSchema> {
    return stateSchema.parse(readJsonObject(this.statePath));
  }

  private save(changes: Partial<z.output<typeof stateSchema>>): void {
    writeWhole(this.statePath, JSON.stringify({ ...this.state, ...changes }, null, 2));
  }

  private async isDue(): Promise<boolean> {
    const latest = snapshotsIn(this.folder).find(({ at }) => Date.parse(at) <= Date.now());
    if (!latest) return true;
    const heads = await readHeader(join(this.folder, latest.name)).then(
      (header) => header.heads,
      () => null,
    );
    return (
      heads === null ||
      (Date.now() - Date.parse(latest.at) > 12 * HOUR && !isSameValue(heads, this.shelf.get('shop').heads))
    );
  }

  private async copyOutside(): Promise<void> {
    const { secondFolder, copied } = this.state;
    const [latest] = snapshotsIn(this.folder);
    if (secondFolder === '' || !latest || latest.name === copied) return;
    if (!existsSync(secondFolder)) throw new HostFault('noFolder', secondFolder);
    // A folder for each till, so that two computers sharing one drive never rotate away each other's.
    const folder = join(secondFolder, `Tillbook ${this.shelf.get('shop').own.till.slice(-6)}`);
    const draft = join(folder, `${latest.name}.new`);
    ensureFolder(folder);
    await copyFile(join(this.folder, latest.name), draft);
    withFile(draft, 'r+', fsyncSync);
    renameSync(draft, join(folder, latest.name));
    rotate(folder, latest.name);
    this.save({ copied: latest.name, outsideAt: latest.at });
  }
}
