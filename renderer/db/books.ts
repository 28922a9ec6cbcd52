import type { Book } from '@shared/host/preferences';
import { validate } from '@shared/input';
import { EMPTY_HEAD, JOURNAL_VERSION, type SealedEntry, seal, unseal } from '@shared/journal/entry';
import { Refusal } from '@shared/refusal';
import type { Actor } from '@shared/shop/moment';
import type { Instant } from '@shared/time/days';
import type { z } from 'zod';
import { createStore } from 'zustand/vanilla';
import type { Host } from '../host/host';
import { Ledger, newId } from './ledger';
import type { Database, Tables } from './schema';

/** One write to the books. `run` may await nothing but the ledger and its tables. */
export interface Command<Schema extends z.ZodType, Result> {
  name: string;
  input: Schema;
  run(ledger: Ledger, input: z.output<Schema>): Promise<Result>;
}

export function command<Schema extends z.ZodType, Result>(
  name: string,
  input: Schema,
  run: Command<Schema, Result>['run'],
): Command<Schema, Result> {
  return { name, input, run };
}

export interface RunOptions {
  /** Made before the first try. A command that runs again with the same id returns its first result. */
  id?: string;
  at?: Instant;
  actor?: Actor;
}

interface BooksState {
  /** The last entry on disk. */
  sequence: number;
  /** Set while an entry is committed here but could not be written to the data folder. */
  halt: { error: unknown; unconfirmed: SealedEntry } | null;
}

function isQuotaError(error: unknown): boolean {
  return (
    error instanceof Error &&
    (error.name === 'QuotaExceededError' || ('inner' in error && isQuotaError(error.inner)))
  );
}

/** The one queue through which the books change: transaction, then journal on disk, then the answer. */
export class Books {
  readonly state = createStore<BooksState>(() => ({ sequence: 0, halt: null }));
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly db: Database,
    readonly book: Book,
    readonly till: string,
    readonly host: Host,
  ) {}

  run<Schema extends z.ZodType, Result>(
    definition: Command<Schema, Result>,
    input: z.input<Schema>,
    options: RunOptions = {},
  ): Promise<Result> {
    return this.enqueue(async () => {
      if (this.state.getState().halt) throw new Refusal('booksHalted');
      const { result, sealed } = await this.commit(
        definition,
        validate(definition.input, input),
        options,
      ).catch((error: unknown) => {
        throw isQuotaError(error) ? new Refusal('storageFull') : error;
      });
      if (sealed) await this.confirm(sealed);
      return result;
    });
  }

  /** Tries again to write the entry that halted the books. */
  resume(): Promise<void> {
    return this.enqueue(async () => {
      const { halt } = this.state.getState();
      if (halt) await this.confirm(halt.unconfirmed);
    });
  }

  async hasRun(commandId: string): Promise<boolean> {
    return (await this.db.journal.where({ commandId }).count()) > 0;
  }

  close(): Promise<void> {
    return this.enqueue(async () => {
      // Reading the table waits for the last write to it.
      if (this.db.isOpen()) await this.db.local.count();
      this.db.close();
    });
  }

  /** Deletes the database. The journal in the data folder stays. */
  async erase(): Promise<void> {
    await this.close();
    await this.db.delete();
  }

  private enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private commit<Schema extends z.ZodType, Result>(
    definition: Command<Schema, Result>,
    input: z.output<Schema>,
    { id: commandId = newId(), at = new Date().toISOString(), actor = { type: 'admin' } }: RunOptions,
  ): Promise<{ result: Result; sealed: SealedEntry | null }> {
    return this.db.transaction('rw', this.db.tables, async (transaction) => {
      // Tables bound to the transaction: a stray await then fails loudly instead of writing outside it.
      const tables = transaction as unknown as Tables;
      const [earlier, head = EMPTY_HEAD] = await Promise.all([
        tables.journal.get({ commandId }),
        tables.journal.toCollection().last(),
      ]);
      if (earlier) return { result: unseal(earlier.line)?.entry.result as Result, sealed: null };

      const occasion = { commandId, till: this.till, at, actor };
      const ledger = new Ledger(tables, occasion);
      const result = await definition.run(ledger, input);
      const writes = await ledger.close();
      if (writes.length === 0) return { result, sealed: null };
      const sequence = head.sequence + 1;
      const sealed = seal({
        version: JOURNAL_VERSION,
        sequence,
        previous: head.hash,
        ...occasion,
        actor: { ...actor },
        command: definition.name,
        result,
        writes,
      });
      await tables.journal.add({ sequence, hash: sealed.hash, commandId, line: sealed.line });
      return { result, sealed };
    });
  }

  private async confirm(sealed: SealedEntry): Promise<void> {
    try {
      await this.host('appendJournal', { book: this.book, line: sealed.line });
    } catch (error) {
      this.state.setState({ halt: { error, unconfirmed: sealed } });
      throw new Refusal('booksHalted');
    }
    this.state.setState({ sequence: sealed.sequence, halt: null });
    // Only a hint for recovery, should the folder later lose its tail. The sale does not wait for it.
    this.db.local.put(sealed.sequence, 'confirmed').catch(() => undefined);
  }
}
