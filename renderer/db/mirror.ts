import type { Books } from './books';
import { tableOf } from './rows';
import type { Rows, Stored, TableName } from './schema';

/** A larger table stays in the database. */
const MOST_ROWS = 50_000;
/** Few enough that a scan or a sale does not wait behind the reading. */
const ROWS_PER_STEP = 200;
/** Long reading waits for the first screen, and for an import to stop. */
const PAUSE = 1000;

/** Holds a mirror's rows, in a shape of its own. */
export interface Keeper<Row> {
  readonly size: number;
  /** Undefined stands for a row that is gone. */
  take(rows: ReadonlyMap<string, Stored<Row> | undefined>): void;
}

/** Reads the rows that a keeper starts with, a step at a time. A null `next` is the end. */
export type Steps<Row> = (
  after: string | null,
  limit: number,
) => Promise<{ rows: Stored<Row>[]; next: string | null }>;

function wholeTable<Name extends TableName>({ db }: Books, table: Name): Steps<Rows[Name]> {
  return async (after, limit) => {
    const rows = await tableOf(db, table)
      .where(':id')
      .above(after ?? '')
      .limit(limit)
      .toArray();
    return { rows, next: rows.at(-1)?.id ?? null };
  };
}

/** Hands a table's rows to a keeper while the window is idle, and then each row that changes. */
export class Mirror<Name extends TableName, Kept extends Keeper<Rows[Name]>> {
  private readonly changed = new Set<string>();
  /** Where to read on from, or null after the last step. */
  private after: string | null = '';
  /** Moves when a change or a stop overtakes the reading that is under way. */
  private turn = 0;

  constructor(
    private readonly books: Books,
    private readonly table: Name,
    /** Null once the table has proved too large. */
    private keeper: Kept | null,
    private readonly steps: Steps<Rows[Name]> = wholeTable(books, table),
  ) {}

  /** The keeper, if it has every row as it now stands. */
  get current(): Kept | null {
    return this.after === null && this.changed.size === 0 ? this.keeper : null;
  }

  /** Runs until the returned function is called. */
  start(): () => void {
    const stop = this.books.watchers.add(this.table, (ids) => {
      if (!this.keeper) return;
      for (const id of ids) this.changed.add(id);
      this.readAfter(this.changed.size < ROWS_PER_STEP ? 0 : PAUSE);
    });
    this.readAfter(PAUSE);
    return () => {
      stop();
      this.turn += 1;
    };
  }

  private keep(rows: ReadonlyMap<string, Stored<Rows[Name]> | undefined>): void {
    this.keeper?.take(rows);
    if (this.keeper && this.keeper.size > MOST_ROWS) this.keeper = null;
  }

  private readAfter(pause: number): void {
    const turn = (this.turn += 1);
    const read = async (): Promise<void> => {
      while (this.keeper && !this.current) {
        // The window is also idle while a command waits for the journal.
        await this.books.running;
        await new Promise((resolve) => requestIdleCallback(resolve));
        if (turn !== this.turn) return;
        await (this.changed.size > 0 ? this.readChanged(turn) : this.readOn());
      }
    };
    // A mirror that cannot read is not current, and the database reports its own errors to whoever asks it instead.
    setTimeout(() => void read().catch(() => undefined), pause);
  }

  private async readChanged(turn: number): Promise<void> {
    const ids = [...this.changed].slice(0, ROWS_PER_STEP);
    const rows = await tableOf(this.books.db, this.table).bulkGet(ids);
    if (turn !== this.turn) return;
    this.keep(new Map(ids.map((id, index) => [id, rows[index]])));
    for (const id of ids) this.changed.delete(id);
  }

  private async readOn(): Promise<void> {
    const { after } = this;
    if (after === null) return;
    const { rows, next } = await this.steps(after || null, ROWS_PER_STEP);
    if (after !== this.after) return;
    this.keep(new Map(rows.map((row) => [row.id, row])));
    this.after = next;
  }
}
