import type { Backfill, Queue } from './backfill';
import { CHUNK_SIZE, chunkOf } from './chunks';
import type { Chunk, Database, TableName } from './schema';
import type { Summaries } from './summaries';
import { TABLES, TABLE_NAMES, upgraded } from './tables';

const CHUNKS_PER_READ = 50;
/** The fixed cost of reading one chunk, expressed as a number of summaries. */
const CHUNK_COST = 50;
/** A table's chunks are compacted when their read cost exceeds twice the number of current summaries by this much. */
const SLACK = 10_000;

type AnySummary = { id: string; row?: { id: string } };

/** One table's summaries, in an array for fast scans. */
export class SummaryList<Summary extends AnySummary> {
  readonly all: Summary[] = [];
  /** What reading the table's stored chunks costs, counted in summaries. */
  cost = 0;
  private readonly positions = new Map<string, number>();

  constructor(private readonly table: TableName) {}

  get(id: string): Summary | undefined {
    return this.all[this.positions.get(id) ?? -1];
  }

  apply({ json, removed }: Chunk): void {
    const summaries = JSON.parse(json) as Summary[];
    for (const summary of summaries) {
      summary.row &&= upgraded(this.table, summary.row);
      this.place(summary, this.positions.get(summary.id) ?? this.all.length);
    }
    for (const id of removed) {
      const position = this.positions.get(id);
      const last = position === undefined ? undefined : this.all.pop();
      if (last && position !== undefined && last.id !== id) this.place(last, position);
      this.positions.delete(id);
    }
    this.cost += CHUNK_COST + summaries.length;
  }

  private place(summary: Summary, position: number): void {
    this.all[position] = summary;
    this.positions.set(summary.id, position);
  }
}

/**
 * Holds the summaries that lists are answered from. They are stored as a log of chunks: a transaction that writes
 * rows adds a chunk with their summaries, and a later chunk overrides an earlier one. A start reads that log, and
 * never the rows.
 */
export class SummaryCache {
  private readonly lists = new Map<TableName, SummaryList<AnySummary>>();
  private readonly loading = new Map<TableName, Promise<SummaryList<AnySummary>>>();
  private readonly compacting = new Set<TableName>();
  /** The last chunk that was stored when the books opened. Later ones come through `add`. Null until then. */
  private lastStored: number | null = null;
  /** Chunks that are in the database, but whose command has not reached the journal on disk. */
  private unconfirmed: Chunk[] = [];
  /** Confirmed chunks of tables that are not loaded yet. */
  private waiting: Chunk[] = [];

  constructor(
    private readonly db: Database,
    private readonly queue: Queue,
    private readonly backfill: Backfill,
  ) {}

  /** Starts to load each table in the background. A table that is asked for is loaded out of turn. */
  async open(): Promise<void> {
    await this.queue(async () => {
      this.lastStored = (await this.db.summaries.reverse().limit(1).primaryKeys())[0] ?? 0;
    });
    const loadAll = async (): Promise<void> => {
      // The first screen needs these two, and the rest must not delay it.
      await Promise.all([this.load('products'), this.load('stock')]);
      for (const table of TABLE_NAMES.filter((name) => TABLES[name].summary)) {
        await new Promise((resolve) => requestIdleCallback(resolve));
        if (this.db.isOpen()) await this.load(table as keyof Summaries);
      }
    };
    // Ignored here. The next caller that needs the table retries the load and receives any error.
    loadAll().catch(() => undefined);
  }

  /** A table's summaries, or undefined while they are being loaded. */
  loaded<Name extends keyof Summaries>(table: Name): SummaryList<Summaries[Name]> | undefined {
    return this.lists.get(table) as SummaryList<Summaries[Name]> | undefined;
  }

  load<Name extends keyof Summaries>(table: Name): Promise<SummaryList<Summaries[Name]>> {
    const loading = this.loading.get(table) ?? this.read(table);
    this.loading.set(table, loading);
    loading.catch(() => this.loading.delete(table));
    return loading as Promise<SummaryList<Summaries[Name]>>;
  }

  /** Takes the chunks of a transaction that has committed. Lists do not show them before `confirm`. */
  add(chunks: readonly Chunk[]): void {
    if (this.lastStored !== null) this.unconfirmed.push(...chunks);
  }

  confirm(): void {
    for (const chunk of this.unconfirmed.splice(0)) {
      const list = this.lists.get(chunk.table);
      if (list) {
        list.apply(chunk);
        this.compactIfWasteful(chunk.table, list);
      } else this.waiting.push(chunk);
    }
  }

  /** Writes a table's summaries again, so that no chunk is left with an earlier state of a row. */
  async dropOutdated(table: keyof Summaries): Promise<void> {
    await this.compact(table, await this.load(table));
  }

  private async read(table: TableName): Promise<SummaryList<AnySummary>> {
    const list = new SummaryList<AnySummary>(table);
    const keys = (await this.keysOf(table)).filter((key) => key <= (this.lastStored ?? 0));
    for (let from = 0; from < keys.length; from += CHUNKS_PER_READ)
      for (const chunk of await this.db.summaries.bulkGet(keys.slice(from, from + CHUNKS_PER_READ)))
        if (chunk) list.apply(chunk);
    await this.backfill.summarised(table);
    for (const chunk of this.waiting) if (chunk.table === table) list.apply(chunk);
    this.waiting = this.waiting.filter((chunk) => chunk.table !== table);
    this.lists.set(table, list);
    this.compactIfWasteful(table, list);
    return list;
  }

  private keysOf(table: TableName): Promise<number[]> {
    return this.db.summaries.where({ table }).primaryKeys();
  }

  private compactIfWasteful(table: TableName, list: SummaryList<AnySummary>): void {
    if (list.cost <= 2 * list.all.length + SLACK || this.compacting.has(table)) return;
    this.compacting.add(table);
    // The caller may be a live query, in which Dexie allows no writes. The timer runs outside it.
    setTimeout(() => {
      // If it fails, the log is only longer than it need be, and the next write tries again.
      void this.compact(table, list)
        .catch(() => undefined)
        .finally(() => this.compacting.delete(table));
    });
  }

  /** Adds every summary to the log again, in full chunks, and then deletes the older chunks. It is safe to stop halfway. */
  private async compact(table: TableName, list: SummaryList<AnySummary>): Promise<void> {
    const whileInStep = <Result>(work: () => Promise<Result>): Promise<Result> =>
      this.queue(() =>
        this.unconfirmed.length === 0
          ? work()
          : Promise.reject(new Error('The database is ahead of the cache')),
      );
    const { outdated, ids, cost } = await whileInStep(async () => ({
      outdated: await this.keysOf(table),
      ids: list.all.map(({ id }) => id),
      cost: list.cost,
    }));
    for (let from = 0; from < ids.length; from += CHUNK_SIZE)
      await whileInStep(async () => {
        const summaries = ids.slice(from, from + CHUNK_SIZE).flatMap((id) => list.get(id) ?? []);
        await this.db.summaries.add(chunkOf(table, summaries));
        list.cost += CHUNK_COST + summaries.length;
      });
    await this.queue(() => this.db.summaries.bulkDelete(outdated));
    list.cost -= cost;
  }
}
