import type { Connection, Provider } from '@shared/online/connection';
import type { Failure } from '@shared/online/outcome';
import { MINUTE, SECOND, backOff } from '@shared/online/timing';
import { serialQueue } from '@shared/queue';
import { createStore } from 'zustand/vanilla';
import { failJob } from '../books/commands/outbox';
import { BY_SYSTEM, Books } from '../books/db/books';
import { OnlineError, onlineFor } from '../host/online';
import { eInvoiceWork } from './eInvoices';
import { jobWork } from './jobs';
import { pollWork } from './polls';
import type { Work } from './work';

/** A browser opens at most six connections to the host. Provider calls that hang must leave some free for the journal. */
const MAX_RUNNING = 3;
const MAX_FOR_ONE_PROVIDER = 2;
const FAST_POLL_TIME = 10 * MINUTE;

interface Attempt {
  at: number;
  failures: number;
  /** The earliest time of the next run, set after a failure or when there is another page to fetch. */
  next: number | null;
}

interface OutboxState {
  connections: Connection[];
  isEncrypted: boolean;
  /** The last failure of each piece of work that has not since gone through. */
  lastFailures: Record<string, Failure & { provider: Provider }>;
}

/**
 * Sends the stored jobs and polls the providers. Retry times are kept in memory only, so everything is due after a
 * restart.
 */
export class Outbox {
  readonly state = createStore<OutboxState>(() => ({
    connections: [],
    isEncrypted: false,
    lastFailures: {},
  }));
  private readonly attempts = new Map<string, Attempt>();
  private readonly running = new Map<string, { provider: Provider; key: string; done: Promise<void> }>();
  private readonly pausedUntil = new Map<Provider, number>();
  private readonly fastPolled = new Map<string, number>();
  private readonly heardAt = new Map<Provider, number>();
  private readonly queue = serialQueue();
  private isStarted = false;
  private listed: { stamp: string; work: Work[] } | null = null;

  constructor(
    private readonly books: Books,
    private readonly now: () => number = Date.now,
  ) {}

  /** Runs until the returned function is called. */
  start(): () => void {
    const wake = (): void => void this.pump().catch(() => undefined);
    const reconnected = (): void => this.checkNow();
    this.isStarted = true;
    const timer = setInterval(wake, SECOND);
    window.addEventListener('online', reconnected);
    this.refresh().then(wake, wake);
    return () => {
      this.isStarted = false;
      clearInterval(timer);
      window.removeEventListener('online', reconnected);
    };
  }

  async refresh(): Promise<void> {
    this.state.setState(await this.books.host('listConnections', { book: this.books.book }));
  }

  /** Makes everything due, except where a provider has asked us to wait. */
  checkNow(key?: string): void {
    if (key) this.attempts.delete(key);
    else this.attempts.clear();
  }

  /** Polls one thing quickly, until the returned function is called or for ten minutes at most. */
  pollFast(key: string): () => void {
    this.fastPolled.set(key, this.now() + FAST_POLL_TIME);
    return () => void this.fastPolled.delete(key);
  }

  isBehindOn(provider: Provider): boolean {
    const isConnected = this.state
      .getState()
      .connections.some((connection) => connection.provider === provider);
    return isConnected && this.now() - (this.heardAt.get(provider) ?? 0) > 10 * MINUTE;
  }

  /** Waits for running provider calls about an order or an e-invoice, before its hold is handed to another till. */
  async whenIdle(subjectId: string): Promise<void> {
    const lanes = [subjectId, `mail|${subjectId}`];
    await Promise.all(
      [...this.running].flatMap(([lane, { key, done }]) =>
        lanes.includes(lane) || key === subjectId ? [done] : [],
      ),
    );
  }

  /** Works until nothing more is due. */
  async drain(): Promise<void> {
    for (;;) {
      const wasIdle = this.running.size === 0;
      await this.pump();
      if (this.running.size > 0) await Promise.race([...this.running.values()].map(({ done }) => done));
      else if (wasIdle) return;
    }
  }

  /** The list is cached, and read again after each command and each minute, because poll delays grow with age. */
  private async listWork(): Promise<Work[]> {
    const { connections } = this.state.getState();
    const stamp = [
      this.books.state.getState().sequence,
      Math.floor(this.now() / MINUTE),
      JSON.stringify(connections),
    ].join();
    if (this.listed?.stamp !== stamp)
      this.listed = {
        stamp,
        work: [
          ...(await jobWork(this.books, this.now)),
          ...(await eInvoiceWork(this.books, connections, this.now)),
          ...(await pollWork(this.books, connections, this.now())),
        ],
      };
    return this.listed.work;
  }

  private pump(): Promise<void> {
    return this.queue(() => this.launchDue());
  }

  private async launchDue(): Promise<void> {
    if (this.books.state.getState().halt || this.running.size >= MAX_RUNNING) return;
    // Note the busy lanes first. One that finishes while the tables are being read could otherwise run again on stale rows.
    const busy = new Set(this.running.keys());
    for (const work of await this.listWork()) {
      const sameProvider = [...this.running.values()].filter(({ provider }) => provider === work.provider);
      if (this.running.size >= MAX_RUNNING) return;
      if (busy.has(work.lane) || sameProvider.length >= MAX_FOR_ONE_PROVIDER || !this.isDue(work)) continue;
      busy.add(work.lane);
      const done = this.attempt(work).finally(() => {
        this.running.delete(work.lane);
        if (this.isStarted) this.pump().catch(() => undefined);
      });
      this.running.set(work.lane, { provider: work.provider, key: work.key, done });
    }
  }

  private isDue({ key, provider, delay = 0, fastDelay = delay, pause }: Work): boolean {
    const now = this.now();
    const last = this.attempts.get(key);
    if (now < (this.pausedUntil.get(provider) ?? 0)) return false;
    if (pause && Math.abs(now - pause.from) < pause.length) return false;
    // If the clock was set back, run now instead of waiting for it to catch up.
    if (!last || now < last.at) return true;
    return now >= (last.next ?? last.at + (now < (this.fastPolled.get(key) ?? 0) ? fastDelay : delay));
  }

  private async attempt(work: Work): Promise<void> {
    const { key, provider, jobId, delay = 0 } = work;
    const failures = (this.attempts.get(key)?.failures ?? 0) + 1;
    try {
      const hasMore = await work.run(onlineFor(this.books, work.mode));
      const at = this.now();
      if (jobId || work.delay === undefined) this.attempts.delete(key);
      else this.attempts.set(key, { at, failures: 0, next: hasMore ? at + SECOND : null });
      if (!hasMore) this.heardAt.set(provider, at);
      this.note(work, null);
    } catch (error) {
      const failure: Failure =
        error instanceof OnlineError
          ? error.failure
          : { ok: false, retry: true, code: 'malformed', detail: String(error) };
      const { code, detail, retry, retryAfterSeconds } = failure;
      const at = this.now();
      // A poll that keeps failing must not be asked more often than one that works.
      const wait = Math.max(backOff(failures, Math.random()), failures > 5 && code !== 'offline' ? delay : 0);
      this.attempts.set(key, { at, failures, next: at + wait });
      if (retryAfterSeconds) this.pausedUntil.set(provider, at + retryAfterSeconds * SECOND);
      this.note(work, jobId && !retry ? null : failure);
      if (jobId && (code === 'refused' || code === 'unauthorised' || code === 'notConnected'))
        await this.books.run(failJob, { jobId, code, detail }, BY_SYSTEM).catch(() => undefined);
    }
  }

  private note({ key, provider }: Work, failure: Failure | null): void {
    const before = this.state.getState().lastFailures;
    // An answer shows that the provider is reachable again, so earlier failures to reach it are cleared.
    const others = Object.entries(before).filter(
      ([other, lastFailure]) => other !== key && (failure !== null || lastFailure.provider !== provider),
    );
    if (!failure && others.length === Object.keys(before).length) return;
    this.state.setState({
      lastFailures: { ...Object.fromEntries(others), ...(failure && { [key]: { ...failure, provider } }) },
    });
  }
}
