import type { Stage } from '@shared/host/storage';
import { type DBCore, type DBCoreMutateRequest, type DBCoreTable, cmp } from 'dexie';
import type { Database, Key, SegmentId } from './schema';
import { TABLES, TABLE_NAMES } from './tables';

/** Tables that a checkpoint splits into segments together: the first by `id`, and the others by `orderId`. */
export interface Group {
  tables: [first: string, ...others: string[]];
  /** A segment has about this many rows of the first table, which keeps reading or loading it near 100 ms. */
  size: number;
  /** When the group is loaded. In a `last` group, rows that are in a work queue are loaded earlier, at stage `next`. */
  stage: Stage;
}

const SIZES: Record<string, number> = { orders: 100, images: 20, summaries: 10 };

/** Sorts before every id. */
export const FIRST_KEY = 0;

function groupFrom(first: string, stage: Stage, others: string[] = []): [string, Group] {
  return [first, { tables: [first, ...others], size: SIZES[first] ?? 500, stage }];
}

const OF_ORDER = TABLE_NAMES.filter((table) => TABLES[table].kind === 'ofOrder');

/** Everything that a checkpoint holds, by the name of each group's first table, in the order in which it is loaded. */
export const GROUPS = new Map([
  groupFrom('summaries', 'first'),
  groupFrom('sums', 'next'),
  groupFrom('orders', 'last', OF_ORDER),
  ...TABLE_NAMES.filter((table) => table !== 'orders' && !OF_ORDER.includes(table)).map((table) =>
    groupFrom(table, TABLES[table].kind === 'state' ? 'first' : 'last'),
  ),
  groupFrom('stamps', 'last'),
  groupFrom('commands', 'last'),
]);

/** The keys that a write touches. A new summary chunk has no id yet, and counts as the highest because ids auto-increment. */
export function keysWritten(request: DBCoreMutateRequest, field = 'id'): Key[] {
  if (request.type === 'deleteRange') return [];
  if (request.type === 'delete') return request.keys as Key[];
  return request.values.map((row: Record<string, Key | undefined>) => row[field] ?? Number.MAX_SAFE_INTEGER);
}

/**
 * Notes which segments each write touches, in the write's own transaction, so that the next checkpoint reads only
 * those. There are no segments until the first checkpoint is begun.
 */
export class Segments {
  private readonly starts = new Map<string, Key[]>();
  /** Segments already marked dirty, so that most writes can skip marking. */
  private readonly marked = new Set<string>();

  /** Pass a database that is not open yet, because Dexie installs middleware only when it opens. */
  constructor(private readonly db: Database) {
    db.use({
      stack: 'dbcore',
      name: 'Segments',
      create: (core: DBCore) => ({
        ...core,
        transaction: (stores, mode, options) =>
          core.transaction(
            mode === 'readwrite' ? [...new Set([...stores, 'dirtySegments'])] : stores,
            mode,
            options,
          ),
        table: (name) => this.watched(core.table(name)),
      }),
    });
  }

  /** Reads where the segments start. Call it again after they or their marks have changed. */
  async refresh(): Promise<void> {
    const ids = await this.db.segments.toCollection().primaryKeys();
    this.starts.clear();
    this.marked.clear();
    for (const [group, from] of ids) if (!this.starts.get(group)?.push(from)) this.starts.set(group, [from]);
  }

  /** Records that a segment has been written, and where it was split, if it was. */
  cleaned([group, from]: SegmentId, splitAt: Key | undefined): void {
    const starts = this.starts.get(group) ?? [];
    this.marked.delete(`${group}|${from}`);
    if (splitAt !== undefined) starts.splice(starts.indexOf(from) + 1, 0, splitAt);
  }

  /** Where the segment after this one starts. */
  after([group, from]: SegmentId): Key | undefined {
    return this.starts.get(group)?.find((start) => cmp(start, from) > 0);
  }

  private watched(table: DBCoreTable): DBCoreTable {
    const isOfOrder = OF_ORDER.some((name) => name === table.name);
    const group = isOfOrder ? 'orders' : table.name;
    return {
      ...table,
      mutate: (request) => {
        const starts = this.starts.get(group) ?? [];
        // An order's rows are removed only along with a write of the order, which marks their segment.
        const keys =
          isOfOrder && request.type === 'delete' ? [] : keysWritten(request, isOfOrder ? 'orderId' : 'id');
        const touched =
          request.type === 'deleteRange' || starts.length === 0
            ? starts
            : keys.map((key) => starts.findLast((start) => start === FIRST_KEY || start <= key) ?? FIRST_KEY);
        for (const from of touched) this.mark(request.trans as IDBTransaction, group, from);
        return table.mutate(request);
      },
    };
  }

  private mark(transaction: IDBTransaction, group: string, from: Key): void {
    const name = `${group}|${from}`;
    if (this.marked.has(name)) return;
    this.marked.add(name);
    transaction.addEventListener('abort', () => this.marked.delete(name));
    transaction.objectStore('dirtySegments').put({ group, from });
  }
}
