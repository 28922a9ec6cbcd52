import { z } from 'zod';

/** A dotted path to a field. With `when`, it is personal only in rows whose field `when[0]` has the value `when[1]`. */
const personalFieldSchema = z.union([
  z.string(),
  z.object({ path: z.string(), when: z.tuple([z.string(), z.string()]) }),
]);

/** For each table, the fields that may identify a customer. */
export const personalFieldsSchema = z.record(z.string(), z.array(personalFieldSchema).readonly());
export type PersonalFields = z.output<typeof personalFieldsSchema>;

/** Stands in for a name or a street, which screens and documents expect to be filled. */
const ERASED = '—';
const REQUIRED = new Set(['name', 'recipient', 'street', 'label']);
const KEPT = new Set(['id', 'country']);

function valueAt(row: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((value, key) => (typeof value === 'object' && value ? Reflect.get(value, key) : undefined), row);
}

function withValue<Row>(row: Row, [key = '', ...rest]: string[], value: unknown): Row {
  return { ...row, [key]: rest.length === 0 ? value : withValue(valueAt(row, key), rest, value) };
}

/** A copy of a row with values put at dotted paths. */
export function withValues<Row>(row: Row, values: Record<string, unknown>): Row {
  return Object.entries(values).reduce((next, [path, value]) => withValue(next, path.split('.'), value), row);
}

/** Blanks a value but keeps its shape, so that code which reads the row need not know about erasure. */
function blank(value: unknown, key: string): unknown {
  if (typeof value === 'string') return KEPT.has(key) ? value : value && REQUIRED.has(key) ? ERASED : '';
  if (Array.isArray(value)) return [];
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, blank(inner, name)]));
}

/** A row without its personal details, and those details by path. Null if it has none. */
export function separate<Row>(
  row: Row,
  fields: PersonalFields[string] = [],
): { blanked: Row; details: Record<string, unknown> } | null {
  const details: Record<string, unknown> = {};
  const blanks: Record<string, unknown> = {};
  for (const field of fields) {
    if (typeof field !== 'string' && (valueAt(row, field.when[0]) ?? '') !== field.when[1]) continue;
    const path = typeof field === 'string' ? field : field.path;
    const value = valueAt(row, path);
    const empty = blank(value, path.slice(path.lastIndexOf('.') + 1));
    if (JSON.stringify(value) !== JSON.stringify(empty)) [details[path], blanks[path]] = [value, empty];
  }
  return Object.keys(details).length > 0 ? { blanked: withValues(row, blanks), details } : null;
}
