import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Succession, successionSchema } from '@shared/host/backups';
import type { Book } from '@shared/host/preferences';
import { type Head, JournalError } from '@shared/journal/entry';
import { ensureFolder, flushFolder, readJsonObject } from './files';
import { JournalFolder } from './journal';

/** A book on disk: this till's own journal, and a copy of each other till's. */
export class BookFolder {
  readonly own: JournalFolder;
  private readonly others = new Map<string, JournalFolder>();

  constructor(readonly path: string) {
    this.own = new JournalFolder(path);
    const folder = join(path, 'tills');
    for (const till of existsSync(folder) ? readdirSync(folder) : [])
      if (existsSync(join(folder, till, 'journal'))) this.chain(till);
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

  get heads(): Record<string, Head> {
    return Object.fromEntries(this.chains.map(({ till, head }) => [till, head]));
  }

  get succession(): Succession | null {
    return successionSchema.safeParse(readJsonObject(join(this.path, 'succession.json'))).data ?? null;
  }

  /** Makes this till's journal one of the others. The folder opens next as a new till. */
  static retireOwn(path: string, till: string): void {
    const target = join(path, 'tills', till);
    ensureFolder(target);
    // In this order, so that a crash between the two leaves the old till whole and is found again.
    rmSync(join(path, 'till-id'), { force: true });
    renameSync(join(path, 'journal'), join(target, 'journal'));
  }
}

/** The open books of a data folder. */
export class Shelf {
  private readonly open = new Map<Book, BookFolder>();

  constructor(readonly dataFolder: string) {}

  pathOf(book: Book): string {
    return join(this.dataFolder, book);
  }

  get(book: Book): BookFolder {
    return this.open.get(book) ?? this.reopen(book);
  }

  reopen(book: Book): BookFolder {
    this.open.delete(book);
    const folder = new BookFolder(this.pathOf(book));
    this.open.set(book, folder);
    return folder;
  }

  /** Puts another folder, or none, in the shop's place. What was there is kept under `replaced`. */
  replaceShop(replacement: string | null): void {
    const kept = join(this.dataFolder, 'replaced', new Date().toISOString().replace(/[:.]/g, '-'));
    this.open.delete('shop');
    ensureFolder(dirname(kept));
    if (existsSync(this.pathOf('shop'))) renameSync(this.pathOf('shop'), kept);
    if (replacement) renameSync(replacement, this.pathOf('shop'));
    flushFolder(this.dataFolder);
  }

  removeDemo(): void {
    this.open.delete('demo');
    rmSync(this.pathOf('demo'), { recursive: true, force: true });
  }
}
