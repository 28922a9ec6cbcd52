import type { Product } from '@shared/catalogue/product';
import { baseVariants, isTracked } from '@shared/catalogue/units';
import type { Book } from '@shared/host/preferences';
import {
  EMPTY_HEAD,
  type Head,
  type JournalEntry,
  JournalError,
  type SealedEntry,
  readChain,
} from '@shared/journal/entry';
import { type Erasure, afterErasures } from '@shared/journal/erasure';
import { type Edit, stampOf } from '@shared/journal/merge';
import { NO_STOCK, type StockLevel, type StockMovement, lowMarkOf } from '@shared/stock/stock';
import { type Host, HostError } from '../../host/host';
import { eraseRows } from './erasures';
import { keepClockAfter } from './ids';
import { readLocal } from './local';
import { isMerged, mergeEdits } from './merging';
import { LINES_KEPT, commandRowOf, journalRowOf } from './ownLines';
import { RowWriter, tableOf } from './rows';
import {
  type Chunk,
  type Database,
  type Rows,
  type TableName,
  type Tables,
  writeTransaction,
} from './schema';
import { applyArrivals } from './stockLevels';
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

function editsIn(entries: readonly JournalEntry[]): Map<TableName, Map<string, Edit[]>> {
  const tables = new Map<TableName, Map<string, Edit[]>>();
  for (const entry of entries) {
    // A version 1 entry has no logical clock, and its wall time may have been set back, so use its sequence number.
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
    ...products.flatMap((product) =>
      baseVariants(product).map(({ id }): [string, string] => [id, product.id]),
    ),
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
    const average = stored[index]?.average;
    if (product && (stored[index] || written.has(id) || isTracked(product, { id })))
      levels.set(id, {
        id,
        productId,
        onHand,
        reserved,
        toPack,
        countId,
        lowAt: lowMarkOf(product, id),
        ...(average && { average }),
      });
  }
  await applyArrivals(db, levels, applied('movements') as StockMovement[]);
  await writer.put('stock', [...levels.values()]);
}

/**
 * Applies entries in one transaction, writing only the last state of each row. Gives the summaries of those rows.
 * `own` names this till and its last entry in the data folder. Only the last of the entries may have an erasure.
 */
export function replay(
  database: Database,
  own: { till: string; last: number },
  entries: readonly SealedEntry[],
): Promise<Chunk[]> {
  return writeTransaction(database, async (db) => {
    // A till that had not heard of an erasure may have written the details again.
    const erasures = await db.erasures.toArray();
    const edits = editsIn(entries.map(({ entry }) => afterErasures(entry, erasures)));
    const writer = new RowWriter(db);
    const applied = new Map<TableName, AnyRow[]>();
    for (const [table, byId] of edits) {
      const rows = isMerged(table)
        ? await mergeEdits(db, table, byId, await tableOf(db, table).bulkGet([...byId.keys()]))
        : new Map([...byId].map(([id, [edit]]) => [id, edit?.image ?? null]));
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
    for (const erasure of (applied.get('erasures') ?? []) as Erasure[]) await eraseRows(db, writer, erasure);
    await writer.finish();
    const chunks = await writer.written();

    const mine = entries.filter(({ entry }) => entry.till === own.till);
    // Always store the batch's last entry, however old, because it records how far the replay has got.
    const lines = mine.filter((sealed) => sealed.sequence > own.last - LINES_KEPT || sealed === mine.at(-1));
    await Promise.all([
      db.journal.bulkAdd(lines.map(journalRowOf)),
      db.commands.bulkPut(mine.map(commandRowOf)),
      db.local.delete('undo'),
    ]);
    if (mine.length > 0) await db.local.put(mine.at(-1)?.sequence ?? 0, 'confirmed');
    const { heads, clock, lastAt = '' } = (await readLocal(db, 'others')) ?? { heads: {}, clock: 0 };
    for (const { sequence, hash, entry } of entries)
      if (entry.till !== own.till) heads[entry.till] = { sequence, hash };
    const latest = Math.max(clock, ...entries.map(({ entry }) => clockOf(entry)));
    const latestAt = entries.reduce((at, { entry }) => (entry.at > at ? entry.at : at), lastAt);
    await db.local.put({ heads, clock: latest, lastAt: latestAt }, 'others');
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
  const batch: SealedEntry[] = [];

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
        if (next.entry.writes.some(({ table }) => table === 'erasures')) yield batch.splice(0);
      }
      if (batch.length >= MAX_AT_ONCE) yield batch.splice(0);
    }
  }
  if (batch.length > 0) yield batch;
}
