import { itemName } from '@shared/catalogue/product';
import { stockIdOf } from '@shared/catalogue/units';
import { type SeriesKind, formatNumber, seriesId } from '@shared/documents/series';
import { stockHeldBy } from '@shared/importing/trade';
import { EMPTY_HEAD, type Head, JournalError, type SealedEntry } from '@shared/journal/entry';
import { afterErasures, allowsResealing } from '@shared/journal/erasure';
import { dec } from '@shared/money/money';
import type { Order } from '@shared/orders/order';
import { TallySum } from '@shared/orders/tallies';
import type { Mode } from '@shared/shop/shop';
import { NO_STOCK, type StockLevel, applyMovement, heldBy } from '@shared/stock/stock';
import { type Finding, checkOrder, findingKey, isSameValue, wrongNumbers } from '@shared/verify/checks';
import type { Decimal } from 'decimal.js';
import { HostError } from '../../host/host';
import { Books } from './books';
import { readEntries } from './replay';
import { Review } from './review';
import { sumsOf, tableOf } from './rows';
import type { Database, Rows, TableName } from './schema';
import { TABLES, TABLE_NAMES, upgraded } from './tables';
import { GoodsCheck, reviewDeliveries } from './verifyGoods';
import { PostingsCheck } from './verifyPostings';

const PAGE = 500;
const MAX_FINDINGS = 200;

/** Rows that are never changed once written, so the database must hold exactly what the journal does. */
const APPEND_ONLY = TABLE_NAMES.filter((table) => TABLES[table].sharing === 'append');

async function* pagesOf<Name extends TableName>(db: Database, name: Name): AsyncGenerator<Rows[Name][]> {
  for (let after = ''; ;) {
    const rows = await tableOf(db, name).where(':id').above(after).limit(PAGE).toArray();
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    after = last.id;
  }
}

async function checkJournal(books: Books, till: string, last: Head): Promise<Finding[]> {
  const findings: Finding[] = [];
  const erasures = await books.db.erasures.toArray();
  let head = EMPTY_HEAD;
  while (head.sequence < last.sequence) {
    let entries: SealedEntry[];
    try {
      entries = (await readEntries(books, till, head, false)).slice(0, last.sequence - head.sequence);
    } catch (error) {
      if (error instanceof HostError && error.code !== 'journalDamaged') throw error;
      return [
        ...findings,
        {
          kind: 'chain',
          till,
          name: String(error instanceof JournalError ? error.sequence : head.sequence + 1),
        },
      ];
    }
    for (const { entry, resealed } of entries)
      if (resealed && !erasures.some((erasure) => allowsResealing(erasure, entry, resealed)))
        findings.push({ kind: 'chain', till, name: String(entry.sequence) });
    // The journal files may still hold details that have been erased from the database.
    const erased = entries.map(({ entry }) => afterErasures(entry, erasures));
    for (const table of APPEND_ONLY) {
      const rows = erased.flatMap((entry) =>
        entry.writes.filter((write) => write.table === table).flatMap(({ put }) => put),
      );
      const stored = await tableOf(books.db, table).bulkGet(rows.map(({ id }) => id));
      for (const [index, row] of rows.entries())
        if (!isSameValue(upgraded(table, row), { ...stored[index], index: undefined }))
          findings.push({ kind: 'row', name: typeof row.number === 'string' ? row.number : row.id });
    }
    head = entries.at(-1) ?? last;
  }
  return head.hash === last.hash
    ? findings
    : [...findings, { kind: 'chain', till, name: String(last.sequence) }];
}

/** One pass over the database, gathering what each check needs. */
class Recount {
  readonly findings: Finding[] = [];
  private readonly sums = new TallySum();
  private readonly numbers = new Map<string, number[]>();
  /** What open orders hold, by state and variant. */
  private readonly held = new Map<string, Decimal>();
  private readonly goods = new GoodsCheck();
  private readonly postings = new PostingsCheck();
  /** Money moved from one order to another, less what arrived there. */
  private exchanged = 0;

  constructor(
    private readonly db: Database,
    private readonly review: Review,
  ) {}

  async run(onStep: () => void): Promise<void> {
    const { db } = this;
    for await (const orders of pagesOf(db, 'orders')) {
      await this.checkOrders(orders);
      onStep();
    }
    for await (const dues of pagesOf(db, 'dueInvoices'))
      for (const due of dues) this.noteNumber(due, 'dueInvoice');
    for (const table of TABLE_NAMES.filter(
      (name) => TABLES[name].sums && !['orders', 'documents', 'transactions'].includes(name),
    )) {
      for await (const rows of pagesOf(db, table))
        for (const row of rows) this.sums.add(sumsOf(table, row), 1);
    }
    for await (const subscriptions of pagesOf(db, 'subscriptions'))
      for (const subscription of subscriptions) await this.review.subscription(subscription);
    for await (const orders of pagesOf(db, 'pastOrders'))
      for (const [variantId, { toPack }] of orders.flatMap((order) => [...stockHeldBy(order)]))
        this.held.set(`toPack|${variantId}`, dec(toPack).plus(this.held.get(`toPack|${variantId}`) ?? 0));
    if (this.exchanged !== 0) this.findings.push({ kind: 'exchanges', name: '' });
    await this.checkStock();
    await this.checkGoods();
    for await (const slips of pagesOf(db, 'slips'))
      for (const slip of slips) this.noteNumber(slip, slip.kind);
    for await (const entries of pagesOf(db, 'customerEntries'))
      for (const { slip, ...entry } of entries) if (slip) this.noteNumber({ ...entry, ...slip }, slip.kind);
    await this.checkSeries();
    const differing = this.sums
      .add(await db.sums.toArray(), -1)
      .tallies()
      .filter(({ counts }) => Object.keys(counts).length > 0);
    this.findings.push(
      ...differing.slice(0, MAX_FINDINGS).map(({ id }): Finding => ({ kind: 'sums', name: id })),
    );
    // Postings are checked last and only if all else is right, since they use the sums and would repeat any other finding.
    if (this.findings.length === 0) this.findings.push(...(await this.postings.findings(db)));
  }

  private noteNumber(
    { till, mode, sequence }: { till: string; mode: Mode; sequence: number },
    kind: SeriesKind,
  ): void {
    const id = seriesId({ id: till, prefix: '' }, kind, mode);
    if (!this.numbers.get(id)?.push(sequence)) this.numbers.set(id, [sequence]);
  }

  private async checkOrders(orders: Order[]): Promise<void> {
    const ofOrders = async <Name extends 'items' | 'transactions' | 'refunds' | 'documents' | 'shipments'>(
      name: Name,
    ): Promise<(id: string) => Rows[Name][]> => {
      const groups = new Map<string, Rows[Name][]>();
      for (const row of await tableOf(this.db, name)
        .where('orderId')
        .between(orders[0]?.id, orders.at(-1)?.id, true, true)
        .toArray())
        if (!groups.get(row.orderId)?.push(row)) groups.set(row.orderId, [row]);
      return (id) => groups.get(id) ?? [];
    };
    const [items, transactions, refunds, documents, shipments] = await Promise.all([
      ofOrders('items'),
      ofOrders('transactions'),
      ofOrders('refunds'),
      ofOrders('documents'),
      ofOrders('shipments'),
    ]);

    for (const order of orders) {
      const file = {
        order,
        items: items(order.id),
        transactions: transactions(order.id),
        refunds: refunds(order.id),
        documents: documents(order.id),
        shipments: shipments(order.id),
      };
      this.findings.push(...checkOrder(file));
      this.review.order(file);
      this.postings.order(file);
      for (const { method, type, total } of file.transactions)
        if (method === 'exchange') this.exchanged += type === 'refund' ? total : -total;
      this.noteNumber(order, 'order');
      for (const document of file.documents) this.noteNumber(document, document.kind);
      this.sums.add(
        [
          ...sumsOf('orders', order),
          ...file.documents.flatMap((row) => sumsOf('documents', row)),
          ...file.transactions.flatMap((row) => sumsOf('transactions', row)),
        ],
        1,
      );
      if (order.stock !== 'reserved' && order.stock !== 'toPack') continue;
      for (const variantId of new Set(file.items.map((item) => stockIdOf(item) ?? ''))) {
        const key = `${order.stock}|${variantId}`;
        this.held.set(key, heldBy(file, variantId).plus(this.held.get(key) ?? 0));
      }
    }
  }

  private async checkSeries(): Promise<void> {
    const [stored, tills] = await Promise.all([this.db.series.toArray(), this.db.tills.toArray()]);
    const { prefixLast } = (await this.db.shop.get('shop')) ?? {};
    for (const id of new Set([...stored.map((series) => series.id), ...this.numbers.keys()])) {
      const [till, kind, mode] = id.split('|') as [string, SeriesKind, Mode];
      const prefix = tills.find((other) => other.id === till)?.prefix ?? '?';
      const wrong = wrongNumbers(
        stored.find((series) => series.id === id) ?? { id, last: 0 },
        this.numbers.get(id) ?? [],
      );
      this.findings.push(
        ...wrong.slice(0, MAX_FINDINGS).map((sequence): Finding => ({
          kind: 'series',
          name: formatNumber({ prefix, prefixLast }, kind, mode, sequence),
        })),
      );
    }
  }

  private async checkGoods(): Promise<void> {
    const { stockDocuments, stockTakes, purchaseOrders } = this.db;
    const [documents, takes] = [await stockDocuments.toArray(), await stockTakes.toArray()];
    for (const document of documents) this.noteNumber(document, document.kind);
    for (const take of takes) this.noteNumber(take, 'stockTake');
    for (const order of await purchaseOrders.toArray()) this.noteNumber(order, 'purchaseOrder');
    this.findings.push(...this.goods.findings(documents, takes));
    this.review.findings.push(...reviewDeliveries(documents));
  }

  private async checkStock(): Promise<void> {
    const moved = new Map<string, StockLevel>();
    const none: StockLevel = { id: '', productId: '', ...NO_STOCK, lowAt: null };
    for await (const movements of pagesOf(this.db, 'movements'))
      for (const movement of movements) {
        moved.set(movement.variantId, applyMovement(moved.get(movement.variantId) ?? none, movement));
        this.review.movement(movement);
        this.goods.movement(movement);
      }
    for await (const levels of pagesOf(this.db, 'stock')) {
      for (const level of levels) {
        const { id, productId } = level;
        const summed = moved.get(id) ?? none;
        const isRight =
          summed.onHand === level.onHand &&
          (['reserved', 'toPack'] as const).every(
            (state) =>
              summed[state] === level[state] && dec(level[state]).eq(this.held.get(`${state}|${id}`) ?? 0),
          );
        const isCosted = summed.average?.cost === level.average?.cost;
        if (isRight && isCosted && !this.review.isMiscounted(id)) continue;
        const product = await this.db.products.get(productId);
        const variant = product?.variants.find((other) => other.id === id);
        const name = product && variant ? itemName({ product, variant }) : id;
        if (isRight && isCosted) this.review.findings.push({ kind: 'countWithUnpacked', name });
        else this.findings.push({ kind: isRight ? 'cost' : 'stock', name });
      }
    }
  }
}

/** Checks the hash chains, recalculates all derived data and lists what to review. Commands wait during the recalculation. */
export async function verifyBooks(books: Books, onProgress?: (share: number) => void): Promise<Finding[]> {
  await books.loader.finish();
  await books.backfill.finish();
  const findings: Finding[] = [];
  for (const [till, head] of Object.entries(books.currentHeads()))
    findings.push(...(await checkJournal(books, till, head)));
  const review = await Review.start(books.db);
  const recount = new Recount(books.db, review);
  const steps = Math.ceil((await books.db.orders.count()) / PAGE) + 1;
  let done = 0;
  await books.exclusively(() => recount.run(() => onProgress?.((done += 1) / steps)));
  const seen = new Set(await books.db.reviews.toCollection().primaryKeys());
  const toReview = review.findings.filter((finding) => !seen.has(findingKey(finding)));
  return [...findings, ...recount.findings, ...toReview].slice(0, MAX_FINDINGS);
}

/** Writes a damaged part of a journal again, from the database's copy or from a backup. */
export async function repairChain(
  { db, host, book, till: own }: Books,
  { till = own, name }: Finding,
): Promise<boolean> {
  const sequence = Number(name);
  const rows =
    till === own
      ? await db.journal
          .where('sequence')
          .between(sequence - PAGE, sequence + PAGE)
          .toArray()
      : [];
  return (await host('repairJournal', { book, till, sequence, lines: rows.map(({ line }) => line) }))
    .repaired;
}
