import { randomBytes } from 'node:crypto';
import {
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { EMPTY_HEAD, type Head, JournalError, type SealedEntry, unseal } from '@shared/journal/entry';
import { v7 as uuid } from 'uuid';
import { ensureFolder, flushFolder, withFile, writeWhole } from './files';
import { comesAfter, sealOf } from './seal';
import { SetAside } from './setAside';

/** The journal is cut into files of this many entries, so that starting up reads only the last. */
export const ENTRIES_PER_FILE = 500;

const NEWLINE = 0x0a;

function splitLines(bytes: Buffer): string[] {
  return bytes.toString('utf8').split('\n').slice(0, -1);
}

/** One book's journal on disk. Calls are synchronous, so two appends can never interleave. */
export class JournalFolder {
  readonly setAside: SetAside;
  readonly till: string;
  head: Head;
  private readonly folder: string;
  /** The size of the last file as this process left it. */
  private size = 0;

  /** `till` names the owner of a journal that is not this computer's own. */
  constructor(bookFolder: string, till?: string) {
    this.folder = join(bookFolder, 'journal');
    this.setAside = new SetAside(bookFolder);
    ensureFolder(this.folder);
    const last = this.recoverTail();
    this.head = last ? { sequence: last.sequence, hash: last.hash } : EMPTY_HEAD;

    const tillFile = join(bookFolder, 'till-id');
    const stored = existsSync(tillFile) ? readFileSync(tillFile, 'utf8').trim() : '';
    // Node 18 has no global `crypto` for the library to draw on.
    this.till = till ?? last?.entry.till ?? (stored || uuid({ random: randomBytes(16) }));
    if (this.till !== stored) writeWhole(tillFile, this.till);
  }

  /** The lines after a sequence number, to the end of the file that holds the first of them. */
  read(after: number): string[] {
    if (after >= this.head.sequence) return [];
    const path = this.fileOf(after + 1);
    const lines = existsSync(path) ? splitLines(readFileSync(path)).slice(after % ENTRIES_PER_FILE) : [];
    if (lines.length === 0) throw new JournalError('journalDamaged', after + 1);
    return lines;
  }

  /** Returns only once the entry is on the disk. Repeating the last append does nothing. */
  append(line: string): void {
    if (!line.startsWith(`{"hash":"${this.head.hash}"`)) this.appendAll([line]);
  }

  /** With one flush for each file. */
  appendAll(lines: readonly string[]): void {
    for (let from = 0; from < lines.length;) {
      const fitting = lines.slice(from, from + ENTRIES_PER_FILE - (this.head.sequence % ENTRIES_PER_FILE));
      this.appendToFile(fitting);
      from += fitting.length;
    }
  }

  /**
   * Writes the file that holds an entry again, from its own sound lines and the spare ones. It does so only if they
   * make the very chain that the next file, or the head, continues. What was there is kept beside it.
   */
  mend(sequence: number, spares: readonly string[]): boolean {
    const path = this.fileOf(sequence);
    const first = sequence - ((sequence - 1) % ENTRIES_PER_FILE);
    const last = Math.min(this.head.sequence, first + ENTRIES_PER_FILE - 1);
    const damaged = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    const byHash = new Map(
      [...splitLines(damaged), ...spares].flatMap((line) => {
        const seal = sealOf(line);
        return seal ? [[seal.hash, { line, seal }] as const] : [];
      }),
    );

    const lines: string[] = [];
    let hash = last === this.head.sequence ? this.head.hash : sealOf(this.read(last)[0] ?? '')?.previous;
    for (let at = last; at >= first; at -= 1) {
      const entry = byHash.get(hash ?? '');
      if (entry?.seal.sequence !== at) return false;
      lines.unshift(entry.line);
      hash = entry.seal.previous;
    }
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    writeWhole(`${path}.damaged`, damaged);
    writeWhole(path, bytes);
    if (last === this.head.sequence) this.size = bytes.length;
    return true;
  }

  private appendToFile(lines: readonly string[]): void {
    const next = this.head.sequence + 1;
    const sealed = lines.reduce<Head>((head, line) => {
      const seal = sealOf(line);
      if (!comesAfter(seal, head) || seal.till !== this.till)
        throw new JournalError('journalConflict', head.sequence + 1);
      return seal;
    }, this.head);
    const startsFile = this.head.sequence % ENTRIES_PER_FILE === 0;
    const start = startsFile ? 0 : this.size;
    const path = this.fileOf(next);
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    // An earlier try may have left part of this entry behind, on a full disk for one.
    if (existsSync(path)) this.cutBack(path, start);
    else if (!startsFile) throw new JournalError('journalDamaged', this.head.sequence);
    withFile(path, 'a', (descriptor) => {
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    });
    if (startsFile) flushFolder(this.folder);
    this.size = start + bytes.length;
    this.head = { sequence: sealed.sequence, hash: sealed.hash };
  }

  private fileOf(sequence: number): string {
    const first = sequence - ((sequence - 1) % ENTRIES_PER_FILE);
    return join(this.folder, `${String(first).padStart(10, '0')}.jsonl`);
  }

  private cutBack(path: string, size: number): void {
    withFile(path, 'r+', (descriptor) => {
      const actual = fstatSync(descriptor).size;
      if (actual < size) throw new JournalError('journalDamaged', this.head.sequence);
      if (actual > size) ftruncateSync(descriptor, size);
    });
  }

  /** Finds the last whole entry. A torn one after it, left by a crash mid-write, is moved aside. */
  private recoverTail(): SealedEntry | null {
    const name = readdirSync(this.folder)
      .filter((candidate) => /^\d{10}\.jsonl$/.test(candidate))
      .toSorted()
      .at(-1);
    if (name === undefined) return null;
    const path = join(this.folder, name);
    const bytes = readFileSync(path);
    const lines = splitLines(bytes);
    let size = bytes.lastIndexOf(NEWLINE) + 1;
    if (size === bytes.length && lines.length > 0 && !unseal(lines.at(-1) ?? '')) {
      lines.pop();
      size = lines.length === 0 ? 0 : bytes.lastIndexOf(NEWLINE, size - 2) + 1;
    }
    const last = unseal(lines.at(-1) ?? '');
    const expected = Number.parseInt(name, 10) + lines.length - 1;
    if (lines.length > 0 && last?.sequence !== expected) throw new JournalError('journalDamaged', expected);

    if (size < bytes.length) this.setAside.keep(bytes.subarray(size));
    if (!last) {
      rmSync(path);
      return this.recoverTail();
    }
    if (size < bytes.length) this.cutBack(path, size);
    this.size = size;
    return last;
  }
}
