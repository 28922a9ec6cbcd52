import { existsSync, fsyncSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { isAbsolute, join, sep } from 'node:path';
import {
  BACKUP_EXTENSION,
  type BackupReason,
  type BackupStatus,
  type AutomaticBackup,
} from '@shared/host/backups';
import type { HostFailure } from '@shared/host/contract';
import { HOUR } from '@shared/online/timing';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { DataFolder } from '../folder/dataFolder';
import { ensureFolder, readJsonObject, withFile, writeAtomically } from '../folder/files';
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

/**
 * Lists the automatic backups in a folder, newest first. Files with other names are ignored, so rotation never
 * deletes them.
 */
export function backupsIn(folder: string): AutomaticBackup[] {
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

/**
 * Deletes all but the ten newest backups and the last of each of twelve months. The one just `made` is kept
 * even if a wrong clock dates it in the past.
 */
export function rotate(folder: string, made: string): void {
  const backups = backupsIn(folder);
  const monthly = backups
    .filter(({ at }, index) => at.slice(0, 7) !== backups[index - 1]?.at.slice(0, 7))
    .slice(0, MONTHS_KEPT);
  for (const backup of backups.slice(NEWEST_KEPT))
    if (!monthly.includes(backup) && backup.name !== made) rmSync(join(folder, backup.name));
}

/** The shop's automatic backups, in the data folder and in a second folder of the owner's choice. */
export class AutomaticBackups {
  readonly folder: string;
  private readonly statePath: string;
  private failure: HostFailure | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly dataFolder: DataFolder) {
    // The folder keeps the name that existing data folders use.
    this.folder = join(dataFolder.path, 'snapshots');
    this.statePath = join(dataFolder.path, 'backups.json');
  }

  status(): BackupStatus {
    const { secondFolder, outsideAt } = this.state;
    return { automatic: backupsIn(this.folder), secondFolder, outsideAt, failure: this.failure };
  }

  make(reason: BackupReason): Promise<void> {
    const made = this.queue.then(async () => {
      if (this.dataFolder.get('shop').chains.length === 0) return;
      if (reason !== 'daily' || (await this.isDue())) {
        const name = backupName(reason);
        await writeBackup(this.dataFolder.get('shop'), join(this.folder, name), '');
        rotate(this.folder, name);
      }
      // A missing second folder, such as an unplugged USB drive, must not stop a migration or a restore. The
      // next daily backup makes the copy.
      if (reason === 'daily' || reason === 'manual') await this.copyToSecondFolder();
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
      `${realpathSync(path)}${sep}`.startsWith(`${realpathSync(this.dataFolder.path)}${sep}`)
    )
      throw new HostFault('folderInside');
    this.save({ secondFolder: path, copied: '' });
    await this.make('manual');
  }

  recordOutsideCopy(): void {
    this.save({ outsideAt: new Date().toISOString() });
  }

  private get state(): z.output<typeof stateSchema> {
    return stateSchema.parse(readJsonObject(this.statePath));
  }

  private save(changes: Partial<z.output<typeof stateSchema>>): void {
    writeAtomically(this.statePath, JSON.stringify({ ...this.state, ...changes }, null, 2));
  }

  private async isDue(): Promise<boolean> {
    const latest = backupsIn(this.folder).find(({ at }) => Date.parse(at) <= Date.now());
    if (!latest) return true;
    const heads = await readHeader(join(this.folder, latest.name)).then(
      (header) => header.heads,
      () => null,
    );
    return (
      heads === null ||
      (Date.now() - Date.parse(latest.at) > 12 * HOUR &&
        !isSameValue(heads, this.dataFolder.get('shop').heads))
    );
  }

  private async copyToSecondFolder(): Promise<void> {
    const { secondFolder, copied } = this.state;
    const [latest] = backupsIn(this.folder);
    if (secondFolder === '' || !latest || latest.name === copied) return;
    if (!existsSync(secondFolder)) throw new HostFault('noFolder', secondFolder);
    // Each till gets its own folder, so that two computers that share a drive never delete each other's
    // backups.
    const folder = join(secondFolder, `Tillbook ${this.dataFolder.get('shop').own.till.slice(-6)}`);
    const temporary = join(folder, `${latest.name}.new`);
    ensureFolder(folder);
    await copyFile(join(this.folder, latest.name), temporary);
    withFile(temporary, 'r+', fsyncSync);
    renameSync(temporary, join(folder, latest.name));
    rotate(folder, latest.name);
    this.save({ copied: latest.name, outsideAt: latest.at });
  }
}
