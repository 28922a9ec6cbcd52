import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** How long to wait for a file that another program has locked. Outside Windows, waiting only helps on a network drive. */
const PATIENCE_MS = process.platform === 'win32' ? 15_000 : 2000;

/** Windows returns these codes while another program, such as an antivirus or the search indexer, has a file open. */
export function isFileLocked(error: unknown): boolean {
  return ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error));
}

/** How long to wait after a failed try. It throws the error if waiting will not help. */
function pauseAfter(error: unknown, waited: number): number {
  if (!isFileLocked(error) || waited >= PATIENCE_MS) throw error;
  return Math.min(250, 10 + waited);
}

/** Retries while another program has a file locked. It blocks, so that no other code sees a half-finished change. */
export function retryWhileLocked(work: () => void): void {
  for (let waited = 0; ;) {
    try {
      return work();
    } catch (error) {
      const pause = pauseAfter(error, waited);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      waited += pause;
    }
  }
}

/** Renames a file or a folder. Use this and never `renameSync`. */
export function move(from: string, to: string): void {
  retryWhileLocked(() => renameSync(from, to));
}

async function moveInBackground(from: string, to: string, waited = 0): Promise<void> {
  try {
    await rename(from, to);
  } catch (error) {
    const pause = pauseAfter(error, waited);
    await sleep(pause);
    await moveInBackground(from, to, waited + pause);
  }
}

export function withFile(path: string, flags: string, work: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, 0o600);
  try {
    work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A new file survives a power cut only once its folder is flushed too. Windows cannot open folders. */
export function flushFolder(path: string): void {
  if (process.platform !== 'win32') withFile(path, 'r', fsyncSync);
}

export function ensureFolder(path: string): void {
  if (existsSync(path)) return;
  ensureFolder(dirname(path));
  mkdirSync(path, { recursive: true, mode: 0o700 });
  flushFolder(dirname(path));
}

/** Writes a temporary file and renames it, so that a crash leaves either the old content or the new. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  ensureFolder(dirname(path));
  withFile(`${path}.new`, 'w', (descriptor) => {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
  });
  move(`${path}.new`, path);
  flushFolder(dirname(path));
}

/** Reads a small settings file. A missing or mangled one reads as empty. */
export function readJsonObject(path: string): object {
  if (!existsSync(path)) return {};
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
  } catch {
    return {};
  }
}

/**
 * Like `writeAtomically`, but asynchronous, so that a large file does not block the host. The caller must flush the
 * folder afterwards, once for all the files written.
 */
export async function writeInBackground(path: string, content: Uint8Array): Promise<void> {
  ensureFolder(dirname(path));
  const file = await open(`${path}.new`, 'w', 0o600);
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
  await moveInBackground(`${path}.new`, path);
}

/** The names in a folder, in order. A missing folder has none. */
export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).toSorted() : [];
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

const brotli = promisify(brotliCompress);

/** Quality 5 is about as fast as gzip, and the large window finds the repeats among a file's entries. */
export function compress(content: string | Uint8Array): Promise<Buffer> {
  return brotli(content, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 23 },
  });
}
