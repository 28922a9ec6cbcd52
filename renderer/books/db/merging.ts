import { type Edit, type Merging, mergeEdit } from '@shared/journal/merge';
import type { BookTables, TableName } from './schema';
import { TABLES } from './tables';

export function isMerged(table: TableName): boolean {
  return TABLES[table].sharing === 'merge';
}

export function stampsId(table: TableName, id: string): string {
  return `${table}|${id}`;
}

/** Merges edits into what is stored, keeps their stamps, and returns the rows that result. Null is a removed row. */
export async function mergeEdits(
  tables: BookTables,
  table: TableName,
  edits: ReadonlyMap<string, readonly Edit[]>,
  before: readonly ({ id: string } | undefined)[],
  neverStored: ReadonlySet<string> = new Set(),
): Promise<Map<string, { id: string } | null>> {
  const known = [...edits.keys()].filter((id) => !neverStored.has(id));
  const read = await tables.stamps.bulkGet(known.map((id) => stampsId(table, id)));
  const stored = new Map(known.map((id, index) => [id, read[index]]));
  const merged = [...edits].map(([id, own], index) => {
    const start: Merging = {
      row: before[index],
      stamps: stored.get(id) ?? { id: stampsId(table, id), whole: '', fields: {} },
    };
    return { id, ...own.reduce(mergeEdit, start) };
  });
  await tables.stamps.bulkPut(merged.map(({ stamps }) => stamps));
  return new Map(merged.map(({ id, row }) => [id, row ?? null]));
}
