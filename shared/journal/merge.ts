/** When a field was last set: a clock that is never behind any its till has seen, then the till's id to break ties. */
export type Stamp = string;

export function stampOf(clock: number, till: string): Stamp {
  return `${String(clock).padStart(16, '0')}|${till}`;
}

/** When a row was last written whole, and when each field has been set since. */
export interface Stamps {
  id: string;
  whole: Stamp;
  fields: Record<string, Stamp>;
  /** Each variant's last position. Two tills may each add one at the same position, which the row cannot record. */
  positions?: Record<string, unknown>;
}

type Row = { id: string };

/** A row's fields by name. Each field of each variant is separate, so edits to two prices never conflict. */
function fieldsOf(row: Row): Map<string, unknown> {
  const { variants = [], index: _index, ...own } = row as Row & { variants?: Row[]; index?: unknown };
  const nested = variants.flatMap((variant, position) =>
    Object.entries({ ...variant, position }).map(([name, value]): [string, unknown] => [
      `${variant.id}/${name}`,
      value,
    ]),
  );
  return new Map([...Object.entries(own), ...nested].filter(([, value]) => value !== undefined));
}

function rowOf(fields: ReadonlyMap<string, unknown>): Row {
  const own: Record<string, unknown> = {};
  const variants = new Map<string, Record<string, unknown>>();
  for (const [path, value] of fields) {
    const split = path.lastIndexOf('/');
    if (split < 0) own[path] = value;
    else
      variants.set(path.slice(0, split), {
        ...variants.get(path.slice(0, split)),
        [path.slice(split + 1)]: value,
      });
  }
  const sorted = [...variants].toSorted(
    ([a, first], [b, second]) => Number(first.position) - Number(second.position) || (a < b ? -1 : 1),
  );
  return {
    ...own,
    ...(sorted.length > 0 && { variants: sorted.map(([, { position: _position, ...variant }]) => variant) }),
  } as Row;
}

const isPosition = (path: string): boolean => path.endsWith('/position');

/** The paths of the fields that differ. If any variant has moved, all positions count as changed. */
export function changedFields(before: Row, after: Row): string[] {
  const [old, next] = [fieldsOf(before), fieldsOf(after)];
  const paths = [...new Set([...old.keys(), ...next.keys()])];
  const differs = (path: string): boolean => JSON.stringify(old.get(path)) !== JSON.stringify(next.get(path));
  const isReordered = paths.some((path) => isPosition(path) && differs(path));
  return paths.filter((path) => (isPosition(path) ? isReordered : differs(path)));
}

export interface Merging {
  row: Row | undefined;
  stamps: Stamps;
}

export interface Edit {
  /** Null when the row is removed. */
  image: Row | null;
  /** Absent when the row is new. */
  changed?: readonly string[];
  stamp: Stamp;
}

/** Applies one till's edit. Concurrent edits give the same row in either order: the later stamp wins each field. */
export function mergeEdit({ row, stamps }: Merging, { image, changed, stamp }: Edit): Merging {
  if (!image || !row) {
    // An edit to a row that has since been removed is dropped. Only a later whole row brings it back.
    const takes = image ? !changed && stamp > stamps.whole : true;
    return takes
      ? {
          row: image ?? undefined,
          stamps: { id: stamps.id, whole: stamp > stamps.whole ? stamp : stamps.whole, fields: {} },
        }
      : { row, stamps };
  }
  const fields = new Map([...fieldsOf(row), ...Object.entries(stamps.positions ?? {})]);
  const incoming = fieldsOf(image);
  const set = { ...stamps.fields };
  for (const path of changed ?? incoming.keys()) {
    if (stamp < (set[path] ?? (fields.has(path) ? stamps.whole : ''))) continue;
    if (incoming.has(path)) fields.set(path, incoming.get(path));
    else fields.delete(path);
    set[path] = stamp;
  }
  const positions = Object.fromEntries([...fields].filter(([path]) => isPosition(path)));
  return { row: rowOf(fields), stamps: { ...stamps, fields: set, positions } };
}
