import { existsSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Book } from '@shared/host/preferences';
import { BookFolder } from './book';
import { ensureFolder, flushFolder } from './files';

/** The data folder, with a cache of the books in it that are open: the shop's and the demo's. */
export class DataFolder {
  private readonly open = new Map<Book, BookFolder>();

  constructor(readonly path: string) {}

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
