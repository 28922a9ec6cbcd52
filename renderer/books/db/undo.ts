import type { DBCore, DBCoreTable, Table } from 'dexie';
import { readLocal } from './local';
import type { Database, EarlierRows, Key, Tables } from './schema';
import { keysWritten } from './segments';

/** Keeps the rows that a command overwrites, so that its entry can be taken back alone if it never reaches the disk. */
export class UndoRecorder {
  private rows: Map<string, EarlierRows[number]> | null = null;

  /** Pass a database that is not open yet, because Dexie installs middleware only when it opens. */
  constructor(db: Database) {
    db.use({
      stack: 'dbcore',
      name: 'Undo',
      create: (core: DBCore) => ({
        ...core,
        table: (name) => (name === 'local' ? core.table(name) : this.recorded(core.table(name))),
      }),
    });
  }

  /** Runs a command's transaction. `earlierRows` is complete once all its writes have been answered. */
  async during<Result>(work: (earlierRows: () => EarlierRows) => Promise<Result>): Promise<Result> {
    const rows = (this.rows = new Map());
    try {
      return await work(() => [...rows.values()] as EarlierRows);
    } finally {
      this.rows = null;
    }
  }

  private recorded(table: DBCoreTable): DBCoreTable {
    const { name, schema } = table;
    return {
      ...table,
      mutate: (request) => {
        const { rows } = this;
        if (!rows) return table.mutate(request);
        if (request.type === 'deleteRange') throw new Error('A command removes rows by their ids');
        const note = (key: Key): EarlierRows[number] | null => {
          if (rows.has(`${name}|${key}`)) return null;
          const earlier: EarlierRows[number] = [name, key, undefined];
          rows.set(`${name}|${key}`, earlier);
          return earlier;
        };
        if (request.type === 'add' || schema.primaryKey.autoIncrement)
          return table.mutate(request).then((response) => {
            for (const key of response.results ?? []) note(key as Key);
            return response;
          });
        // IndexedDB answers a transaction's requests in order, so these see the rows as they were before the write.
        const store = (request.trans as IDBTransaction).objectStore(name);
        for (const key of keysWritten(request)) {
          const earlier = note(key);
          const reading = earlier && store.get(key);
          if (reading) reading.onsuccess = () => (earlier[2] = reading.result);
        }
        return table.mutate(request);
      },
    };
  }
}

/** Undoes the entry with this hash and returns true. Returns false if other work has changed the rows since. */
export async function undoEntry(tables: Tables, hash: string): Promise<boolean> {
  const undo = await readLocal(tables, 'undo');
  if (undo?.hash !== hash) return false;
  const tableNamed = (name: string): Table<unknown, Key> => Reflect.get(tables, name) as Table<unknown, Key>;
  await Promise.all(
    undo.rows.map(([table, key, row]) =>
      row === undefined ? tableNamed(table).delete(key) : tableNamed(table).put(row),
    ),
  );
  await tables.local.delete('undo');
  return true;
}
