import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.TILLBOOK_PUBLIC_DATA ?? '../shared/data');

if (process.env.TILLBOOK_PUBLIC_DATA && !existsSync(folder))
  throw new Error(`TILLBOOK_PUBLIC_DATA names a folder that does not exist: ${folder}`);

/** The public data sets are not ours to ship. Tests that read them are skipped where they are absent. */
export const publicData = existsSync(folder) ? folder : null;

export function readPublic(path: string) {
  return readFileSync(join(folder, path), 'utf8');
}
