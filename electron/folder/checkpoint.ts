import { readFileSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Manifest, fileNameSchema, filesOf, manifestSchema } from '@shared/host/storage';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import {
  compress,
  flushFolder,
  namesIn,
  readJsonObject,
  sha256,
  writeAtomically,
  writeInBackground,
} from './files';
import { decompress } from './journalFile';

const CURRENT = 'current.json';

export interface Checkpoint {
  /** The name of the file that holds the manifest. */
  root: string;
  manifest: Manifest;
  /** All the checkpoint's files, including the manifest. */
  files: string[];
}

/**
 * A book's checkpoint. Each file is named by the hash of its content, so a later checkpoint shares the files that have
 * not changed, and damage is always noticed. A file has two compressed sections: the keys of its rows, and the rows.
 */
export class CheckpointFolder {
  readonly path: string;
  private known: Checkpoint | null = null;

  constructor(bookFolder: string) {
    this.path = join(bookFolder, 'checkpoint');
  }

  /** Null if there is none, or if its manifest is damaged or of another version. Its other files are not checked. */
  get current(): Checkpoint | null {
    const root = fileNameSchema.safeParse(Reflect.get(readJsonObject(join(this.path, CURRENT)), 'root')).data;
    if (!root) return null;
    return this.known?.root === root ? this.known : (this.known = this.open(root));
  }

  /** The checkpoint with this manifest, whether or not it is the current one. */
  open(root: string): Checkpoint | null {
    try {
      const manifest = manifestSchema.parse(parseJson(this.section(root, 'rows')));
      return { root, manifest, files: [...new Set([root, ...filesOf(manifest)])] };
    } catch {
      return null;
    }
  }

  section(file: string, which: 'keys' | 'rows'): string {
    let bytes = Buffer.alloc(0);
    try {
      bytes = readFileSync(join(this.path, file));
    } catch {
      // An unreadable file is treated as damaged, by the hash check below.
    }
    if (sha256(bytes) !== file) throw new HostFault('checkpointDamaged');
    const split = 4 + bytes.readUInt32BE(0);
    return decompress(which === 'keys' ? bytes.subarray(4, split) : bytes.subarray(split)).toString('utf8');
  }

  /** A file's content, or null if it is missing or damaged. */
  async read(file: string): Promise<Buffer | null> {
    const bytes = await readFile(join(this.path, file)).catch(() => null);
    return bytes && sha256(bytes) === file ? bytes : null;
  }

  async missing(files: readonly string[]): Promise<string[]> {
    const missing = [];
    for (const file of files) if (!(await this.read(file))) missing.push(file);
    return missing;
  }

  async write(keys: string, rows: string): Promise<string> {
    const sections = await Promise.all([compress(keys), compress(rows)]);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(sections[0].length);
    return this.add(Buffer.concat([length, ...sections]));
  }

  async add(content: Buffer): Promise<string> {
    const file = sha256(content);
    if (!(await this.read(file))) await writeInBackground(join(this.path, file), content);
    return file;
  }

  /** Switches to a checkpoint whose files are all here, and deletes the files that it does not use. */
  switchTo({ root, files }: Pick<Checkpoint, 'root' | 'files'>): void {
    flushFolder(this.path);
    writeAtomically(join(this.path, CURRENT), JSON.stringify({ root }));
    const kept = new Set([CURRENT, ...files]);
    for (const name of namesIn(this.path))
      if (!kept.has(name)) rmSync(join(this.path, name), { force: true });
    flushFolder(this.path);
  }

  drop(): void {
    rmSync(this.path, { recursive: true, force: true });
  }
}
