import type { Tally } from '@shared/orders/tallies';
import { type Posting } from '@shared/postings/posting';
import { type Rows, type TableName } from './schema';

/** A row as an earlier release wrote it, before it had some of today's fields. */
export type Lacking<Row, Field extends keyof Row> = Row extends unknown
  ? Omit<Row, Field> & Partial<Pick<Row, Field>>
  : never;

/**
 * Something that is worked out from each row and is not in the journal. Start `version` at 1, and raise it
 * whenever `of` changes its answer for a stored row: `backfill.ts` then works it out again in the background.
 */
interface Derived<Row, Value> {
  version: number;
  of: (row: Row) => Value;
}

/** How several tills write to one table. */
type Sharing<Row> =
  /** Any till may edit a row, and edits merge field by field. */
  | 'merge'
  /** A row has one writer: the till that made it, or the one that holds the order it is part of. */
  | 'own'
  /** A row is written once and never changes. Verify compares it with the journal. */
  | 'append'
  /** Only the till that holds the subject with this id may write the row. */
  | { hold: (row: Row) => string };

/** A field of a row, or a dotted path into one. */
type Path<Row> = Row extends unknown ? (keyof Row & string) | `${keyof Row & string}.${string}` : never;

/** Everything that the books need to know about a table. */
interface Declaration<Row> {
  /** Dexie's primary key and indexes on plain fields. */
  store: string;
  /** Keys that identify a row or put it in a work queue. They are stored in the row's `index` array. */
  keys: Derived<Row, string[]> | null;
  /** What a row adds to the `sums` table: counters and totals, and the postings that move money between accounts. */
  sums:
    | (Pick<Derived<Row, never>, 'version'> & {
        of?: (row: Row) => Tally[];
        postings?: (row: Row) => Posting[];
      })
    | null;
  /** What lists need to find the row. The summaries of a table are kept in memory: see `summaryCache.ts`. */
  summary: Derived<Row, { id: string }> | null;
  /**
   * Fills in what a row from an earlier release lacks. Give its parameter a `Lacking` type. It is applied to
   * every row that is read or replayed, so it must be pure and must leave a current row as it is.
   */
  upgrade: ((old: never) => Row) | null;
  sharing: Sharing<Row>;
  /**
   * A till loads `state` from a checkpoint before it sells. `history` follows in the background, starting with the rows
   * that are in a work queue. `ofOrder` is history that is loaded with its order, and needs an index on `orderId`.
   */
  kind: 'state' | 'history' | ([Row] extends [{ orderId: string }] ? 'ofOrder' : never);
  /**
   * The fields that may tell who a customer is. Erasure empties every text and list in them, so name nothing else.
   * It finds a row by its `id`, `orderId` or `subject`.
   */
  personal: readonly (Path<Row> | { path: Path<Row>; when: [field: Path<Row>, value: string] })[];
}

/** Defaults for a table that is read only by id, has no derived data and needs no upgrade. */
export const PLAIN = {
  store: 'id',
  keys: null,
  sums: null,
  summary: null,
  upgrade: null,
} as const;

export const HELD_BY_ID = { hold: ({ id }: { id: string }): string => id };

export type Declarations<Names extends TableName> = { [Name in Names]: Declaration<Rows[Name]> };
