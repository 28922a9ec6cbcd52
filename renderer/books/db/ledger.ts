import { type Series, formatNumber, seriesId } from '@shared/documents/series';
import { EMPTY_HEAD, type Head, type JournalEntry } from '@shared/journal/entry';
import type { Erasure } from '@shared/journal/erasure';
import { type Edit, changedFields, stampOf } from '@shared/journal/merge';
import { type Tally, combineTallies } from '@shared/orders/tallies';
import { Refusal, type RefusalDetails, found } from '@shared/refusal';
import type { Actor, Fact, Moment } from '@shared/shop/moment';
import { type Shop, type Till, activeTills, drawerOf, tillName } from '@shared/shop/shop';
import { type Changes, GIVEAWAY_PERMISSIONS, giveawaysIn, productsIn } from '@shared/staff/giveaways';
import { API_ACTOR, type Permission, mayDo } from '@shared/staff/staff';
import type { Instant } from '@shared/time/days';
import { eraseRows } from './erasures';
import { holderOf, subjectOf } from './holds';
import { newId } from './ids';
import { isMerged, mergeEdits, stampsId } from './merging';
import { RowWriter, tableOf } from './rows';
import type { BookTables, Chunk, Rows, Stored, TableName } from './schema';
import { completeSums } from './sums';

export interface CommandContext {
  commandId: string;
  till: string;
  at: Instant;
  actor: Actor;
}

type AnyRow = { id: string };

/** Changes to these tables can cost the shop money, such as a discount or a refund, and so may need approval. */
const APPROVAL_TABLES: readonly TableName[] = [
  'orders',
  'items',
  'shipments',
  'dueInvoices',
  'subscriptions',
];

/** A command's view of its transaction. It writes only through here, so the journal misses nothing. */
export class Ledger {
  /** The last state of each row touched; null for one removed. */
  private readonly touched = new Map<TableName, Map<string, AnyRow | null>>();
  /** The state before the command of each row that merges, or whose change may need approval. */
  private readonly before = new Map<string, AnyRow | undefined>();
  /** The ids of rows that were never stored before. */
  private readonly added = new Set<string>();
  private readonly advanced = new Map<string, Series>();
  private readonly writer: RowWriter;
  private tills: Till[] | null = null;
  /** True when the actor, with any approver, lacks a permission for discounts or refunds, so changes are checked at the end. */
  private isLimited = false;
  /** The shop and this till's series, read once however many rules ask. */
  private basics: [Shop | undefined, Series[]] | null = null;

  constructor(
    readonly tables: BookTables,
    readonly context: CommandContext,
    /** The journal's last entry before this command. */
    readonly head: Head = EMPTY_HEAD,
  ) {
    this.writer = new RowWriter(tables);
  }

  async put<Name extends TableName>(table: Name, rows: readonly Stored<Rows[Name]>[]): Promise<void> {
    if (rows.length === 0) return;
    const plain = rows.map((row) => {
      const copy = { ...row };
      delete copy.index;
      return copy;
    });
    for (const subjectId of new Set(plain.map((row) => subjectOf(table, row))))
      if (subjectId !== null) await this.requireHold(subjectId);
    await this.touch(table, new Map(plain.map((row) => [row.id, row])));
    await this.writer.put(table, plain);
  }

  /** A faster `put` for new products, stock levels and movements, which skips reading the stored rows. */
  add<Name extends 'products' | 'stock' | 'movements'>(table: Name, rows: readonly Rows[Name][]): void {
    if (rows.length === 0) return;
    const touched = this.touchedIn(table);
    for (const row of rows) {
      touched.set(row.id, row);
      this.added.add(row.id);
    }
    this.writer.add(table, rows);
  }

  async remove(table: TableName, ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.touch(table, new Map(ids.map((id) => [id, null])));
    await this.writer.remove(table, ids);
  }

  /** The rows of a table that this command has written or removed so far. `before` is known for tables that merge. */
  changesIn<Name extends TableName>(
    table: Name,
  ): { id: string; before?: Rows[Name]; after: Rows[Name] | null }[] {
    return [...(this.touched.get(table) ?? [])].map(([id, after]) => ({
      id,
      before: this.before.get(stampsId(table, id)) as Rows[Name] | undefined,
      after: after as Rows[Name] | null,
    }));
  }

  /** One of the sums, with what this command has written so far. */
  async counts(id: string): Promise<Tally['counts']> {
    const stored = await (await completeSums(this.tables)).get(id);
    return combineTallies([...(stored ? [stored] : []), ...this.writer.pending(id)])[0]?.counts ?? {};
  }

  /** Records an erasure as part of this command's entry, and carries it out here. */
  async erase(details: Omit<Erasure, 'till' | 'sequence'>): Promise<void> {
    const erasure = { ...details, till: this.context.till, sequence: this.head.sequence + 1 };
    await this.put('erasures', [erasure]);
    await eraseRows(this.tables, this.writer, erasure);
  }

  /** The till that holds a subject, or null if no other till holds it. */
  async otherHolder(subjectId: string): Promise<Till | null> {
    const tills = await this.allTills();
    const holder = activeTills(tills).length > 1 ? await holderOf(this.tables, tills, subjectId) : undefined;
    return holder && holder.id !== this.context.till ? holder : null;
  }

  /** Refuses while another till holds something. `books.run` then asks that till for it, and tries again. */
  async requireHold(subjectId: string): Promise<void> {
    const holder = await this.otherHolder(subjectId);
    if (holder) throw new Refusal('heldElsewhere', { subjectId, holder: holder.id, name: tillName(holder) });
  }

  /** Refuses unless the actor's role allows it, or someone whose role does has approved. A shop with no staff allows all. */
  async require(permission: Permission | null, details: RefusalDetails = {}): Promise<void> {
    const { type, id, approver } = this.context.actor;
    if (type !== 'admin' || id === API_ACTOR) return;
    const staff = (await this.tables.staff.toArray()).filter(({ isActive }) => isActive);
    if (staff.length === 0) return;
    if (!staff.some((member) => member.id === id)) throw new Refusal('signIn');
    const present = staff.filter((member) => member.id === id || member.id === approver?.id);
    const isAllowed = (needed: Permission): boolean => present.some((member) => mayDo(member, needed));
    this.isLimited = !Object.values(GIVEAWAY_PERMISSIONS).every(isAllowed);
    if (permission && !isAllowed(permission)) throw new Refusal('needsApproval', { ...details, permission });
  }

  /** Prefetches the rows that nearly every command needs. */
  async readAhead(): Promise<void> {
    await Promise.all([this.allTills(), this.readBasics()]);
  }

  /** Builds the `Moment` that rules take. Document numbers drawn from it are saved only if the command commits. */
  async moment(): Promise<Moment> {
    const { at, actor, till: tillId } = this.context;
    const [tills, [shop, stored]] = await Promise.all([this.allTills(), this.readBasics()]);
    const till = tills.find(({ id }) => id === tillId);
    if (!shop || !till) throw new Refusal('notSetUp');
    if (till.heir) throw new Refusal('tillReleased');

    const takeNumber: Moment['takeNumber'] = (kind, mode) => {
      const id = seriesId(till, kind, mode);
      const series = this.advanced.get(id) ?? stored.find((other) => other.id === id);
      const sequence = (series?.last ?? 0) + 1;
      this.advanced.set(id, { ...series, id, last: sequence });
      return {
        sequence,
        number: formatNumber({ prefix: till.prefix, prefixLast: shop.prefixLast }, kind, mode, sequence),
      };
    };
    return { at, actor, till: tillId, drawer: drawerOf(till), shop, newId, takeNumber };
  }

  /** The fields that every new append-only record starts with: an id, the till, the time and the actor. */
  fact(): Fact {
    const { till, at, actor } = this.context;
    return { id: newId(), till, at, actor };
  }

  async close(clock: number): Promise<JournalEntry['writes']> {
    if (this.isLimited) await this.requireApproval();
    await this.put('series', [...this.advanced.values()]);
    await this.writer.finish();
    const writes: JournalEntry['writes'] = [];
    for (const [table, rows] of this.touched) {
      const put = [...rows.values()].filter((row) => row !== null);
      const remove = [...rows].filter(([, row]) => row === null).map(([id]) => id);
      writes.push({
        table,
        put,
        remove,
        ...(isMerged(table) && { changed: await this.stamp(table, rows, clock) }),
      });
    }
    return writes;
  }

  /** Gives the summaries of what was written. Throws if any write has failed. */
  written(): Promise<Chunk[]> {
    return this.writer.written();
  }

  /** Runs before a limited actor's command commits, so any discount or refund needs approval, whichever command made it. */
  private async requireApproval(): Promise<void> {
    const changes = Object.fromEntries(
      APPROVAL_TABLES.map((table) => [
        table,
        [...(this.touched.get(table) ?? [])].flatMap(([id, after]) =>
          after ? [{ before: this.before.get(stampsId(table, id)), after }] : [],
        ),
      ]),
    ) as unknown as Changes;
    const [[shop], products] = await Promise.all([
      this.readBasics(),
      this.tables.products.bulkGet(productsIn(changes)),
      this.written(),
    ]);
    const given = giveawaysIn(changes, {
      ...found(shop),
      products: products.filter((row) => row !== undefined),
    });
    for (const [kind] of given) await this.require(GIVEAWAY_PERMISSIONS[kind], Object.fromEntries(given));
  }

  private async readBasics(): Promise<[Shop | undefined, Series[]]> {
    const { shop, series } = this.tables;
    return (this.basics ??= await Promise.all([
      shop.get('shop'),
      series.where('id').startsWith(this.context.till).toArray(),
    ]));
  }

  private async allTills(): Promise<Till[]> {
    return (this.tills ??= await this.tables.tills.toArray());
  }

  private touchedIn(table: TableName): Map<string, AnyRow | null> {
    const touched = this.touched.get(table) ?? new Map<string, AnyRow | null>();
    this.touched.set(table, touched);
    return touched;
  }

  private async touch(table: TableName, rows: ReadonlyMap<string, AnyRow | null>): Promise<void> {
    const touched = this.touchedIn(table);
    const isCompared = isMerged(table) || (this.isLimited && APPROVAL_TABLES.includes(table));
    const fresh = isCompared ? [...rows.keys()].filter((id) => !touched.has(id)) : [];
    for (const [id, row] of rows) touched.set(id, row);
    if (table === 'tills') this.tills = null;
    if (table === 'shop' || table === 'series') this.basics = null;
    if (fresh.length === 0) return;
    const stored = await tableOf(this.tables, table).bulkGet(fresh);
    for (const [index, id] of fresh.entries()) this.before.set(stampsId(table, id), stored[index]);
  }

  /** Records which fields of existing rows the command changed. Other tills merge only those fields. */
  private async stamp(
    table: TableName,
    rows: ReadonlyMap<string, AnyRow | null>,
    clock: number,
  ): Promise<Record<string, string[]>> {
    const before = [...rows.keys()].map((id) => this.before.get(stampsId(table, id)));
    const edits = [...rows].map(([id, image], index): [string, [Edit]] => {
      const old = before[index];
      return [
        id,
        [
          {
            image,
            changed: old && image ? changedFields(old, image) : undefined,
            stamp: stampOf(clock, this.context.till),
          },
        ],
      ];
    });
    await mergeEdits(this.tables, table, new Map(edits), before, this.added);
    return Object.fromEntries(edits.flatMap(([id, [{ changed }]]) => (changed ? [[id, [...changed]]] : [])));
  }
}
