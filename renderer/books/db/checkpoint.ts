import {
  CHECKPOINT_VERSION,
  type Manifest,
  type Overview,
  type Part,
  STAGES,
  type Stage,
} from '@shared/host/storage';
import { sumBy } from '@shared/money/money';
import type { Collection } from 'dexie';
import type { Books } from './books';
import { DATABASE_VERSION, schemaVersion } from './database';
import { tick } from './ids';
import { isInWorkQueue } from './indexes';
import { readLocal } from './local';
import { type PartRows, describePart } from './parts';
import { withIndex } from './rows';
import {
  type Key,
  type Rows,
  type Segment,
  type SegmentId,
  type TableName,
  type Tables,
  writeTransaction,
} from './schema';
import { FIRST_KEY, GROUPS, type Group } from './segments';
import { isTableName } from './tables';

type AnyRow = PartRows[string][number];

/** Gives each new group one dirty segment. After a schema upgrade all groups start again, since any row may have changed. */
async function layOut(tables: Tables): Promise<void> {
  if ((await readLocal(tables, 'segmentsOf')) !== schemaVersion()) {
    await Promise.all([tables.segments.clear(), tables.dirtySegments.clear()]);
    await tables.local.put(schemaVersion(), 'segmentsOf');
  }
  const firsts = [...GROUPS.keys()].map((group) => ({ group, from: FIRST_KEY }));
  const stored = await tables.segments.bulkGet(firsts.map(({ group, from }) => [group, from]));
  const lacking = firsts.filter((_first, index) => !stored[index]);
  await tables.segments.bulkPut(lacking.map((first) => ({ ...first, parts: [] })));
  await tables.dirtySegments.bulkPut(lacking);
}

function between(
  { db }: Books,
  table: string,
  index: string,
  from: Key,
  to: Key | undefined,
): Collection<AnyRow, Key> {
  const where = db.table<AnyRow, Key>(table).where(index);
  return to === undefined ? where.aboveOrEqual(from) : where.between(from, to);
}

/** A segment's rows, grouped by the stage at which they are loaded. All rows of one order share a stage. */
async function readSegment(
  books: Books,
  group: Group,
  from: Key,
  to: Key | undefined,
): Promise<Map<Stage, PartRows>> {
  const read = await Promise.all(
    group.tables.map(async (table, place) => {
      const rows = await between(books, table, place === 0 ? ':id' : 'orderId', from, to).toArray();
      // A row from an earlier release may still have keys that nothing reads.
      const keyed = isTableName(table)
        ? rows.map((row) => withIndex(table, row as unknown as Rows[TableName]))
        : rows;
      return { table, rows: keyed as AnyRow[], owner: place === 0 ? 'id' : 'orderId' };
    }),
  );
  const open = new Set(
    read.flatMap(({ rows, owner }) => rows.filter(isInWorkQueue).map((row) => row[owner])),
  );
  const stages = new Map<Stage, PartRows>();
  for (const { table, rows, owner } of read)
    for (const row of rows) {
      const stage = group.stage === 'last' && open.has(row[owner]) ? 'next' : group.stage;
      const tables = stages.get(stage) ?? {};
      (tables[table] ??= []).push(row);
      stages.set(stage, tables);
    }
  return stages;
}

/** Writes the files of a segment that has changed. One that has grown to twice its size is split. */
async function writeSegment(books: Books, id: SegmentId): Promise<void> {
  const { db, host, book, segments } = books;
  const [name, from] = id;
  const group = GROUPS.get(name);
  if (!group) throw new Error(`No group ${name}`);
  const next = segments.after(id);
  const keys = await between(books, name, ':id', from, next)
    .limit(2 * group.size)
    .primaryKeys();
  const splitAt = keys.length === 2 * group.size ? keys[group.size] : undefined;
  const parts: Part[] = [];
  for (const [stage, rows] of await readSegment(books, group, from, splitAt ?? next)) {
    const { part, keys: described } = describePart(db, rows, stage);
    parts.push({
      ...part,
      file: await host('writePart', { book, keys: JSON.stringify(described), rows: JSON.stringify(rows) }),
    });
  }
  await db.transaction('rw', db.segments, db.dirtySegments, async () => {
    await Promise.all([db.segments.put({ group: name, from, parts }), db.dirtySegments.delete(id)]);
    if (splitAt === undefined) return;
    await db.segments.put({ group: name, from: splitAt, parts: [] });
    await db.dirtySegments.put({ group: name, from: splitAt });
  });
  segments.cleaned(id, splitAt);
}

async function readOverview({ db, state }: Books, segments: readonly Segment[]): Promise<Overview> {
  const rowsOf = (table: TableName): number =>
    sumBy(
      segments.flatMap(({ parts }) => parts),
      ({ tables }) => tables[table]?.rows ?? 0,
    );
  const [shop, invoice, series, tills, others] = await Promise.all([
    db.shop.get('shop'),
    db.documents
      .reverse()
      .filter(({ kind }) => kind === 'invoice')
      .first(),
    db.series.toArray(),
    db.tills.toArray(),
    readLocal(db, 'others'),
  ]);
  return {
    shopName: shop?.name ?? '',
    lastEntryAt: [state.getState().lastAt, others?.lastAt ?? ''].reduce((a, b) => (a > b ? a : b)),
    lastInvoice: invoice?.number ?? '',
    orders: rowsOf('orders'),
    products: rowsOf('products'),
    customers: rowsOf('customers'),
    series: Object.fromEntries(series.map(({ id, last }) => [id, last])),
    prefixes: Object.fromEntries(tills.map(({ id, prefix }) => [id, prefix])),
  };
}

async function readManifest(books: Books): Promise<Manifest> {
  const { db, till } = books;
  const segments = await db.segments.toArray();
  return {
    version: CHECKPOINT_VERSION,
    till,
    heads: books.currentHeads(),
    layout: DATABASE_VERSION,
    schema: schemaVersion(),
    versions: (await readLocal(db, 'versions')) ?? {},
    clock: tick(),
    erasures: (await readLocal(db, 'erased')) ?? 0,
    overview: await readOverview(books, segments),
    segments,
  };
}

/**
 * Updates the checkpoint in the data folder, one changed segment at a time, so that commands can run in between.
 * It stops when `goesOn` returns false, and the next call resumes from there. Returns whether it finished.
 */
export async function writeCheckpoint(books: Books, goesOn: () => boolean = () => true): Promise<boolean> {
  const { db, host, book, state, segments } = books;
  await books.loader.finish();
  await books.backfill.finish();
  await books.exclusively(() => writeTransaction(db, layOut).then(() => segments.refresh()));
  while (goesOn() && !state.getState().halt) {
    const manifest = await books.exclusively(async () => {
      // While the books are halted, the database holds a command that may never reach the journal.
      if (state.getState().halt) return null;
      const [dirty] = await db.dirtySegments.limit(1).primaryKeys();
      return dirty ? writeSegment(books, dirty).then(() => null) : readManifest(books);
    });
    if (!manifest) continue;
    const { missing } = await host('saveCheckpoint', { book, manifest });
    if (missing.length === 0) return true;
    const lost = manifest.segments.filter(({ parts }) => parts.some(({ file }) => missing.includes(file)));
    await db.dirtySegments.bulkPut(lost.map(({ group, from }) => ({ group, from })));
  }
  return false;
}

/** The data folder's checkpoint, if this till can load it. One written by another till lacks this till's command results. */
export async function usableCheckpoint({ host, book, till }: Books): Promise<Manifest | null> {
  const manifest = await host('readCheckpoint', { book });
  const isUsable =
    manifest?.layout === DATABASE_VERSION &&
    manifest.schema <= schemaVersion() &&
    (manifest.till === till || !(till in manifest.heads));
  return isUsable ? manifest : null;
}

/** Records a checkpoint's journal heads in an empty database, and queues its files for the loader. */
export async function installCheckpoint(tables: Tables, till: string, manifest: Manifest): Promise<void> {
  const { [till]: own, ...heads } = manifest.heads;
  const segments = [...GROUPS.keys()]
    .filter((name) => name !== 'commands' || manifest.till === till)
    .flatMap((name) => manifest.segments.filter(({ group }) => group === name).toReversed());
  await tables.segments.bulkPut(segments);
  const parts = STAGES.flatMap((stage) =>
    segments.flatMap((segment) => segment.parts.filter((part) => part.stage === stage)),
  );
  await tables.pendingParts.bulkPut(parts.map((part, rank) => ({ ...part, rank })));
  const { versions, clock, erasures, schema, overview } = manifest;
  await tables.local.bulkPut(
    [{ heads, clock, lastAt: overview.lastEntryAt }, own?.sequence ?? 0, versions, erasures, schema],
    ['others', 'confirmed', 'versions', 'erased', 'segmentsOf'],
  );
}
