import { type DBCore, type DBCoreTable, type DBCoreTransaction, Dexie } from 'dexie';
import { type Database, type Tables, writeTogether } from './schema';

/** A table's answers by question. Each is given out once, since its reader may change it. */
type Answers = Map<string, unknown[]>;

/**
 * Runs work with its writes left out, and keeps the answers to its reads. The next write transaction that asks the same
 * gets them at once. A write to a table forgets that table's answers, so they are always what the database would say.
 */
export class Rehearsal {
  private readonly rehearsing = new WeakSet<DBCoreTransaction>();
  private known = new Map<string, Answers>();

  /** Before the database is opened. */
  constructor(private readonly db: Database) {
    db.use({
      stack: 'dbcore',
      name: 'Rehearsal',
      create: (core: DBCore) => ({ ...core, table: (name) => this.around(core.table(name)) }),
    });
  }

  async run(work: (tables: Tables) => Promise<unknown>): Promise<void> {
    this.known = new Map(this.db.tables.map(({ name }): [string, Answers] => [name, new Map()]));
    await writeTogether(this.db, (tables) => {
      this.rehearsing.add(Dexie.currentTransaction.idbtrans);
      return work(tables);
    });
  }

  private around(table: DBCoreTable): DBCoreTable {
    const answer = <Value>(
      trans: DBCoreTransaction,
      asked: unknown[],
      read: () => Promise<Value>,
    ): Promise<Value> => {
      const answers = this.known.get(table.name);
      // A live query must reach Dexie, which notes what it reads.
      if (!answers || (trans as IDBTransaction).mode !== 'readwrite') return read();
      const question = JSON.stringify(asked);
      const kept = answers.get(question) ?? [];
      if (!this.rehearsing.has(trans))
        return kept.length > 0 ? Dexie.Promise.resolve(kept.pop() as Value) : read();
      answers.set(question, kept);
      return read().then((value) => {
        kept.push(structuredClone(value));
        return value;
      });
    };
    return {
      ...table,
      get: (request) => answer(request.trans, ['get', request.key], () => table.get(request)),
      getMany: (request) => answer(request.trans, ['getMany', request.keys], () => table.getMany(request)),
      query: (request) => {
        const { trans, query, limit, values, direction } = request;
        return answer(trans, ['query', query.index.name, query.range, limit, values, direction], () =>
          table.query(request),
        );
      },
      mutate: (request) => {
        if (this.rehearsing.has(request.trans))
          return Dexie.Promise.resolve({ numFailures: 0, failures: {}, results: [], lastResult: undefined });
        this.known.delete(table.name);
        return table.mutate(request);
      },
    };
  }
}
