import { TallySum } from '@shared/orders/tallies';
import { Refusal } from '@shared/refusal';
import type { DBCore, DBCoreQuery, DBCoreTable } from 'dexie';
import { createStore } from 'zustand';
import { chunksOf } from './chunks';
import { readLocal } from './local';
import { sumsOf, tableOf, withIndex } from './rows';
import {
  type BackfillTask,
  type Chunk,
  type Database,
  type Rows,
  type Stored,
  type TableName,
  type Tables,
  writeTransaction,
} from './schema';
import { changedSums, withShare } from './sums';
import { TABLES, TABLE_NAMES } from './tables';

/** Steps are small because a sale has to wait for the step that is running. */
const ROWS_PER_STEP = 200;
/** In the order in which they are done. Keys come last, since they alone rewrite the rows, which is slow. */
const PARTS = ['summary', 'sums', 'keys'] as const;

/** Runs work while nothing else changes the books. */
export type Queue = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Compares the declared versions with those that the database was written with, and notes what must be redone. */
async function plan(tables: Tables, isLoading: boolean): Promise<BackfillTask[]> {
  const versions = (await readLocal(tables, 'versions')) ?? {};
  const tasks = (await readLocal(tables, 'backfill')) ?? [];
  const outdated = PARTS.flatMap((part) => TABLE_NAMES.map((table) => ({ table, part }))).filter(
    ({ table, part }) => versions[`${table}.${part}`] !== TABLES[table][part]?.version,
  );
  if (outdated.length === 0) return tasks;
  const planned = tasks.filter((task) =>
    outdated.every(({ table, part }) => task.table !== table || task.part !== part),
  );
  for (const { table, part } of outdated) {
    const isClearing = part === 'sums' && versions[`${table}.${part}`] !== undefined;
    if (part === 'summary') await tables.summaries.where({ table }).delete();
    if (isClearing || isLoading || (await tables[table].limit(1).primaryKeys()).length > 0)
      planned.push({ table, part, after: '', isClearing });
    versions[`${table}.${part}`] = TABLES[table][part]?.version;
  }
  // What selling needs comes first.
  planned.sort((a, b) => Number(TABLES[b.table].kind === 'state') - Number(TABLES[a.table].kind === 'state'));
  await tables.local.bulkPut([versions, planned], ['versions', 'backfill']);
  return planned;
}

/** Removes a table's share from the next batch of sums, so that the share can be recalculated. */
async function clearSums({ sums }: Tables, task: BackfillTask): Promise<BackfillTask> {
  const rows = await sums.where(':id').above(task.after).limit(ROWS_PER_STEP).toArray();
  const shared = rows.filter(({ shares }) => shares[task.table]);
  await sums.bulkPut(shared.map((sum) => withShare(sum, task.table, {})));
  const after = rows[ROWS_PER_STEP - 1]?.id;
  return { ...task, after: after ?? '', isClearing: after !== undefined };
}

async function deriveKeys(tables: Tables, table: TableName, rows: Stored<Rows[TableName]>[]): Promise<void> {
  const changed = rows.flatMap((row) => {
    const keyed = withIndex(table, row);
    return String(keyed.index) === String(row.index) ? [] : [keyed];
  });
  await tableOf(tables, table).bulkPut(changed);
}

async function deriveSums(tables: Tables, table: TableName, rows: Rows[TableName][]): Promise<void> {
  const total = new TallySum();
  for (const row of rows) total.add(sumsOf(table, row), 1);
  await tables.sums.bulkPut(await changedSums(tables, new Map([[table, total]])));
}

/** Processes a task's next batch of rows. Returns the remaining task, if any, and the summaries that it wrote. */
async function advance(
  tables: Tables,
  stored: BackfillTask,
): Promise<{ left: BackfillTask[]; chunks: Chunk[] }> {
  const task = stored.isClearing ? await clearSums(tables, stored) : stored;
  if (task.isClearing) return { left: [task], chunks: [] };
  const { table, part, after } = task;
  const rows = await tableOf(tables, table).where(':id').above(after).limit(ROWS_PER_STEP).toArray();
  const chunks = chunksOf(table, part === 'summary' ? rows.map((row) => [row.id, row]) : []);
  await tables.summaries.bulkPut(chunks);
  if (part === 'keys') await deriveKeys(tables, table, rows);
  if (part === 'sums') await deriveSums(tables, table, rows);
  const last = rows[ROWS_PER_STEP - 1];
  return { left: last ? [{ ...task, after: last.id }] : [], chunks };
}

/**
 * Works out the keys, summaries and sums whose version in `TABLES` is new, for the rows that are already stored.
 * Each step saves its place in its own transaction, so sales go on between steps and a restart carries on from there.
 * Until they are complete, reading keys or sums is refused with `stillUpdating`, and lists wait for their summaries.
 */
export class Backfill {
  readonly state = createStore<{ tasks: BackfillTask[] }>(() => ({ tasks: [] }));
  private running: Promise<void> | undefined;

  /** Pass a database that is not open yet, because Dexie installs middleware only when it opens. */
  constructor(
    private readonly db: Database,
    private readonly queue: Queue,
    private readonly publish: (chunks: Chunk[]) => void,
  ) {
    db.use({
      stack: 'dbcore',
      name: 'Backfill',
      create: (core: DBCore) => ({ ...core, table: (name) => this.guarded(core.table(name)) }),
    });
  }

  /** Plans the tasks and runs one step of each, which completes small tables. No step runs while a checkpoint is loading. */
  async start(isLoading: boolean): Promise<void> {
    const tasks = await writeTransaction(this.db, (tables) => plan(tables, isLoading));
    this.state.setState({ tasks });
    if (!isLoading) for (const task of tasks) await this.step(task);
  }

  /** Starts the remaining tasks if need be, and waits for them. If a step fails it rejects, and the next start tries again. */
  finish(): Promise<void> {
    return (this.running ??= this.runRest());
  }

  /** Runs a read. If it is refused because keys or sums are incomplete, waits for the backfill and tries again. */
  async whenComplete<Value>(read: () => Value | Promise<Value>): Promise<Value> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof Refusal && error.code === 'stillUpdating')) throw error;
      // Dexie loses track of a live query that awaits a promise from outside it, unless that is wrapped.
      await Promise.resolve(this.nextTaskDone());
      return this.whenComplete(read);
    }
  }

  /** Resolves when every row of a table has a summary. */
  async summarised(table: TableName): Promise<void> {
    while (this.isPending(table, 'summary')) await this.nextTaskDone();
  }

  private async nextTaskDone(): Promise<void> {
    const { length } = this.state.getState().tasks;
    let stop: (() => void) | undefined;
    const done = new Promise<void>((resolve) => {
      stop = this.state.subscribe(({ tasks }) => tasks.length < length && resolve());
    });
    await Promise.race([this.finish(), done]).finally(stop);
  }

  private isPending(table: string, part: BackfillTask['part']): boolean {
    return this.state.getState().tasks.some((task) => task.table === table && task.part === part);
  }

  private async runRest(): Promise<void> {
    for (let task; (task = this.state.getState().tasks[0]);) await this.step(task);
  }

  private step(task: BackfillTask): Promise<void> {
    return this.queue(async () => {
      const { tasks, chunks } = await writeTransaction(this.db, async (tables) => {
        const { left, chunks: written } = await advance(tables, task);
        const next = this.state.getState().tasks.flatMap((other) => (other === task ? left : [other]));
        await Promise.all([tables.local.put(next, 'backfill'), tables.local.delete('undo')]);
        return { tasks: next, chunks: written };
      });
      this.publish(chunks);
      this.state.setState({ tasks });
    });
  }

  /** Refuses look-ups by key while a table's keys are incomplete, because they would silently miss rows. */
  private guarded(table: DBCoreTable): DBCoreTable {
    const guard =
      <Request extends { query: DBCoreQuery }, Answer>(read: (request: Request) => Answer) =>
      (request: Request): Answer => {
        if (request.query.index.name === 'index' && this.isPending(table.name, 'keys'))
          throw new Refusal('stillUpdating');
        return read(request);
      };
    return {
      ...table,
      query: guard((request) => table.query(request)),
      openCursor: guard((request) => table.openCursor(request)),
      count: guard((request) => table.count(request)),
    };
  }
}
