import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import type { BackupReason, BackupStatus } from '@shared/host/backups';
import type { HostFailure } from '@shared/host/contract';
import { HOUR } from '@shared/online/timing';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { DataFolder } from '../folder/dataFolder';
import { eraseFromCopy, readErasures } from '../folder/erasing';
import { namesIn, readJsonObject, writeAtomically } from '../folder/files';
import { failureOf } from '../host/dispatch';
import { HostFault } from '../host/fault';
import type { BackupHeader } from './file';
import { BackupStore, NEWEST_KEPT, backupName } from './store';
import { unpackBackup } from './unpack';

const stateSchema = z.object({
  secondFolder: z.string().catch(''),
  outsideAt: z.string().nullable().catch(null),
  copied: z.string().catch(''),
});

/** The shop's automatic backups, in the data folder and in a second folder of the owner's choice. */
export class AutomaticBackups {
  readonly store: BackupStore;
  private readonly statePath: string;
  private readonly unreadable = new Set<string>();
  private failure: HostFailure | null = null;

  constructor(private readonly dataFolder: DataFolder) {
    // Existing data folders keep their backups in `snapshots`, so the name must stay.
    this.store = new BackupStore(join(dataFolder.path, 'snapshots'));
    this.statePath = join(dataFolder.path, 'backups.json');
  }

  status(): BackupStatus {
    const { secondFolder, outsideAt } = this.state;
    return { automatic: this.store.list(), secondFolder, outsideAt, failure: this.failure };
  }

  /** Backs up the books as they are now. Sales go on while it is written, and are not in it. */
  async make(reason: BackupReason): Promise<void> {
    const { dataFolder, store } = this;
    try {
      const { own, heads, chains } = dataFolder.get('shop');
      await dataFolder.inTurn(async () => {
        const book = dataFolder.get('shop');
        if (chains.length === 0 || (reason === 'daily' && !book.isComplete)) return;
        if (reason !== 'daily' || this.isDue()) {
          const name = backupName(reason);
          await store.add(name, book, { till: own.till, heads }, reason === 'manual');
          store.rotate(name);
        }
        // A missing second folder, such as an unplugged USB drive, must not stop a migration or a restore. The
        // next daily backup makes the copy.
        if (reason === 'daily' || reason === 'manual') await this.copyToSecondFolder(reason === 'manual');
      });
      this.failure = null;
    } catch (error) {
      this.failure = failureOf(error);
      throw error;
    }
  }

  /**
   * Converts one version 1 backup to the file-list format, and returns whether there was one to convert. The newest
   * version 1 backup is skipped while it is among the last ten backups, because the earlier release can restore it.
   */
  async convertNext(): Promise<boolean> {
    const backups = this.store.list().map(({ name }) => ({ name, header: this.store.headerOf(name) }));
    const old = backups.filter(({ header }) => header?.version === 1);
    const next = old.find(
      (backup) =>
        !this.unreadable.has(backup.name) && (backup !== old[0] || backups.indexOf(backup) >= NEWEST_KEPT),
    );
    if (next?.header)
      await this.remake(this.store, next.name, next.header).catch(() => this.unreadable.add(next.name));
    return next !== undefined;
  }

  /** Rewrites each backup made before an erasure. An unplugged backup drive is updated at the next copy to it. */
  async followErasures(): Promise<void> {
    const { length } = readErasures(this.dataFolder.pathOf('shop')).erasures;
    const { secondFolder } = this.state;
    const tills = Object.keys(this.dataFolder.get('shop').heads);
    const outside = secondFolder === '' ? [] : tills.map((till) => this.secondStore(till));
    for (const store of length > 0 ? [this.store, ...outside] : []) {
      const outdated = store.list().flatMap(({ name }) => {
        const header = store.headerOf(name);
        return header && (header.listed?.erasures ?? 0) < length ? [{ name, header }] : [];
      });
      for (const { name, header } of outdated)
        await this.remake(store, name, header).catch((error: unknown) => {
          // A damaged backup cannot be restored, and customer data cannot be erased from it, so it is deleted.
          if (failureOf(error).code !== 'backupDamaged') throw error;
          rmSync(join(store.folder, name));
        });
      for (const name of namesIn(store.folder))
        if (name.endsWith('.tillbook.new')) rmSync(join(store.folder, name));
      store.prune();
    }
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

  private isDue(): boolean {
    const latest = this.store.list().find(({ at }) => Date.parse(at) <= Date.now());
    const heads = latest && this.store.headerOf(latest.name)?.heads;
    return (
      !heads ||
      (Date.now() - Date.parse(latest.at) > 12 * HOUR &&
        !isSameValue(heads, this.dataFolder.get('shop').heads))
    );
  }

  /** Each till gets its own folder, so that two computers that share a drive never delete each other's backups. */
  private secondStore(till: string): BackupStore {
    return new BackupStore(join(this.state.secondFolder, `Tillbook ${till.slice(-6)}`));
  }

  /** Rebuilds a backup from the shop's files. If they lack its entries, as after a restore, the backup is unpacked instead. */
  private async remake(
    store: BackupStore,
    name: string,
    header: BackupHeader,
    to = store,
    checksContent = false,
  ): Promise<void> {
    const live = this.dataFolder.get('shop');
    if (live.has(header.heads)) return to.add(name, live, header, checksContent);
    const folder = join(this.dataFolder.path, 'remaking');
    try {
      const { book } = await unpackBackup({ path: join(store.folder, name), passphrase: '', store }, folder);
      await eraseFromCopy(book, readErasures(live.path).erasures);
      await to.add(name, book, header, checksContent);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async copyToSecondFolder(checksContent: boolean): Promise<void> {
    const { secondFolder, copied } = this.state;
    const [latest] = this.store.list();
    const header = latest && this.store.headerOf(latest.name);
    if (secondFolder === '' || !header || latest.name === copied) return;
    if (!existsSync(secondFolder)) throw new HostFault('noFolder', secondFolder);
    const store = this.secondStore(this.dataFolder.get('shop').own.till);
    await this.remake(this.store, latest.name, header, store, checksContent);
    store.rotate(latest.name);
    await this.followErasures();
    this.save({ copied: latest.name, outsideAt: latest.at });
  }
}
