import { serialQueue } from '@shared/queue';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { HostServices } from '@shared/host/contract';
import type { HubReplies, HubStatus } from '@shared/host/hub';
import { sumBy } from '@shared/money/money';
import { SECOND } from '@shared/online/timing';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { BookFolder } from '../folder/book';
import { DataFolder } from '../folder/dataFolder';
import { errorCode, readJsonObject, writeAtomically } from '../folder/files';
import { Secrets } from '../folder/secrets';
import { failureOf } from '../host/dispatch';
import { HostEvents } from '../host/events';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import { type HubAddress, candidateUrls } from './address';
import { pullCheckpoint, pushCheckpoint } from './checkpoint';
import type { ChainRow, HubDatabase } from './database';
import { ForkError, eraseFromHub, pullAll, pullEarlier, pushAll, unsharedLines } from './exchange';
import { type Membership, folderIdentity, isCopy, membershipSchema } from './membership';

/**
 * PostgreSQL's NOTIFY normally starts a sync at once. Polling covers lost notifications, as behind some
 * connection poolers.
 */
const POLL_INTERVAL = 5 * SECOND;

const addressSchema = z.object({ url: z.string(), certificate: z.string() });

const WRONG_PASSWORD = '28P01';

/**
 * Syncs the journals in the data folder with the hub's. It only copies entries, and the window merges them
 * into its database.
 */
export class Hub {
  private database: HubDatabase | null = null;
  private state: Pick<HubStatus, 'state' | 'detail' | 'progress'> = {
    state: 'none',
    detail: '',
    progress: null,
  };
  private rows: ChainRow[] = [];
  private readonly enqueue = serialQueue();
  private isSyncQueued = false;
  private timer: NodeJS.Timeout | undefined;
  private address: HubAddress | null;
  private membership: Membership | null;

  constructor(
    private readonly dataFolder: DataFolder,
    private readonly secrets: Secrets,
    private readonly events: HostEvents,
  ) {
    this.address = addressSchema.safeParse(parseJson(secrets.get('hub') ?? '')).data ?? null;
    this.membership = membershipSchema.safeParse(readJsonObject(this.membershipPath)).data ?? null;
  }

  get isJoined(): boolean {
    return this.address !== null || this.membership !== null;
  }

  /** True if the till has joined a hub but cannot decrypt its address. The till still sells, and its entries sync later. */
  private get isLocked(): boolean {
    return this.isJoined && this.address === null;
  }

  /** True when selling here would issue numbers that another computer is issuing too. */
  get isStopped(): boolean {
    return Boolean(this.membership?.stopped);
  }

  /** Called before the shop is opened. A copy of a till's folder becomes a new till before it can sell. */
  prepare(): void {
    const path = this.dataFolder.pathOf('shop');
    if (this.membership && existsSync(path) && isCopy(this.membership, path)) {
      BookFolder.retireOwn(path, this.dataFolder.reopen('shop').own.till);
      rmSync(join(path, 'succession.json'), { force: true });
      this.dataFolder.reopen('shop');
      this.saveMembership({ place: folderIdentity(path), stopped: null });
    }
  }

  status(): HubStatus {
    const own = this.address && this.dataFolder.get('shop').own;
    const total = sumBy(this.rows, ({ head }) => head);
    const { host = '', pathname = '' } = this.address ? new URL(this.address.url.trim()) : {};
    return {
      ...this.state,
      state: this.isLocked
        ? 'locked'
        : (this.membership?.stopped ??
          (this.address && this.state.state === 'none' ? 'connecting' : this.state.state)),
      address: host + pathname,
      entries: total,
      unsent:
        own && this.rows.length > 0
          ? Math.max(0, own.head.sequence - (this.rows.find(({ till }) => till === own.till)?.head ?? 0))
          : 0,
      tills: this.rows.map(({ till, last_contact: contact, fetched }) => ({
        till,
        lastContact: contact?.toISOString() ?? null,
        backlog: Math.max(0, total - fetched),
      })),
    };
  }

  /** Queues a sync, unless one is already waiting in the queue. */
  requestSync(): void {
    if (!this.address || this.isSyncQueued || this.isStopped) return;
    this.isSyncQueued = true;
    this.enqueue(() => {
      this.isSyncQueued = false;
      return this.sync();
    }).catch(() => undefined);
  }

  connect(typed: HubAddress): Promise<void> {
    return this.enqueue(async () => {
      this.disconnect();
      let address: HubAddress;
      try {
        address = await this.logIn(typed);
        const rows = (await (await this.openDatabase(address)).chains()).filter(({ head }) => head > 0);
        const { heads } = this.dataFolder.get('shop');
        const isNewHere = Object.keys(heads).length === 0;
        if (rows.length === 0 && isNewHere) throw new HostFault('hubEmpty');
        if (rows.length > 0 && !isNewHere && !rows.some(({ till }) => till in heads))
          throw new HostFault('hubOtherShop');
      } catch (error) {
        this.disconnect();
        throw error instanceof HostFault ? error : new HostFault('hubUnreachable', reasonOf(error));
      }
      this.secrets.set('hub', JSON.stringify(address));
      this.address = address;
      this.saveMembership({ place: folderIdentity(this.dataFolder.pathOf('shop')) });
      await this.sync();
    });
  }

  leave(): Promise<void> {
    return this.enqueue(() => {
      if (!this.dataFolder.get('shop').isComplete) throw new HostFault('journalIncomplete');
      this.secrets.set('hub', null);
      this.address = null;
      this.rows = [];
      this.membership = null;
      rmSync(this.membershipPath, { force: true });
      this.disconnect();
      this.state = { state: 'none', detail: '', progress: null };
      this.events.send({ type: 'hub', status: this.status() });
    });
  }

  /** Joins again as a new till. Entries that the hub never accepted are set aside and shown to the user. */
  rejoin(): Promise<void> {
    return this.withDatabase(async (database) => {
      const lines = await unsharedLines(database, this.dataFolder.get('shop'));
      this.dataFolder.replaceShop(null);
      if (lines.length > 0)
        this.dataFolder.get('shop').own.setAside.keep(lines.map((line) => `${line}\n`).join(''));
      this.saveMembership({ place: folderIdentity(this.dataFolder.get('shop').path), stopped: null });
      await this.sync();
    });
  }

  closeTill(till: string): Promise<void> {
    return this.withDatabase(async (database, own) => {
      if (!(await database.closeTill(till, own))) throw new HostFault('tillClosed');
      // Fetch all of the closed till's entries before this till changes anything that it held.
      await this.sync();
    });
  }

  withDatabase<Value>(work: (database: HubDatabase, ownTill: string) => Promise<Value>): Promise<Value> {
    return this.enqueue(async () => {
      if (!this.address) throw new HostFault(this.isLocked ? 'hubLocked' : 'hubUnreachable');
      try {
        return await work(await this.openDatabase(this.address), this.dataFolder.get('shop').own.till);
      } catch (error) {
        throw error instanceof HostFault ? error : new HostFault('hubUnreachable', reasonOf(error));
      }
    });
  }

  private get membershipPath(): string {
    return join(this.dataFolder.path, 'hub.json');
  }

  private saveMembership(changes: Partial<Membership>): void {
    this.membership = membershipSchema.parse({ ...this.membership, ...changes });
    writeAtomically(this.membershipPath, JSON.stringify(this.membership, null, 2));
  }

  /** Tries each interpretation of a typed address (see `candidateUrls`), and returns the one that the server accepts. */
  private async logIn({ url, certificate }: HubAddress): Promise<HubAddress> {
    const [first, second] = candidateUrls(url);
    const accepted = ({ href }: URL): Promise<HubAddress> =>
      this.openDatabase({ url: href, certificate }).then(() => ({ url: href, certificate }));
    return accepted(first).catch((error: unknown) =>
      second && errorCode(error) === WRONG_PASSWORD ? accepted(second) : Promise.reject(error),
    );
  }

  private async openDatabase(address: HubAddress): Promise<HubDatabase> {
    const { HubDatabase: Database } = await import('./database');
    const notified = (from: string): void => {
      if (from !== this.dataFolder.get('shop').own.till) this.requestSync();
    };
    return (this.database ??= await Database.open(address, {
      notified,
      disconnected: () => this.requestSync(),
    }));
  }

  private disconnect(): void {
    clearTimeout(this.timer);
    this.database?.close();
    this.database = null;
  }

  private setState(changes: Partial<typeof this.state>): void {
    const before = JSON.stringify(this.state);
    this.state = { ...this.state, ...changes };
    if (JSON.stringify(this.state) !== before) this.events.send({ type: 'hub', status: this.status() });
  }

  private async sync(): Promise<void> {
    if (!this.address) return;
    clearTimeout(this.timer);
    try {
      await this.exchange(await this.openDatabase(this.address), this.dataFolder.get('shop'));
      this.setState({ state: 'online', detail: '', progress: null });
    } catch (error) {
      this.disconnect();
      if (error instanceof ForkError) this.saveMembership({ stopped: this.membership?.stopped ?? 'forked' });
      const isTooOld = ['hubNewer', 'journalNewer'].includes(failureOf(error).code);
      const state = this.membership?.stopped ?? (isTooOld ? 'tooOld' : 'unreachable');
      this.setState({ state, detail: state === 'unreachable' ? reasonOf(error) : '', progress: null });
      if (state === 'unreachable') throw new HostFault('hubUnreachable', reasonOf(error));
    } finally {
      this.timer = setTimeout(() => this.requestSync(), POLL_INTERVAL).unref();
    }
  }

  private async exchange(database: HubDatabase, book: BookFolder): Promise<void> {
    const { till } = book.own;
    this.rows = await database.chains();
    const closed = {
      ...this.membership?.closed,
      ...Object.fromEntries(this.rows.flatMap((row) => (row.closed_by ? [[row.till, row.closed_by]] : []))),
    };
    if (till in closed) {
      this.saveMembership({ stopped: 'released' });
      throw new ForkError();
    }
    if (!isSameValue(closed, this.membership?.closed)) this.saveMembership({ closed });
    if (!this.rows.some((row) => row.till === till)) await database.register(till);

    await pushAll(database, book, this.rows);
    for (const [gone, closer] of Object.entries(closed))
      if (!this.rows.find((row) => row.till === gone)?.closed_by) await database.closeTill(gone, closer);
    const showProgress = (done: number, total: number): void => {
      if (done < total || this.state.progress) this.setState({ progress: { done, total } });
    };
    const hasCheckpoint = book.chains.length === 0 && (await pullCheckpoint(database, book, showProgress));
    try {
      await pullAll(database, book, this.rows, (done, total) => {
        if (!hasCheckpoint) this.events.send({ type: 'entries' });
        showProgress(done, total);
      });
    } finally {
      if (hasCheckpoint) this.events.send({ type: 'checkpoint' });
    }
    for (const { subject, asker } of await database.heartbeat(
      till,
      sumBy(book.chains, ({ head }) => head.sequence),
    ))
      this.events.send({ type: 'hold', subjectId: subject, asker });
    this.rows = await database.chains();

    // Long tasks do only one step in each sync, so that sales and hold requests are not kept waiting.
    await eraseFromHub(database, book, this.rows);
    if ((await pullEarlier(database, book)) || (await pushCheckpoint(database, book))) this.requestSync();
  }
}

function reasonOf(error: unknown): string {
  return (error instanceof Error && error.message) || errorCode(error);
}

export function hubServices(hub: Hub): Pick<HostServices, keyof HubReplies> {
  return {
    readHub: () => hub.status(),
    connectHub: (address) => hub.connect(address),
    leaveHub: () => hub.leave(),
    rejoinHub: () => hub.rejoin(),
    reservePrefix: async ({ prefix }) => ({
      isFree: await hub.withDatabase((database, own) => database.reservePrefix(own, prefix)),
    }),
    // If the hub is offline, answer at once, so that staff do not wait for a request that was never sent.
    askForHold: async ({ subjectId, holder }) => ({
      isAsked:
        hub.status().state === 'online' &&
        (await hub.withDatabase((database, own) => database.ask(own, holder, subjectId)).catch(() => false)),
    }),
    closeTill: ({ till }) => hub.closeTill(till),
  };
}
