import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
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
  renameSync(`${path}.new`, path);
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
