import { serialQueue } from '@shared/queue';
import { existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Book } from '@shared/host/preferences';
import { z } from 'zod';
import { BookFolder } from './book';
import {
  ensureFolder,
  flushFolder,
  move,
  namesIn,
  readJsonObject,
  retryWhileLocked,
  writeAtomically,
} from './files';

/** While the shop's folder is being replaced, this marker file names the folder under `replaced` that the old one moves to. */
const REPLACING = 'replacing.json';
const replacingSchema = z.object({ kept: z.string().regex(/^[\w-]+$/) });

/** The data folder, with a cache of the books in it that are open: the shop's and the demo's. */
export class DataFolder {
  private readonly open = new Map<Book, BookFolder>();
  /** Runs long file operations, such as a backup or an erasure, one at a time. Journal appends never wait for them. */
  readonly inTurn = serialQueue();

  constructor(readonly path: string) {}

  pathOf(book: Book): string {
    return join(this.path, book);
  }

  get(book: Book): BookFolder {
    return this.open.get(book) ?? this.reopen(book);
  }

  reopen(book: Book): BookFolder {
    this.open.delete(book);
    if (book === 'shop') this.recover();
    const folder = new BookFolder(this.pathOf(book));
    this.open.set(book, folder);
    return folder;
  }

  /**
   * Replaces the shop's folder with another, or with an empty one. The old folder is moved under `replaced`. If this
   * fails or is cut short, the old folder comes back.
   */
  replaceShop(replacement: string | null): void {
    const [shop, replaced] = [this.pathOf('shop'), join(this.path, 'replaced')];
    const kept = join(replaced, new Date().toISOString().replace(/[:.]/g, '-'));
    this.open.delete('shop');
    this.recover();
    ensureFolder(replaced);
    writeAtomically(join(this.path, REPLACING), JSON.stringify({ kept: basename(kept) }));
    try {
      if (existsSync(shop)) move(shop, kept);
      flushFolder(replaced);
      if (replacement) move(replacement, shop);
      else ensureFolder(shop);
      flushFolder(this.path);
    } finally {
      this.recover();
    }
  }

  /** Restores the old shop folder after an interrupted replacement. It throws rather than let an empty shop open. */
  private recover(): void {
    const [shop, replaced, marker] = [
      this.pathOf('shop'),
      join(this.path, 'replaced'),
      join(this.path, REPLACING),
    ];
    if (!existsSync(shop)) {
      // Earlier releases wrote no marker, but their unpacked backup shows that a restore was under way.
      const wasRestoring = existsSync(join(this.path, 'restoring', 'succession.json'));
      const kept =
        replacingSchema.safeParse(readJsonObject(marker)).data?.kept ??
        (wasRestoring && namesIn(replaced).at(-1));
      if (!kept || !existsSync(join(replaced, kept))) return;
      move(join(replaced, kept), shop);
      flushFolder(this.path);
    }
    retryWhileLocked(() => rmSync(marker, { force: true }));
  }

  removeDemo(): void {
    this.open.delete('demo');
    retryWhileLocked(() => rmSync(this.pathOf('demo'), { recursive: true, force: true }));
  }
}
