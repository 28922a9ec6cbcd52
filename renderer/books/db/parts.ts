import type { Part, Stage } from '@shared/host/storage';
import { type DBCoreKeyRange, cmp } from 'dexie';
import type { Database, Key } from './schema';

/** The rows of one file of a checkpoint, by table. */
export type PartRows = Record<string, Record<string, unknown>[]>;

/** The keys of a checkpoint file's rows, joined into one searchable string for each `table.index`. */
export type PartKeys = Record<string, string | undefined>;

/** Long enough for any list's prefix. The rest of a key is only a sort position, which look-ups do not need. */
const KEY_LENGTH = 46;
/** A checkpoint file holds a contiguous range of these keys, so their lowest and highest values describe it. */
const IN_RUNS = ['id', 'orderId'];

function isKey(value: unknown): value is Key {
  return typeof value === 'string' || typeof value === 'number';
}

/** Describes rows so that a till can tell, without loading them, whether a look-up could find one. */
export function describePart(
  db: Database,
  rows: PartRows,
  stage: Stage,
): { part: Omit<Part, 'file'>; keys: PartKeys } {
  const part: Omit<Part, 'file'> = { stage, tables: {} };
  const keys: PartKeys = {};
  for (const [table, own] of Object.entries(rows)) {
    const { primKey, indexes } = db.table(table).schema;
    const bounds = [primKey, ...indexes].map(({ name }): [string, [Key, Key] | null] => {
      const values = own
        .flatMap((row) => row[name])
        .filter(isKey)
        .toSorted(cmp);
      const [lowest, highest] = [values[0], values.at(-1)];
      if (stage !== 'first' && !IN_RUNS.includes(name))
        keys[`${table}.${name}`] = [
          ...new Set(values.map((key) => `\n${String(key).slice(0, KEY_LENGTH)}`)),
        ].join('');
      return [name, lowest === undefined || highest === undefined ? null : [lowest, highest]];
    });
    part.tables[table] = { rows: own.length, bounds: Object.fromEntries(bounds) };
  }
  return { part, keys };
}

export type KeyRange = Pick<DBCoreKeyRange, 'lower' | 'upper'>;

/** The text that every key in a range starts with. */
function prefixOf({ lower, upper }: KeyRange): string {
  if (typeof lower !== 'string' || typeof upper !== 'string') return '';
  let length = 0;
  while (length < lower.length && lower[length] === upper[length]) length += 1;
  return lower.slice(0, Math.min(length, KEY_LENGTH));
}

/** False only if the part certainly has no row of a table with a key in this range of an index. */
export function mayHold(
  part: Part & { keys: PartKeys },
  table: string,
  index: string,
  range: KeyRange,
): boolean {
  const bounds = part.tables[table]?.bounds[index];
  // An index that is newer than the checkpoint is not described in it.
  if (bounds === undefined) return table in part.tables;
  if (bounds === null) return false;
  if (range.lower !== undefined && cmp(range.lower, bounds[1]) > 0) return false;
  if (range.upper !== undefined && cmp(range.upper, bounds[0]) < 0) return false;
  return part.keys[`${table}.${index}`]?.includes(`\n${prefixOf(range)}`) ?? true;
}
