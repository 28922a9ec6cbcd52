import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { compress, flushFolder, writeInBackground } from './files';

/** The journal is cut into files of this many entries, so that starting up reads only the last. */
export const ENTRIES_PER_FILE = 500;

/** The first sequence number in the file that holds entry `sequence`. */
export function firstInFile(sequence: number): number {
  return sequence - ((sequence - 1) % ENTRIES_PER_FILE);
}

export function splitLines(bytes: Buffer): string[] {
  return bytes.toString('utf8').split('\n').slice(0, -1);
}

export function joinLines(lines: readonly string[]): Buffer {
  return Buffer.from(lines.map((line) => `${line}\n`).join(''));
}

/** Returns an empty buffer for a damaged file. The damage is reported later, when the lines are checked. */
export function decompress(packed: Uint8Array): Buffer {
  try {
    return brotliDecompressSync(packed, { chunkSize: 1024 * 1024 });
  } catch {
    return Buffer.alloc(0);
  }
}

/** One file of a journal, as plain text or compressed. If a crash leaves both forms, the plain one is used. */
export class JournalFile {
  readonly plain: string;
  readonly packed: string;

  constructor(
    folder: string,
    readonly first: number,
  ) {
    this.plain = join(folder, `${String(first).padStart(10, '0')}.jsonl`);
    this.packed = `${this.plain}.br`;
  }

  get isPlain(): boolean {
    return existsSync(this.plain);
  }

  /** Changes whenever the file does. */
  get stamp(): string {
    const stats = statSync(this.isPlain ? this.plain : this.packed, { throwIfNoEntry: false });
    return `${stats?.size}|${stats?.mtimeMs}`;
  }

  /** A missing file is empty. */
  bytes(): Buffer {
    if (this.isPlain) return readFileSync(this.plain);
    return existsSync(this.packed) ? decompress(readFileSync(this.packed)) : Buffer.alloc(0);
  }

  /** Compresses a closed file. The plain file is deleted only after the compressed one is verified and on disk. */
  async pack(content: Buffer): Promise<void> {
    const { stamp } = this;
    const packed = await compress(content);
    if (!decompress(packed).equals(content)) throw new Error('Compression changed the journal');
    // The shop's folder may have been replaced meanwhile.
    if (stamp !== this.stamp) return;
    await writeInBackground(this.packed, packed);
    flushFolder(dirname(this.packed));
    rmSync(this.plain, { force: true });
    flushFolder(dirname(this.packed));
  }
}
