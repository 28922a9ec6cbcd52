import { randomBytes } from 'node:crypto';
import {
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { EMPTY_HEAD, type Head, JournalError, type SealedEntry, unseal } from '@shared/journal/entry';
import { v7 as uuid } from 'uuid';
import { HostFault } from '../host/fault';
import { checkChain, comesAfter, headBefore, verifiedHeader } from './entryHeader';
import { ensureFolder, flushFolder, namesIn, withFile, writeAtomically } from './files';
import { ENTRIES_PER_FILE, JournalFile, firstInFile, joinLines, splitLines } from './journalFile';
import { SetAside } from './setAside';

const NEWLINE = 0x0a;
/** Marks a journal whose earlier files are still being fetched from the hub, so that the gap is not taken for damage. */
const INCOMPLETE = 'incomplete';

/** One till's journal on disk. Calls are synchronous, so two appends can never interleave. */
export class JournalFolder {
  readonly setAside: SetAside;
  readonly till: string;
  head: Head;
  readonly folder: string;
  /** The size of the last file after this process last wrote to it. */
  private size = 0;

  /** Pass `till` only for a copy of another till's journal. */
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

  /** The sequence number of the first entry on disk. It is 1, except on a till that has only just joined a hub. */
  get begins(): number {
    return existsSync(join(this.folder, INCOMPLETE)) ? (this.firsts()[0] ?? 1) : 1;
  }

  /** The file that holds an entry. */
  fileOf(sequence: number): JournalFile {
    return new JournalFile(this.folder, firstInFile(sequence));
  }

  /** The files that hold the entries after sequence number `after`, up to and including `upTo`. */
  files(after = 0, upTo = this.head.sequence): JournalFile[] {
    const files = [];
    for (let first = firstInFile(after + 1); after < upTo && first <= upTo; first += ENTRIES_PER_FILE)
      files.push(this.fileOf(first));
    return files;
  }

  /** Whether a file is full and is not the last file, which is read at start-up. */
  isClosed({ first }: JournalFile): boolean {
    return first + ENTRIES_PER_FILE <= this.head.sequence;
  }

  /** The lines after a sequence number, to the end of the file that holds the first of them. */
  read(after: number): string[] {
    if (after >= this.head.sequence) return [];
    const lines = splitLines(this.fileOf(after + 1).bytes()).slice(after % ENTRIES_PER_FILE);
    if (lines.length > 0) return lines;
    throw after + 1 < this.begins
      ? new HostFault('journalIncomplete')
      : new JournalError('journalDamaged', after + 1);
  }

  /** The lines of a file up to an entry. It throws unless they are all there and form a chain. */
  readChecked({ first }: JournalFile, upTo = this.head.sequence): string[] {
    const count = Math.min(ENTRIES_PER_FILE, upTo - first + 1);
    const lines = this.read(first - 1).slice(0, count);
    checkChain(lines, this.till, headBefore(lines, first));
    if (lines.length < count) throw new JournalError('journalDamaged', first + lines.length, this.till);
    return lines;
  }

  /** Whether an entry is in this journal. */
  has({ sequence, hash }: Head): boolean {
    if (sequence === 0 || sequence >= this.head.sequence)
      return sequence === 0 || (sequence === this.head.sequence && hash === this.head.hash);
    const line = splitLines(this.fileOf(sequence).bytes())[(sequence - 1) % ENTRIES_PER_FILE];
    return verifiedHeader(line ?? '')?.hash === hash;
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

  /** Starts an empty journal at the first entry of a later file. `prepend` fills in the files before it. */
  startAt(first: number, lines: readonly string[]): void {
    if (first > 1) writeAtomically(join(this.folder, INCOMPLETE), '');
    this.head = headBefore(lines, first);
    try {
      this.appendToFile(lines);
    } catch (error) {
      this.head = EMPTY_HEAD;
      throw error;
    }
  }

  /** Adds the file that comes before the earliest file on disk. */
  async prepend(lines: readonly string[]): Promise<void> {
    const { begins } = this;
    const file = this.fileOf(begins - 1);
    checkChain(
      this.read(begins - 1).slice(0, 1),
      this.till,
      checkChain(lines, this.till, headBefore(lines, file.first)),
    );
    await file.pack(joinLines(lines));
    if (file.first === 1) rmSync(join(this.folder, INCOMPLETE));
  }

  /** Replaces a file's content atomically, as plain text. Its lines must keep their hashes. */
  rewrite(file: JournalFile, lines: readonly string[]): void {
    const bytes = joinLines(lines);
    writeAtomically(file.plain, bytes);
    if (!this.isClosed(file)) this.size = bytes.length;
    rmSync(file.packed, { force: true });
    flushFolder(this.folder);
  }

  /**
   * Rewrites the file that holds an entry, from its undamaged lines and the replacements. It returns false unless
   * they form the hash chain that the next file, or the head, continues. The old file is kept as `.damaged`.
   */
  repair(sequence: number, replacements: readonly string[]): boolean {
    const file = this.fileOf(sequence);
    const last = Math.min(this.head.sequence, file.first + ENTRIES_PER_FILE - 1);
    const damaged = file.bytes();
    const byHash = new Map(
      [...replacements, ...splitLines(damaged)].flatMap((line) => {
        const header = verifiedHeader(line);
        return header ? [[header.hash, { line, header }] as const] : [];
      }),
    );

    const lines: string[] = [];
    let hash =
      last === this.head.sequence ? this.head.hash : verifiedHeader(this.read(last)[0] ?? '')?.previous;
    for (let at = last; at >= file.first; at -= 1) {
      const entry = byHash.get(hash ?? '');
      if (entry?.header.sequence !== at) return false;
      lines.unshift(entry.line);
      hash = entry.header.previous;
    }
    writeAtomically(`${file.plain}.damaged`, damaged);
    this.rewrite(file, lines);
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
    const path = this.fileOf(next).plain;
    const bytes = joinLines(lines);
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

  /** The first sequence number of each file on disk. */
  private firsts(): number[] {
    const names = namesIn(this.folder).filter((name) => /^\d{10}\.jsonl(\.br)?$/.test(name));
    return names.map((name) => Number.parseInt(name, 10));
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
    const first = this.firsts().at(-1);
    if (first === undefined) return null;
    const file = this.fileOf(first);
    const [path, bytes] = [file.plain, file.bytes()];
    // The last file is compressed only when it has come from a backup, or when the one after it was lost.
    if (!file.isPlain && bytes.length === 0) throw new JournalError('journalDamaged', first);
    if (!file.isPlain) writeAtomically(path, bytes);
    rmSync(file.packed, { force: true });
    const lines = splitLines(bytes);
    let size = bytes.lastIndexOf(NEWLINE) + 1;
    if (size === bytes.length && lines.length > 0 && !unseal(lines.at(-1) ?? '')) {
      lines.pop();
      size = lines.length === 0 ? 0 : bytes.lastIndexOf(NEWLINE, size - 2) + 1;
    }
    const last = unseal(lines.at(-1) ?? '');
    const expected = first + lines.length - 1;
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
