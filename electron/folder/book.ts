import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Succession, successionSchema } from '@shared/host/backups';
import { type Heads, JournalError } from '@shared/journal/entry';
import { type Checkpoint, CheckpointFolder } from './checkpoint';
import { ensureFolder, move, namesIn, readJsonObject } from './files';
import { JournalFolder } from './journal';

/** The folder of one book (the shop or the demo). It holds this till's journal and a copy of each other till's. */
export class BookFolder {
  readonly own: JournalFolder;
  readonly checkpoints: CheckpointFolder;
  private readonly others = new Map<string, JournalFolder>();

  constructor(readonly path: string) {
    this.own = new JournalFolder(path);
    this.checkpoints = new CheckpointFolder(path);
    const folder = join(path, 'tills');
    for (const till of namesIn(folder)) if (existsSync(join(folder, till, 'journal'))) this.chain(till);
  }

  chain(till: string): JournalFolder {
    if (till === this.own.till) return this.own;
    if (!/^[\w-]{1,64}$/.test(till)) throw new JournalError('journalDamaged', 0);
    const journal = this.others.get(till) ?? new JournalFolder(join(this.path, 'tills', till), till);
    this.others.set(till, journal);
    return journal;
  }

  /** The journals that have entries. */
  get chains(): JournalFolder[] {
    return [...this.others.values(), this.own].filter(({ head }) => head.sequence > 0);
  }

  get heads(): Heads {
    return Object.fromEntries(this.chains.map(({ till, head }) => [till, head]));
  }

  /** False on a till that has only just joined, until it has fetched the older entries. */
  get isComplete(): boolean {
    return this.chains.every(({ begins }) => begins === 1);
  }

  /** The current checkpoint, or null unless the journals contain the entries that it was written at. */
  get checkpoint(): Checkpoint | null {
    const { current } = this.checkpoints;
    return current && this.has(current.manifest.heads) ? current : null;
  }

  has(heads: Heads): boolean {
    const own = this.heads;
    return Object.entries(heads).every(([till, head]) => till in own && this.chain(till).has(head));
  }

  get succession(): Succession | null {
    return successionSchema.safeParse(readJsonObject(join(this.path, 'succession.json'))).data ?? null;
  }

  /**
   * Moves this till's journal in among the other tills', so that the folder gets a new till id when it is next
   * opened.
   */
  static retireOwn(path: string, till: string): void {
    const target = join(path, 'tills', till);
    ensureFolder(target);
    // Delete the id file first. After a crash between the two steps, the id is read back from the journal and the move
    // is tried again.
    rmSync(join(path, 'till-id'), { force: true });
    move(join(path, 'journal'), join(target, 'journal'));
  }
}
