import type { Chunk, Rows, Stored, TableName } from './schema';
import { TABLES } from './tables';

/** Few enough that reading or writing a chunk does not hold up a sale. */
export const CHUNK_SIZE = 250;

export function chunkOf(table: TableName, summaries: readonly object[], removed: string[] = []): Chunk {
  return { table, json: JSON.stringify(summaries), removed };
}

/** The chunks that record some changes to a table. Null stands for a row that was removed. */
export function chunksOf<Name extends TableName>(
  table: Name,
  changes: readonly (readonly [id: string, row: Stored<Rows[Name]> | null])[],
): Chunk[] {
  const { summary } = TABLES[table];
  const chunks: Chunk[] = [];
  for (let from = 0; summary && from < changes.length; from += CHUNK_SIZE) {
    const part = changes.slice(from, from + CHUNK_SIZE);
    const summaries = part.flatMap(([, row]) => (row ? [summary.of({ ...row, index: undefined })] : []));
    const removed = part.flatMap(([id, row]) => (row ? [] : [id]));
    chunks.push(chunkOf(table, summaries, removed));
  }
  return chunks;
}
