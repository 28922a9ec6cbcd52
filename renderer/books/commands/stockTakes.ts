import { checkedQuantity, inBaseUnits, inPacks, stockIdOf, stockItemOf } from '@shared/catalogue/units';
import { idSchema, optionalText, requiredText } from '@shared/input';
import { dec, sumBy } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { newFact } from '@shared/shop/moment';
import { stockMode } from '@shared/shop/shop';
import { costOf, worthOf } from '@shared/stock/cost';
import { type StockMovement, byVariant, ifFirstCount } from '@shared/stock/stock';
import {
  type Count,
  type StockTake,
  countEntrySchema,
  countMovementId,
  countSchema,
  expectedAt,
  takesOverlap,
} from '@shared/stock/stockTake';
import { z } from 'zod';
import type { Books } from '../db/books';
import { command, guarded } from '../db/command';
import type { Ledger } from '../db/ledger';
import { applyArrivals } from '../db/stockLevels';
import { variantsByCode } from '../queries/catalogue';
import { readRows } from '../queries/rows';
import { openStockTakes } from '../queries/stock';
import { startTracking } from './products';
import { recountEarlierOrders } from './stock';

async function newStockTake(ledger: Ledger, category: string | null): Promise<StockTake> {
  await recountEarlierOrders(ledger);
  const moment = await ledger.moment();
  const mode = stockMode(moment.shop);
  const nothing = { booked: 0, over: 0, short: 0, closing: null };
  return {
    ...newFact(moment),
    ...moment.takeNumber('stockTake', mode),
    mode,
    category,
    status: 'open',
    ...nothing,
  };
}

async function openStockTake({ tables }: Ledger, id: string): Promise<StockTake> {
  const take = found(await tables.stockTakes.get(id));
  if (take.status !== 'open') throw new Refusal('stockTakeClosed', { number: take.number });
  return take;
}

export const startStockTake = guarded(
  'stock',
  'startStockTake',
  z.object({ category: optionalText(100).nullable().default(null) }),
  async (ledger, { category }): Promise<{ id: string }> => {
    const clash = (await openStockTakes(ledger.tables)).find((other) =>
      takesOverlap(other.category, category),
    );
    if (clash) throw new Refusal('stockTakeOpen', { number: clash.number });
    const take = await newStockTake(ledger, category);
    await ledger.put('stockTakes', [take]);
    return { id: take.id };
  },
);

/** Anyone may count, since nothing moves until the counts are booked. */
export const recordCounts = command('recordCounts', countEntrySchema, async (ledger, entry) => {
  const { booked, number } = await openStockTake(ledger, entry.stockTakeId);
  if (booked > 0) throw new Refusal('stockTakeClosed', { number });
  await ledger.put('countEntries', [{ ...ledger.fact(), ...entry }]);
});

/** Books each count at the time it was made. Returns the stock-take with new totals, and each variant's expected quantity. */
async function book(
  ledger: Ledger,
  take: StockTake,
  counts: readonly Count[],
): Promise<{ take: StockTake; expected: Map<string, string> }> {
  const { tables } = ledger;
  const earliest = counts.map(countMovementId).reduce((a, b) => (a < b ? a : b), '\uffff');
  const [{ shop, till, actor }, stored, recent] = await Promise.all([
    ledger.moment(),
    readRows(
      tables,
      'stock',
      counts.map(({ variantId }) => variantId),
    ),
    tables.movements.where(':id').above(earliest).toArray().then(byVariant),
  ]);
  const levels = new Map(stored.map((level) => [level.id, level]));
  const owners = await readRows(tables, 'products', [...new Set(stored.map(({ productId }) => productId))]);
  const products = new Map(owners.map((product) => [product.id, product]));
  const expected = new Map<string, string>();
  const movements = counts.flatMap((count): StockMovement[] => {
    const { variantId, counted, at } = count;
    const level = found(levels.get(variantId));
    const onShelf = expectedAt(count, level, recent.get(variantId));
    if (onShelf === null || expected.has(variantId)) return [];
    expected.set(variantId, onShelf);
    const product = found(products.get(level.productId));
    const cost = costOf(product, found(product.variants.find((variant) => variant.id === variantId)), level);
    const [id, onHand] = [countMovementId(count), dec(counted).minus(onShelf).toFixed()];
    const later = (recent.get(variantId) ?? []).filter((movement) => movement.id > id);
    const onHandAfter = later.reduce(
      (total, movement) => total.minus(movement.onHand),
      dec(level.onHand).plus(onHand),
    );
    return [
      {
        id,
        till,
        at,
        actor,
        variantId,
        kind: 'count',
        onHand,
        reserved: '0',
        toPack: '0',
        counted,
        value: worthOf(onHand, cost, shop.currency),
        ...ifFirstCount(level),
        onHandAfter: onHandAfter.toFixed(),
        reason: '',
        order: null,
        document: { id: take.id, number: take.number },
      },
    ];
  });
  await ledger.put('movements', movements);
  await applyArrivals(tables, levels, movements);
  await ledger.put(
    'stock',
    movements.map(({ variantId }) => found(levels.get(variantId))),
  );
  const totals = {
    booked: take.booked + movements.length,
    over: take.over + sumBy(movements, ({ value = 0 }) => Math.max(0, value)),
    short: take.short + sumBy(movements, ({ value = 0 }) => Math.max(0, -value)),
  };
  return { take: { ...take, ...totals }, expected };
}

/** Batches are small because a sale has to wait for the batch that is being booked. */
const BATCH = 400;

const bookCounts = guarded(
  'stock',
  'bookCounts',
  z.object({
    stockTakeId: idSchema,
    counts: z.array(countSchema).max(BATCH),
    /** Given with the last batch: how many entries the counts came from. */
    entries: z.number().int().nullable(),
  }),
  async (ledger, { stockTakeId, counts, entries }) => {
    const { take } = await book(ledger, await openStockTake(ledger, stockTakeId), counts);
    const closed = entries !== null && {
      status: 'booked' as const,
      closing: { at: ledger.context.at, entries },
    };
    await ledger.put('stockTakes', [{ ...take, ...closed }]);
  },
);

/** Books the counts that were reviewed, in batches. If it is cut short, running it again books the rest. */
export async function bookStockTake(
  books: Pick<Books, 'run'>,
  sheet: { take: StockTake; counts: ReadonlyMap<string, Count>; entries: number },
  onProgress?: (share: number) => void,
): Promise<void> {
  // Sort by movement id, so that no batch has to read the movements of earlier batches.
  const counts = [...sheet.counts.values()]
    .map((count) => ({ count, id: countMovementId(count) }))
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map(({ count }) => count);
  if (counts.length === 0) throw new Refusal('noLines');
  for (let from = 0; from < counts.length; from += BATCH) {
    const entries = from + BATCH >= counts.length ? sheet.entries : null;
    await books.run(bookCounts, {
      stockTakeId: sheet.take.id,
      counts: counts.slice(from, from + BATCH),
      entries,
    });
    onProgress?.(Math.min(1, (from + BATCH) / counts.length));
  }
}

export const cancelStockTake = guarded(
  'stock',
  'cancelStockTake',
  z.object({ id: idSchema }),
  async (ledger, { id }) => {
    const take = await openStockTake(ledger, id);
    await ledger.put('stockTakes', [
      { ...take, status: 'cancelled', closing: { at: ledger.context.at, entries: 0 } },
    ]);
  },
);

/** A whole stock-take in one step, for the local API. Lines of one variant, such as its cases and its cans, add up. */
export const countByCode = guarded(
  'stock',
  'countByCode',
  z.object({ lines: z.array(z.object({ sku: requiredText(64), counted: z.string() })).min(1) }),
  async (ledger, { lines }) => {
    const hits = await variantsByCode(
      ledger.tables,
      lines.map(({ sku }) => sku),
    );
    await startTracking(
      ledger,
      [...new Map(hits.map(({ product }) => [product.id, product])).values()],
      hits.map(({ product, variant }) => stockItemOf(product, variant)),
    );
    const started = await newStockTake(ledger, null);
    const counts = new Map<string, Count>();
    const items = lines.map(({ sku, counted }, at) => {
      const { product, variant } = found(hits[at]);
      const item = stockItemOf(product, variant);
      const [variantId, quantity] = [stockIdOf(item), checkedQuantity(counted, item)];
      const total = inBaseUnits(quantity, item).plus(counts.get(variantId)?.counted ?? 0);
      counts.set(variantId, { variantId, counted: total.toFixed(), instant: started.id, at: started.at });
      return { sku, item, counted: quantity };
    });
    const { take, expected } = await book(ledger, started, [...counts.values()]);
    await ledger.put('stockTakes', [{ ...take, status: 'booked', closing: { at: take.at, entries: 0 } }]);
    return {
      number: take.number,
      lines: items.map(({ sku, item, counted }) => ({
        sku,
        expected: inPacks(found(expected.get(stockIdOf(item))), item),
        counted,
      })),
    };
  },
);
