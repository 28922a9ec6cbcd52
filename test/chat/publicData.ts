import { type Directory, readDirectory } from '@shared/addresses/directory';
import Papa from 'papaparse';
import { readPublic } from '../support/publicData';

export function wardFile(name: 'wards-2025.csv' | 'old-to-new-2025.csv'): string[][] {
  return Papa.parse<string[]>(readPublic(`vietnam/${name}`)).data;
}

/** Passed through JSON, as a directory that comes back from storage shares no objects. */
export function fullDirectory(): Directory {
  return JSON.parse(JSON.stringify(readDirectory(wardFile('old-to-new-2025.csv'))?.directory)) as Directory;
}
