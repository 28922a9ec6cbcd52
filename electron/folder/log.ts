import { appendFileSync, existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensureFolder } from './files';

const MAX_BYTES = 512 * 1024;
const FILES_KEPT = 3;

/** Keeps only the file positions of a stack trace, because an error's message may quote a customer or a key. */
export function framesOf(stack: string): string[] {
  return [...stack.matchAll(/^\s+at .*?([\w.-]{1,80}\.[cm]?[jt]sx?:\d+:\d+)\)?$/gm)]
    .slice(0, 8)
    .map(([, frame = '']) => frame);
}

/** A small rotating error log. It holds error codes and file positions, and nothing that a user typed. */
export class Log {
  private readonly path: string;

  constructor(dataFolder: string) {
    this.path = join(dataFolder, 'logs', 'tillbook.log');
  }

  write(event: string, code: string, stack = ''): void {
    const line = [
      new Date().toISOString(),
      event,
      /^[A-Za-z_-]{1,40}$/.test(code) ? code : '?',
      ...framesOf(stack),
    ].join(' ');
    try {
      ensureFolder(dirname(this.path));
      appendFileSync(this.path, `${line}\n`, { mode: 0o600 });
      // If another program has the file locked, rotation does not wait. It is tried again at the next log line.
      if (statSync(this.path).size > MAX_BYTES) this.rotate();
    } catch {
      // A failure to log, as on a full disk, must not hide the error that was being logged.
    }
  }

  /** The two newest files, oldest line first. */
  read(): string {
    return [`${this.path}.1`, this.path]
      .map((path) => (existsSync(path) ? readFileSync(path, 'utf8') : ''))
      .join('');
  }

  private rotate(): void {
    for (let age = FILES_KEPT - 1; age > 0; age -= 1) {
      const younger = age === 1 ? this.path : `${this.path}.${age - 1}`;
      if (existsSync(younger)) renameSync(younger, `${this.path}.${age}`);
    }
  }
}
