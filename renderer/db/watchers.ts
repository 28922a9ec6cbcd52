import type { SealedEntry } from '@shared/journal/entry';
import type { TableName } from './schema';

type Listener = (ids: string[]) => void;

/** Those who want to hear which rows of a table have just changed in the database. */
export class Watchers {
  private readonly all = new Set<{ table: TableName; listener: Listener }>();

  /** Listens until the returned function is called. */
  add(table: TableName, listener: Listener): () => void {
    const watcher = { table, listener };
    this.all.add(watcher);
    return () => void this.all.delete(watcher);
  }

  tell(entries: readonly SealedEntry[]): void {
    for (const { table, listener } of this.all) {
      const ids = entries
        .flatMap(({ entry }) => entry.writes.filter((write) => write.table === table))
        .flatMap(({ put, remove }) => [...put.map(({ id }) => id), ...remove]);
      if (ids.length > 0) listener(ids);
    }
  }
}
