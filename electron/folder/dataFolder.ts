import { existsSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Book } from '@shared/host/preferences';
import { BookFolder } from './book';
import { ensureFolder, flushFolder } from './files';

/** The data folder, with a cache of the books in it that are open: the shop's and the demo's. */
export class DataFolder {
  private readonly open = new Map<Book, BookFolder>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly path: string) {}

  /** Runs long work on the files, such as a backup or an erasure, one piece at a time. Appends never wait for it. */
  inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  pathOf(book: Book): string {
    return join(this.path, book);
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

  /** Replaces the shop's folder with another, or with nothing. The old folder is moved under `replaced`. */
  replaceShop(replacement: string | null): void {
    const kept = join(this.path, 'replaced', new Date().toISOString().replace(/[:.]/g, '-'));
    this.open.delete('shop');
    ensureFolder(dirname(kept));
    if (existsSync(this.pathOf('shop'))) renameSync(this.pathOf('shop'), kept);
    if (replacement) renameSync(replacement, this.pathOf('shop'));
    flushFolder(this.path);
  }

  removeDemo(): void {
    this.open.delete('demo');
    rmSync(this.pathOf('demo'), { recursive: true, force: true });
  }
}
