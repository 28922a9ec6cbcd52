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
import { ensureFolder, flushFolder, withFile, writeAtomically } from './files';
import { comesAfter, verifiedHeader } from './entryHeader';
import { SetAside } from './setAside';

/** The journal is cut into files of this many entries, so that starting up reads only the last. */
export const ENTRIES_PER_FILE = 500;

const NEWLINE = 0x0a;

function splitLines(bytes: Buffer): string[] {
  return bytes.toString('utf8').split('\n').slice(0, -1);
}

/** One till's journal on disk. Calls are synchronous, so two appends can never interleave. */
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
    if (this.till !== stored) writeAtomically(tillFile, this.till);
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

  /** Appends several entries, flushing each file once. */
  appendAll(lines: readonly string[]): void {
    for (let from = 0; from < lines.length;) {
      const fitting = lines.slice(from, from + ENTRIES_PER_FILE - (this.head.sequence % ENTRIES_PER_FILE));
      this.appendToFile(fitting);
      from += fitting.length;
    }
  }

  /**
   * Rewrites the file that holds an entry, from its undamaged lines and the replacements. It returns false unless
   * they form the hash chain that the next file, or the head, continues. The old file is kept as `.damaged`.
   */
  repair(sequence: number, replacements: readonly string[]): boolean {
    const path = this.fileOf(sequence);
    const first = sequence - ((sequence - 1) % ENTRIES_PER_FILE);
    const last = Math.min(this.head.sequence, first + ENTRIES_PER_FILE - 1);
    const damaged = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    const byHash = new Map(
      [...splitLines(damaged), ...replacements].flatMap((line) => {
        const header = verifiedHeader(line);
        return header ? [[header.hash, { line, header }] as const] : [];
      }),
    );

    const lines: string[] = [];
    let hash =
      last === this.head.sequence ? this.head.hash : verifiedHeader(this.read(last)[0] ?? '')?.previous;
    for (let at = last; at >= first; at -= 1) {
      const entry = byHash.get(hash ?? '');
      if (entry?.header.sequence !== at) return false;
      lines.unshift(entry.line);
      hash = entry.header.previous;
    }
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    writeAtomically(`${path}.damaged`, damaged);
    writeAtomically(path, bytes);
    if (last === this.head.sequence) this.size = bytes.length;
    return true;
  }

  private appendToFile(lines: readonly string[]): void {
    const next = this.head.sequence + 1;
    const newHead = lines.reduce<Head>((head, line) => {
      const header = verifiedHeader(line);
      if (!comesAfter(header, head) || header.till !== this.till)
        throw new JournalError('journalConflict', head.sequence + 1);
      return header;
    }, this.head);
    const startsFile = this.head.sequence % ENTRIES_PER_FILE === 0;
    const start = startsFile ? 0 : this.size;
    const path = this.fileOf(next);
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    // An earlier attempt may have written part of this entry, for example when the disk was full.
    if (existsSync(path)) this.truncate(path, start);
    else if (!startsFile) throw new JournalError('journalDamaged', this.head.sequence);
    withFile(path, 'a', (descriptor) => {
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    });
    if (startsFile) flushFolder(this.folder);
    this.size = start + bytes.length;
    this.head = { sequence: newHead.sequence, hash: newHead.hash };
  }

  private fileOf(sequence: number): string {
    const first = sequence - ((sequence - 1) % ENTRIES_PER_FILE);
    return join(this.folder, `${String(first).padStart(10, '0')}.jsonl`);
  }

  private truncate(path: string, size: number): void {
    withFile(path, 'r+', (descriptor) => {
      const actual = fstatSync(descriptor).size;
      if (actual < size) throw new JournalError('journalDamaged', this.head.sequence);
      if (actual > size) ftruncateSync(descriptor, size);
    });
  }

  /** Finds the last complete entry. A partial entry after it, left by a crash during a write, is set aside. */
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
    if (size < bytes.length) this.truncate(path, size);
    this.size = size;
    return last;
  }
}
