import type { Succession } from '@shared/host/backups';
import type { Book } from '@shared/host/preferences';
import { validate } from '@shared/input';
import { EMPTY_HEAD, type Heads, type SealedEntry, entriesIn, unseal } from '@shared/journal/entry';
import { serialQueue } from '@shared/queue';
import { Refusal, type RefusalDetails } from '@shared/refusal';
import type { Actor } from '@shared/shop/moment';
import type { Permission } from '@shared/staff/staff';
import type { Instant } from '@shared/time/days';
import type { z } from 'zod';
import { createStore } from 'zustand';
import type { Host } from '../../host/host';
import { Backfill } from './backfill';
import type { Command } from './command';
import { enter } from './enter';
import { keepClockAfter, newId } from './ids';
import { Loader } from './loader';
import { readLocal, writeLocalUnflushed } from './local';
import { findCommand } from './ownLines';
import { entriesInOrder, replay } from './replay';
import { type Chunk, type Database, writeTransaction } from './schema';
import { Segments } from './segments';
import { SummaryCache } from './summaryCache';
import { UndoRecorder } from './undo';

export interface RunOptions {
  /** Made before the first try. A command that runs again with the same id returns its first result. */
  id?: string;
  /** A digest of the API request. Reusing an id with a different digest is refused. */
  request?: string;
  at?: Instant;
  actor?: Actor;
}

/** The options for a command that Tillbook runs by itself. */
export const BY_SYSTEM = { actor: { type: 'system' } } as const;

/** Callbacks that can remove the cause of a refusal, after which the command is tried again. */
export interface RetryHandlers {
  /** Asks someone with the permission for their PIN. Null when nobody gives it. */
  approve?(permission: Permission, details: RefusalDetails): Promise<Actor['approver'] | null>;
  /** Asks another till to hand over something that it holds. Resolves true if that till no longer holds it. */
  takeOver?(subjectId: string, holder: string): Promise<boolean>;
}

interface BooksState {
  /** The number of journal entries in the books, from all tills. It rises with every change. */
  sequence: number;
  /** Set while an entry is committed here but could not be written to the data folder. */
  halt: { error: unknown; unconfirmed: SealedEntry } | null;
  /** Who is signed in. */
  actor: Actor;
  /** The time of this till's last entry, against which the computer's clock is checked. */
  lastAt: Instant;
}

/**
 * Merging a customer may retry once for each order that another till holds. The limit stops two tills from passing
 * an order back and forth forever.
 */
const MAX_TRIES = 500;

function isQuotaError(error: unknown): boolean {
  return (
    error instanceof Error &&
    (error.name === 'QuotaExceededError' || ('inner' in error && isQuotaError(error.inner)))
  );
}

/** The open shop. Changes run one at a time: each commits its transaction, is journaled on disk, and only then resolves. */
export class Books {
  readonly state = createStore<BooksState>(() => ({
    sequence: 0,
    halt: null,
    actor: { type: 'admin' },
    lastAt: '',
  }));
  readonly retryHandlers: RetryHandlers = {};
  readonly segments: Segments;
  readonly loader: Loader;
  readonly backfill: Backfill;
  readonly summaries: SummaryCache;
  /** Settles when the command that is running has been confirmed or refused. Null when there is none. */
  running: Promise<unknown> | null = null;
  private readonly undo: UndoRecorder;
  /** Runs work while nothing else changes the books. */
  readonly exclusively = serialQueue();
  private catchingUp: Promise<unknown> = Promise.resolve();
  /** The last entry of each journal that is in the database. */
  private heads: Heads | null = null;

  /** Pass a database that is not open yet, because its parts install middleware on it. */
  constructor(
    readonly db: Database,
    readonly book: Book,
    readonly till: string,
    readonly host: Host,
    readonly succession: Succession | null = null,
  ) {
    this.undo = new UndoRecorder(db);
    this.segments = new Segments(db);
    this.loader = new Loader(db, this, this.exclusively);
    this.backfill = new Backfill(db, this.whenLoaded.bind(this), (chunks) => this.publish(chunks));
    this.summaries = new SummaryCache(db, this.exclusively, this.backfill);
  }

  async run<Schema extends z.ZodType, Result>(
    definition: Command<Schema, Result>,
    input: z.input<Schema>,
    options: RunOptions = {},
  ): Promise<Result> {
    let { actor = this.state.getState().actor } = options;
    for (let tries = 1; ; tries += 1) {
      try {
        return await this.loader.whenLoaded(() => this.runOnce(definition, input, { ...options, actor }));
      } catch (error) {
        if (!(error instanceof Refusal) || tries === MAX_TRIES) throw error;
        const { permission, subjectId, holder } = error.details;
        const approver =
          error.code === 'needsApproval' &&
          (await this.retryHandlers.approve?.(permission as Permission, error.details));
        if (approver) actor = { ...actor, approver };
        else if (
          error.code !== 'heldElsewhere' ||
          !(await this.retryHandlers.takeOver?.(String(subjectId), String(holder)))
        )
          throw error;
      }
    }
  }

  /** Replays the journal entries that the database lacks. It works in batches, so sales can run in between. */
  catchUp(onProgress?: (done: number, total: number) => void): Promise<void> {
    const done = this.catchingUp.then(async () => {
      const { [this.till]: own, ...others } = await this.host('readHeads', { book: this.book });
      // This till's own journal is replayed only at start. After that, its entries are in the database before they
      // are on disk.
      const to = this.heads || !own ? others : { ...others, [this.till]: own };
      const heads = (this.heads ??= await this.readHeads());
      this.announce();
      const total = entriesIn(to);
      for await (const batch of entriesInOrder(
        this,
        {
          ...heads,
          [this.till]: to[this.till] ? (heads[this.till] ?? EMPTY_HEAD) : { sequence: Infinity, hash: '' },
        },
        to,
      )) {
        const apply = async (): Promise<void> => {
          this.publish(await replay(this.db, { till: this.till, last: own?.sequence ?? 0 }, batch));
          for (const { entry, sequence, hash } of batch) heads[entry.till] = { sequence, hash };
          this.announce(batch.findLast(({ entry }) => entry.till === this.till)?.entry.at);
        };
        await this.backfill.whenComplete(() => this.whenLoaded(apply));
        onProgress?.(this.state.getState().sequence, total);
      }
    });
    this.catchingUp = done.catch(() => undefined);
    return done;
  }

  /** Tries again to write the entry that halted the books. */
  resume(): Promise<void> {
    return this.exclusively(async () => {
      const { halt } = this.state.getState();
      if (halt) await this.confirm(halt.unconfirmed);
    });
  }

  async hasRun(commandId: string): Promise<boolean> {
    return (await findCommand(this.db, commandId)) !== undefined;
  }

  /** The last entry of each journal that is in the books. */
  currentHeads(): Heads {
    return { ...this.heads };
  }

  async close(): Promise<void> {
    await this.catchingUp;
    await this.exclusively(async () => {
      // This read waits for any pending write to the `local` table.
      if (this.db.isOpen()) await this.db.local.count();
      this.db.close();
    });
  }

  /** Deletes the database. The journal in the data folder stays. */
  async erase(): Promise<void> {
    await this.close();
    await this.db.delete();
  }

  /** Runs work that writes rows, with exclusive access. Retries it if it needs rows that are still loading from the checkpoint. */
  whenLoaded<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.loader.whenLoaded(() => this.exclusively(work));
  }

  private async readHeads(): Promise<Heads> {
    const [others, last] = await Promise.all([
      readLocal(this.db, 'others'),
      this.db.journal.toCollection().last(),
    ]);
    const entry = last && unseal(last.line)?.entry;
    keepClockAfter(Math.max(others?.clock ?? 0, entry?.clock ?? 0));
    this.state.setState({ lastAt: entry?.at ?? '' });
    return { ...others?.heads, ...(last && { [this.till]: { sequence: last.sequence, hash: last.hash } }) };
  }

  /**
   * Updates the lists after a replay or backfill. While the books are halted, the update waits for the unconfirmed
   * entry.
   */
  private publish(chunks: readonly Chunk[]): void {
    this.summaries.add(chunks);
    if (!this.state.getState().halt) this.summaries.confirm();
  }

  private announce(lastAt = this.state.getState().lastAt): void {
    this.state.setState({
      sequence: entriesIn(this.heads ?? {}),
      lastAt,
    });
  }

  private runOnce<Schema extends z.ZodType, Result>(
    definition: Command<Schema, Result>,
    input: z.input<Schema>,
    options: RunOptions & { actor: Actor },
  ): Promise<Result> {
    const work = async (): Promise<Result> => {
      if (this.state.getState().halt) throw new Refusal('booksHalted');
      const checked = validate(definition.input, input);
      const { id, request, at = new Date().toISOString(), actor } = options;
      const context = { commandId: id ?? newId(), till: this.till, at, actor };
      const entering = { context, heads: this.heads ?? {}, mayBeRepeat: id !== undefined, request };
      const { result, sealed, chunks } = await this.undo
        .during((earlierRows) =>
          writeTransaction(this.db, (tables) =>
            enter(tables, definition, checked, { ...entering, earlierRows }),
          ),
        )
        .catch((error: unknown) => {
          throw isQuotaError(error) ? new Refusal('storageFull') : error;
        });
      if (!sealed) return result;
      this.summaries.add(chunks);
      await this.confirm(sealed);
      return result;
    };
    return this.exclusively(() => {
      const done = work().finally(() => (this.running = null));
      this.running = done.catch(() => undefined);
      return done;
    });
  }

  private async confirm(sealed: SealedEntry): Promise<void> {
    try {
      await this.host('appendJournal', { book: this.book, line: sealed.line });
    } catch (error) {
      this.state.setState({ halt: { error, unconfirmed: sealed } });
      throw new Refusal('booksHalted');
    }
    (this.heads ??= {})[this.till] = { sequence: sealed.sequence, hash: sealed.hash };
    this.summaries.confirm();
    this.state.setState({ halt: null });
    this.announce(sealed.entry.at);
    // Only a hint for recovery, in case the journal file later loses its last entries. The sale does not wait for this write.
    writeLocalUnflushed(this.db, 'confirmed', sealed.sequence).catch(() => undefined);
  }
}
