import type { Book } from '@shared/host/preferences';
import type { Part } from '@shared/host/storage';
import { type DBCore, type DBCoreQuery, type DBCoreTable, type DBCoreTransaction, Dexie } from 'dexie';
import { createStore } from 'zustand';
import { type Host, HostError } from '../../host/host';
import type { Queue } from './backfill';
import { writeUnflushed } from './local';
import { type KeyRange, type PartKeys, type PartRows, mayHold } from './parts';
import type { Database } from './schema';
import { keysWritten } from './segments';

/** Steps are small because a sale has to wait for the step that is running. */
const ROWS_PER_STEP = 250;

type Pending = Part & { rank: number; keys: PartKeys };

/** Ends a transaction that needs rows which are not loaded yet. `whenLoaded` runs it again when they are. */
class NotLoadedError extends Error {
  constructor(readonly parts: Pending[]) {
    super('These rows are still being loaded');
  }
}

interface Demand {
  parts: Pending[];
  resolve(): void;
  reject(error: unknown): void;
}

interface LoaderState {
  /** How many files have been loaded, out of those that were pending when the books opened. */
  done: number;
  total: number;
  error: unknown;
}

/**
 * Loads a checkpoint's files into the database: first what selling needs, then the rest between commands. No read or
 * write may miss a row that is not loaded yet, so a read waits, a write transaction is retried, and the files that
 * they need are loaded first.
 */
export class Loader {
  readonly state = createStore<LoaderState>(() => ({ done: 0, total: 0, error: null }));
  /** In the order of their ranks. */
  private readonly pending = new Set<Pending>();
  private readonly byTable = new Map<string, Set<Pending>>();
  private demands: Demand[] = [];
  private isRunning = false;

  /** Pass a database that is not open yet, because Dexie installs middleware only when it opens. */
  constructor(
    private readonly db: Database,
    private readonly source: { host: Host; book: Book },
    private readonly queue: Queue,
  ) {
    db.use({
      stack: 'dbcore',
      name: 'Loader',
      create: (core: DBCore) => ({ ...core, table: (name) => this.guarded(core, core.table(name)) }),
    });
  }

  get isLoading(): boolean {
    return this.pending.size > 0;
  }

  /** Loads what selling needs, if a checkpoint is being loaded. `finish` then loads the rest. */
  async open(onProgress?: (done: number, total: number) => void): Promise<void> {
    const { host, book } = this.source;
    const parts = (await this.db.pendingParts.toArray()).toSorted((a, b) => a.rank - b.rank);
    if (parts.length === 0) return;
    const [needed, later] = [
      parts.filter(({ stage }) => stage === 'first'),
      parts.filter(({ stage }) => stage !== 'first'),
    ];
    const reading = host('readPartKeys', { book, files: later.map(({ file }) => file) });
    reading.catch(() => undefined);
    let writing: Promise<void> | undefined;
    for (const [index, part] of needed.entries()) {
      // The next file is read while the last one is being written.
      const [rows] = await Promise.all([this.read(part), writing]);
      writing = this.write(rows, part);
      onProgress?.(index, needed.length);
    }
    const [keys] = await Promise.all([reading, writing]);
    for (const [index, part] of later.entries()) {
      const pending = { ...part, keys: JSON.parse(keys[index] ?? '{}') as PartKeys };
      this.pending.add(pending);
      for (const table of Object.keys(part.tables))
        this.byTable.set(table, (this.byTable.get(table) ?? new Set<Pending>()).add(pending));
    }
    this.state.setState({ total: later.length });
  }

  /** Resolves when everything is loaded. */
  finish(): Promise<void> {
    return this.load([...this.pending]);
  }

  /** Runs work that writes, and retries it once missing rows are loaded. Call it outside the queue, which the loader needs. */
  async whenLoaded<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof NotLoadedError)) throw error;
        await this.load(error.parts);
      }
    }
  }

  private load(parts: Pending[]): Promise<void> {
    if (!parts.some((part) => this.pending.has(part))) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.demands.push({ parts, resolve, reject });
      // The caller may be a live query, in which Dexie allows no writes. The timer runs outside it.
      setTimeout(() => void this.run());
    });
  }

  /** The next file to load. The smallest request goes first, so that opening one order never waits for an export. */
  private next(): Pending | undefined {
    for (const demand of this.demands) {
      demand.parts = demand.parts.filter((part) => this.pending.has(part));
      if (demand.parts.length === 0) demand.resolve();
    }
    this.demands = this.demands
      .filter(({ parts }) => parts.length > 0)
      .toSorted((a, b) => a.parts.length - b.parts.length);
    return this.demands[0]?.parts[0];
  }

  private async run(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    try {
      let ahead: { part?: Pending; rows?: Promise<PartRows> } = {};
      for (let part; (part = this.next());) {
        const rows = await ((ahead.part === part && ahead.rows) || this.read(part));
        const following = this.demands[0]?.parts[1];
        ahead = { part: following, rows: following && this.read(following) };
        ahead.rows?.catch(() => undefined);
        for (const [table, own] of Object.entries(rows))
          for (let from = 0; from < own.length; from += ROWS_PER_STEP)
            await this.queue(() => this.write({ [table]: own.slice(from, from + ROWS_PER_STEP) }));
        await this.write({}, part);
        this.pending.delete(part);
        for (const table of Object.keys(part.tables)) this.byTable.get(table)?.delete(part);
        this.state.setState(({ total }) => ({ done: total - this.pending.size, error: null }));
      }
    } catch (error) {
      this.state.setState({ error });
      for (const demand of this.demands.splice(0)) demand.reject(error);
    } finally {
      this.isRunning = false;
    }
  }

  private async read({ file }: Part): Promise<PartRows> {
    const { host, book } = this.source;
    return JSON.parse(await host('readPartRows', { book, file })) as PartRows;
  }

  /** Bypasses Dexie, so that live queries do not run again. Any query that needs these rows is already waiting for them. */
  private write(rows: PartRows, completed?: Part): Promise<void> {
    return writeUnflushed(this.db, ['pendingParts', ...Object.keys(rows)], (transaction) => {
      for (const [table, own] of Object.entries(rows)) {
        const store = transaction.objectStore(table);
        for (const row of own) store.put(row);
      }
      if (completed) transaction.objectStore('pendingParts').delete(completed.file);
    });
  }

  private guarded(core: DBCore, table: DBCoreTable): DBCoreTable {
    const holding = (index: string, ranges: KeyRange[]): Pending[] =>
      [...(this.byTable.get(table.name) ?? [])].filter((part) =>
        ranges.some((range) => mayHold(part, table.name, index, range)),
      );
    const withIds = (ids: readonly unknown[]): Pending[] =>
      holding(
        'id',
        ids.map((id) => ({ lower: id, upper: id })),
      );
    const isWhole = (): boolean => !this.byTable.get(table.name)?.size;

    const after = <Request extends { trans: DBCoreTransaction }, Answer>(
      parts: Pending[],
      request: Request,
      ask: (request: Request) => Promise<Answer>,
    ): Promise<Answer> => {
      if (parts.length === 0) return ask(request);
      if ((request.trans as IDBTransaction).mode === 'readwrite') throw new NotLoadedError(parts);
      // The read's transaction ends during the wait, so open a new one. A Dexie promise keeps the read in its live query.
      return Dexie.Promise.resolve(this.load(parts)).then(() =>
        ask({ ...request, trans: core.transaction([table.name], 'readonly') }),
      );
    };
    const inRange =
      <Request extends { trans: DBCoreTransaction; query: DBCoreQuery }, Answer>(
        ask: (request: Request) => Promise<Answer>,
      ) =>
      (request: Request): Promise<Answer> => {
        const { index, range } = request.query;
        return after(
          isWhole() ? [] : holding(index.isPrimaryKey ? 'id' : String(index.name), [range]),
          request,
          ask,
        );
      };

    return {
      ...table,
      query: inRange((request) => table.query(request)),
      openCursor: inRange((request) => table.openCursor(request)),
      count: inRange((request) => table.count(request)),
      get: (request) => after(isWhole() ? [] : withIds([request.key]), request, (again) => table.get(again)),
      getMany: (request) =>
        after(isWhole() ? [] : withIds(request.keys), request, (again) => table.getMany(again)),
      mutate: (request) => {
        if (isWhole()) return table.mutate(request);
        const parts =
          request.type === 'deleteRange' ? holding('id', [request.range]) : withIds(keysWritten(request));
        return after(parts, request, (again) => table.mutate(again));
      },
    };
  }
}

export function isCheckpointDamaged(error: unknown): boolean {
  return error instanceof HostError && error.code === 'checkpointDamaged';
}
