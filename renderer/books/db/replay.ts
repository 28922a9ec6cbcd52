import type { Product } from '@shared/catalogue/product';
import type { Book } from '@shared/host/preferences';
import {
  EMPTY_HEAD,
  type Head,
  type JournalEntry,
  JournalError,
  type SealedEntry,
  readChain,
} from '@shared/journal/entry';
import { type Edit, stampOf } from '@shared/journal/merge';
import { found } from '@shared/refusal';
import { NO_STOCK, type StockLevel, type StockMovement, applyMovement, lowMarkOf } from '@shared/stock/stock';
import { type Host, HostError } from '../../host/host';
import { keepClockAfter } from './ids';
import { lists } from './indexes';
import { readLocal } from './local';
import { isMerged, mergeEdits } from './merging';
import { RowWriter, tableOf } from './rows';
import {
  type Chunk,
  type Database,
  type Rows,
  type TableName,
  type Tables,
  writeTransaction,
} from './schema';
import { isTableName, upgraded } from './tables';

type AnyRow = Rows[TableName];

/** Where a book's journals are read from. */
interface Source {
  host: Host;
  book: Book;
}

function clockOf({ clock, at }: JournalEntry): number {
  return clock ?? Date.parse(at);
}

function editsIn(entries: readonly SealedEntry[]): Map<TableName, Map<string, Edit[]>> {
  const tables = new Map<TableName, Map<string, Edit[]>>();
  for (const { entry } of entries) {
    // An entry of the first format has no clock, and its time may have been set back.
    const stamp = stampOf(entry.clock ?? entry.sequence, entry.till);
    for (const { table, put, remove, changed } of entry.writes) {
      if (!isTableName(table)) throw new JournalError('journalNewer', entry.sequence);
      const rows = tables.get(table) ?? new Map<string, Edit[]>();
      tables.set(table, rows);
      const add = (id: string, edit: Edit): void => {
        if (!(isMerged(table) && rows.get(id)?.push(edit))) rows.set(id, [edit]);
      };
      for (const image of put)
        add(image.id, { image: upgraded(table, image), changed: changed?.[image.id], stamp });
      for (const id of remove) add(id, { image: null, stamp });
    }
  }
  return tables;
}

/**
 * Recalculates stock levels from the movements. A level in a journal entry is ignored, since its till may not have
 * seen all movements.
 */
async function updateStockLevels(
  db: Tables,
  writer: RowWriter,
  applied: (table: TableName) => AnyRow[],
): Promise<void> {
  const products = applied('products') as Product[];
  const owners = new Map([
    ...products.flatMap(({ id, variants }) => variants.map((variant): [string, string] => [variant.id, id])),
    ...(applied('stock') as StockLevel[]).map(({ id, productId }): [string, string] => [id, productId]),
  ]);
  if (owners.size === 0) return;
  const written = new Set(applied('stock').map(({ id }) => id));
  const [stored, owning] = await Promise.all([
    db.stock.bulkGet([...owners.keys()]),
    db.products.bulkGet([...new Set(owners.values())]),
  ]);
  const productsById = new Map(owning.map((product) => [product?.id, product]));

  const levels = new Map<string, StockLevel>();
  for (const [index, [id, productId]] of [...owners].entries()) {
    const product = productsById.get(productId);
    const { onHand, reserved, toPack, countId } = stored[index] ?? NO_STOCK;
    if (product && (stored[index] || written.has(id) || product.tracksStock))
      levels.set(id, { id, productId, onHand, reserved, toPack, countId, lowAt: lowMarkOf(product, id) });
  }
  const arrived = (applied('movements') as StockMovement[]).toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const arrivedIds = new Set(arrived.map(({ id }) => id));
  for (const movement of arrived) {
    const list = lists.ofVariant(movement.variantId);
    const later =
      movement.counted === null
        ? []
        : await db.movements
            .where('index')
            .between(list + movement.id, `${list}\uffff`)
            .toArray();
    const since = later.filter(({ id }) => !arrivedIds.has(id));
    levels.set(movement.variantId, applyMovement(found(levels.get(movement.variantId)), movement, since));
  }
  await writer.put('stock', [...levels.values()]);
}

/** Applies entries in one transaction, writing only the last state of each row. Gives the summaries of those rows. */
export function replay(
  database: Database,
  ownTill: string,
  entries: readonly SealedEntry[],
): Promise<Chunk[]> {
  const edits = editsIn(entries);
  return writeTransaction(database, async (db) => {
    const writer = new RowWriter(db);
    const applied = new Map<TableName, AnyRow[]>();
    for (const [table, own] of edits) {
      const rows = isMerged(table)
        ? await mergeEdits(db, table, own, await tableOf(db, table).bulkGet([...own.keys()]))
        : new Map([...own].map(([id, [edit]]) => [id, edit?.image ?? null]));
      const kept = [...rows.values()].filter((row) => row !== null) as AnyRow[];
      applied.set(table, kept);
      if (table === 'stock') continue;
      await writer.remove(
        table,
        [...rows].filter(([, row]) => row === null).map(([id]) => id),
      );
      await writer.put<TableName>(table, kept);
    }
    await updateStockLevels(db, writer, (table) => applied.get(table) ?? []);
    await writer.finish();
    const chunks = await writer.written();

    const own = entries.filter(({ entry }) => entry.till === ownTill);
    await db.journal.bulkAdd(
      own.map(({ sequence, hash, line, entry }) => ({ sequence, hash, line, commandId: entry.commandId })),
    );
    if (own.length > 0) await db.local.put(own.at(-1)?.sequence ?? 0, 'confirmed');
    const { heads, clock } = (await readLocal(db, 'others')) ?? { heads: {}, clock: 0 };
    for (const { sequence, hash, entry } of entries)
      if (entry.till !== ownTill) heads[entry.till] = { sequence, hash };
    const latest = Math.max(clock, ...entries.map(({ entry }) => clockOf(entry)));
    await db.local.put({ heads, clock: latest }, 'others');
    keepClockAfter(latest);
    return chunks;
  });
}

/** The next entries of a journal in the data folder, checked against the chain. One that is damaged is repaired if it can be. */
export async function readEntries(
  { host, book }: Source,
  till: string,
  head: Head,
  repairs = true,
): Promise<SealedEntry[]> {
  try {
    return readChain(await host('readJournal', { book, till, after: head.sequence }), head);
  } catch (error) {
    const isDamaged =
      (error instanceof JournalError || error instanceof HostError) && error.code === 'journalDamaged';
    if (
      !isDamaged ||
      !repairs ||
      !(await host('repairJournal', { book, till, sequence: head.sequence + 1, lines: [] })).repaired
    )
      throw error;
    return readEntries({ host, book }, till, head, false);
  }
}

const MAX_AT_ONCE = 500;

/**
 * Yields the folder's entries after `from`, in batches. An entry comes after every entry that its till had seen
 * when it was made.
 * An entry that depends on one that has not arrived yet is left for a later call.
 */
export async function* entriesInOrder(
  source: Source,
  from: Record<string, Head>,
  to: Record<string, Head>,
): AsyncGenerator<SealedEntry[]> {
  const reached = { ...from };
  const queues = new Map(Object.keys(to).map((till): [string, SealedEntry[]] => [till, []]));
  const isReady = ({ entry }: SealedEntry): boolean =>
    Object.entries(entry.seen ?? {}).every(([till, sequence]) => (reached[till]?.sequence ?? 0) >= sequence);
  let batch: SealedEntry[] = [];

  for (let hasMoved = true; hasMoved;) {
    hasMoved = false;
    for (const [till, queue] of queues) {
      const head = reached[till] ?? EMPTY_HEAD;
      if (queue.length === 0 && head.sequence < (to[till]?.sequence ?? 0))
        queue.push(...(await readEntries(source, till, head)));
      for (let next = queue[0]; next && isReady(next); next = queue[0]) {
        batch.push(next);
        reached[till] = { sequence: next.sequence, hash: next.hash };
        hasMoved = queue.shift() !== undefined;
      }
      if (batch.length < MAX_AT_ONCE) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}
