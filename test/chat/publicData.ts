import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Directory, readDirectory } from '@shared/addresses/directory';
import Papa from 'papaparse';

const FOLDER = join(process.env.TILLBOOK_PUBLIC_DATA ?? '../shared/data', 'vietnam');

export const hasWardFiles = existsSync(FOLDER);

export function wardFile(name: 'wards-2025.csv' | 'old-to-new-2025.csv'): string[][] {
  return Papa.parse<string[]>(readFileSync(join(FOLDER, name), 'utf8')).data;
}

/** Passed through JSON, as a directory that comes back from storage shares no objects. */
export function fullDirectory(): Directory {
  return JSON.parse(JSON.stringify(readDirectory(wardFile('old-to-new-2025.csv'))?.directory)) as Directory;
}
