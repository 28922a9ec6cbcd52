import { existsSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { HostServices } from '@shared/host/contract';
import type { HubReplies, HubStatus } from '@shared/host/hub';
import { sumBy } from '@shared/money/money';
import { SECOND } from '@shared/online/timing';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { BookFolder, Shelf } from '../folder/book';
import { errorCode, readJsonObject, writeWhole } from '../folder/files';
import { Secrets } from '../folder/secrets';
import { failureOf } from '../host/dispatch';
import { HostEvents } from '../host/events';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import type { ChainRow, HubAddress, HubDatabase } from './database';
import { Forked, pullAll, pushAll, unsharedLines } from './exchange';

/** NOTIFY wakes a till at once. This is for when it is lost, as it is behind some connection poolers. */
const POLL = 5 * SECOND;

const linkSchema = z.object({
  /** Tells this very folder on this very computer from a copy of it. */
  place: z.string(),
  /** Tills that the owner has released, and by whom, kept here too in case the hub forgets. */
  closed: z.record(z.string(), z.string()).default({}),
  stopped: z.enum(['forked', 'released']).nullable().default(null),
});
type Link = z.output<typeof linkSchema>;
const addressSchema = z.object({ url: z.string(), certificate: z.string() });

function placeOf(folder: string): string {
  const { ino, birthtimeMs } = statSync(folder);
  return [hostname(), ino, birthtimeMs].join('|');
}

/** Keeps the shop's journals and the hub's the same. It moves lines only; the window merges them. */
export class Hub {
  private database: HubDatabase | null = null;
  private state: Pick<HubStatus, 'state' | 'detail' | 'progress'> = {
    state: 'none',
    detail: '',
    progress: null,
  };
  private rows: ChainRow[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private isWanted = false;
  private timer: NodeJS.Timeout | undefined;
  private address: HubAddress | null;
  private link: Link | null;

  constructor(
    private readonly shelf: Shelf,
    private readonly secrets: Secrets,
    private readonly events: HostEvents,
  ) {
    this.address = addressSchema.safeParse(parseJson(secrets.get('hub') ?? '')).data ?? null;
    this.link = linkSchema.safeParse(readJsonObject(this.linkPath)).data ?? null;
  }

  get isJoined(): boolean {
    return this.address !== null;
  }

  /** True when selling here would issue numbers that another computer is issuing too. */
  get isStopped(): boolean {
    return Boolean(this.link?.stopped);
  }

  /** Called before the shop is opened. A copy of a till's folder becomes a new till before it can sell. */
  prepare(): void {
    const path = this.shelf.pathOf('shop');
    if (this.link && existsSync(path) && this.link.place !== placeOf(path)) {
      BookFolder.retireOwn(path, this.shelf.reopen('shop').own.till);
      rmSync(join(path, 'succession.json'), { force: true });
      this.shelf.reopen('shop');
      this.saveLink({ place: placeOf(path), stopped: null });
    }
  }

  status(): HubStatus {
    const own = this.address && this.shelf.get('shop').own;
    const total = sumBy(this.rows, ({ head }) => head);
    const { host = '', pathname = '' } = this.address ? new URL(this.address.url.trim()) : {};
    return {
      ...this.state,
      state:
        this.link?.stopped ?? (this.address && this.state.state === 'none' ? 'connecting' : this.state.state),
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

  /** Exchanges soon. Calls that come while a round waits its turn share that round. */
  wake(): void {
    if (!this.address || this.isWanted || this.isStopped) return;
    this.isWanted = true;
    this.inTurn(() => {
      this.isWanted = false;
      return this.round();
    }).catch(() => undefined);
  }

  connect(address: HubAddress): Promise<void> {
    return this.inTurn(async () => {
      this.hangUp();
      try {
        const rows = (await (await this.reach(address)).chains()).filter(({ head }) => head > 0);
        const { heads } = this.shelf.get('shop');
        const isNewHere = Object.keys(heads).length === 0;
        if (rows.length === 0 && isNewHere) throw new HostFault('hubEmpty');
        if (rows.length > 0 && !isNewHere && !rows.some(({ till }) => till in heads))
          throw new HostFault('hubOtherShop');
      } catch (error) {
        this.hangUp();
        throw error instanceof HostFault ? error : new HostFault('hubUnreachable', reasonOf(error));
      }
      this.secrets.set('hub', JSON.stringify(address));
      this.address = address;
      this.saveLink({ place: placeOf(this.shelf.pathOf('shop')) });
      await this.round();
    });
  }

  leave(): Promise<void> {
    return this.inTurn(() => {
      this.secrets.set('hub', null);
      this.address = null;
      this.rows = [];
      this.link = null;
      rmSync(this.linkPath, { force: true });
      this.hangUp();
      this.tell({ state: 'none', detail: '' });
    });
  }

  /** What this till did that the hub would not take is set aside, where the new till shows it. */
  rejoin(): Promise<void> {
    return this.using(async (database) => {
      const lines = await unsharedLines(database, this.shelf.get('shop'));
      this.shelf.replaceShop(null);
      if (lines.length > 0)
        this.shelf.get('shop').own.setAside.keep(lines.map((line) => `${line}\n`).join(''));
      this.saveLink({ place: placeOf(this.shelf.get('shop').path), stopped: null });
      await this.round();
    });
  }

  closeTill(till: string): Promise<void> {
    return this.using(async (database, own) => {
      if (!(await database.closeTill(till, own))) throw new HostFault('tillClosed');
      // All that it ever sent is fetched before anything that it held is changed here.
      await this.round();
    });
  }

  using<Value>(work: (database: HubDatabase, ownTill: string) => Promise<Value>): Promise<Value> {
    return this.inTurn(async () => {
      if (!this.address) throw new HostFault('hubUnreachable');
      try {
        return await work(await this.reach(this.address), this.shelf.get('shop').own.till);
      } catch (error) {
        throw error instanceof HostFault ? error : new HostFault('hubUnreachable', reasonOf(error));
      }
    });
  }

  private get linkPath(): string {
    return join(this.shelf.dataFolder, 'hub.json');
  }

  private saveLink(changes: Partial<Link>): void {
    this.link = linkSchema.parse({ ...this.link, ...changes });
    writeWhole(this.linkPath, JSON.stringify(this.link, null, 2));
  }

  private inTurn<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async reach(address: HubAddress): Promise<HubDatabase> {
    const { HubDatabase: Database } = await import('./database');
    const news = (from: string): void => {
      if (from !== this.shelf.get('shop').own.till) this.wake();
    };
    return (this.database ??= await Database.open(address, { news, lost: () => this.wake() }));
  }

  private hangUp(): void {
    clearTimeout(this.timer);
    this.database?.close();
    this.database = null;
  }

  private tell(changes: Partial<typeof this.state>): void {
    const before = JSON.stringify(this.state);
    this.state = { ...this.state, ...changes };
    if (JSON.stringify(this.state) !== before) this.events.send({ type: 'hub', status: this.status() });
  }

  private async round(): Promise<void> {
    if (!this.address) return;
    clearTimeout(this.timer);
    try {
      await this.exchange(await this.reach(this.address), this.shelf.get('shop'));
      this.tell({ state: 'online', detail: '', progress: null });
    } catch (error) {
      this.hangUp();
      if (error instanceof Forked) this.saveLink({ stopped: this.link?.stopped ?? 'forked' });
      const isTooOld = ['hubNewer', 'journalNewer'].includes(failureOf(error).code);
      const state = this.link?.stopped ?? (isTooOld ? 'tooOld' : 'unreachable');
      this.tell({ state, detail: state === 'unreachable' ? reasonOf(error) : '', progress: null });
      if (state === 'unreachable') throw new HostFault('hubUnreachable', reasonOf(error));
    } finally {
      this.timer = setTimeout(() => this.wake(), POLL).unref();
    }
  }

  private async exchange(database: HubDatabase, book: BookFolder): Promise<void> {
    const { till } = book.own;
    this.rows = await database.chains();
    const closed = {
      ...this.link?.closed,
      ...Object.fromEntries(this.rows.flatMap((row) => (row.closed_by ? [[row.till, row.closed_by]] : []))),
    };
    if (till in closed) {
      this.saveLink({ stopped: 'released' });
      throw new Forked();
    }
    if (!isSameValue(closed, this.link?.closed)) this.saveLink({ closed });
    if (!this.rows.some((row) => row.till === till)) await database.enrol(till);

    await pushAll(database, book, this.rows);
    for (const [gone, closer] of Object.entries(closed))
      if (!this.rows.find((row) => row.till === gone)?.closed_by) await database.closeTill(gone, closer);
    await pullAll(database, book, this.rows, (done, total) => {
      this.events.send({ type: 'entries' });
      if (done < total || this.state.progress) this.tell({ progress: { done, total } });
    });
    for (const { subject, asker } of await database.report(
      till,
      sumBy(book.chains, ({ head }) => head.sequence),
    ))
      this.events.send({ type: 'hold', subjectId: subject, asker });
    this.rows = await database.chains();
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
      isFree: await hub.using((database, own) => database.reservePrefix(own, prefix)),
    }),
    // Staff are told at once when there is no hub to ask through.
    askForHold: async ({ subjectId, holder }) => ({
      isAsked:
        hub.status().state === 'online' &&
        (await hub.using((database, own) => database.ask(own, holder, subjectId)).catch(() => false)),
    }),
    closeTill: ({ till }) => hub.closeTill(till),
  };
}
