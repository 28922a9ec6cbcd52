import type { Product, Variant } from '@shared/catalogue/product';
import { baseVariants, stockedVariants } from '@shared/catalogue/units';
import { type Minor, dec } from '@shared/money/money';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import { costOf, worthOf } from '@shared/stock/cost';
import { type Flow, flowOf } from '@shared/stock/report';
import { type StockLevel, type StockMovement, byVariant, levelAfter } from '@shared/stock/stock';
import { type Count, type CountEntry, type StockTake, countsIn, expectedAt } from '@shared/stock/stockTake';
import { type Day, type Instant, addDays, addHours, shopDay } from '@shared/time/days';
import type { Books } from '../db/books';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import type { StockRow } from './catalogue';
import { type Page, type Paging, allIn, readList, readNewest } from './lists';
import { readRows } from './rows';
import { mapInSlices, summariesOf } from './search';

const PAGE = 2000;

/** Sorts before the id of everything that was made from an instant on. */
export function firstIdAt(at: Instant): string {
  const time = Math.max(0, Date.parse(at)).toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}`;
}

export async function* movementsAfter(tables: BookTables, id: string): AsyncGenerator<StockMovement[]> {
  for (let after: string | undefined = id; after !== undefined;) {
    const rows: StockMovement[] = await tables.movements.where(':id').above(after).limit(PAGE).toArray();
    yield rows;
    after = rows[PAGE - 1]?.id;
  }
}

async function movementsByVariant(tables: BookTables, after: string): Promise<Map<string, StockMovement[]>> {
  const pages = [];
  for await (const movements of movementsAfter(tables, after)) pages.push(movements);
  return byVariant(pages.flat());
}

/** The variants that `variantsOf` picks from each tracked product, in the order of their names. */
export async function stockRows(
  books: Books,
  variantsOf: (product: Product) => Variant[],
): Promise<StockRow[]> {
  const [products, levels] = await Promise.all([summariesOf(books, 'products'), summariesOf(books, 'stock')]);
  return products.all
    .filter(({ row }) => row.tracksStock)
    .sort((a, b) => (a.place < b.place ? -1 : 1))
    .flatMap(({ row: product }) =>
      variantsOf(product).flatMap((variant) => {
        const level = levels.get(variant.id)?.row;
        return level ? [{ product, variant, level }] : [];
      }),
    );
}

export type FlowRow = Omit<StockRow, 'level'> & Flow;

/** Opening, in, out and closing of every variant that had stock or moved, over inclusive shop days. */
export async function readStockFlows(
  books: Books,
  { currency, timeZone }: Shop,
  range: { from: Day; to: Day },
): Promise<FlowRow[]> {
  const { db } = books;
  // Start one day early, which covers the start of the first day in any time zone.
  const bound = firstIdAt(addDays(range.from, -1));
  const recent = await movementsByVariant(db, bound);
  await Promise.all([summariesOf(books, 'products'), summariesOf(books, 'stock')]);
  // Levels and movements must be consistent, so the newest movements are read again while no command runs.
  const newest = [bound, firstIdAt(addHours(new Date().toISOString(), -1))].sort()[1] ?? bound;
  const [rows, latest] = await books.exclusively(() =>
    Promise.all([stockRows(books, baseVariants), movementsByVariant(db, newest)]),
  );
  for (const [id, movements] of latest)
    recent.set(id, [...(recent.get(id) ?? []).filter((one) => one.id <= newest), ...movements]);
  const days = new Map<string, Day>();
  const dayOf = ({ at }: StockMovement): Day => {
    const minute = at.slice(0, 16);
    return days.get(minute) ?? found(days.set(minute, shopDay(at, timeZone)).get(minute));
  };
  /** The level before `since`. Plain movements are subtracted from today's level. A count or new cost needs the history. */
  const startOf = async (level: StockLevel, since: readonly StockMovement[]): Promise<StockLevel> => {
    if (since.some(({ counted, costing }) => counted !== null || costing)) {
      const list = lists.ofVariant(level.id);
      return levelAfter(
        level,
        await db.movements
          .where('index')
          .between(list, list + bound)
          .toArray(),
      );
    }
    const undone = (part: 'onHand' | 'toPack'): string =>
      since.reduce((total, movement) => dec(total).minus(movement[part]).toFixed(), level[part]);
    return { ...level, onHand: undone('onHand'), toPack: undone('toPack') };
  };
  const flows = await mapInSlices(
    rows.filter(({ level }) => level.onHand !== '0' || recent.has(level.id)),
    (slice) =>
      Promise.all(
        slice.map(async ({ product, variant, level }): Promise<FlowRow> => {
          const since = recent.get(level.id) ?? [];
          return {
            product,
            variant,
            ...flowOf(await startOf(level, since), since, variant.cost, { ...range, currency, dayOf }),
          };
        }),
      ),
    250,
  );
  return flows.filter((flow) => [flow.opening, flow.in, flow.out].some(({ quantity }) => quantity !== '0'));
}

export function listStockTakes(tables: BookTables, paging: Paging): Promise<Page<StockTake>> {
  return readNewest(tables.stockTakes, paging);
}

export function openStockTakes(tables: BookTables): Promise<StockTake[]> {
  return allIn(tables.stockTakes, lists.watched);
}

export interface CountLine extends StockRow {
  counted: string;
  /** Null where a later count has taken this one's place. */
  expected: string | null;
  difference: string;
  value: Minor;
}

export interface CountSheet {
  take: StockTake;
  entries: number;
  counts: Map<string, Count>;
  /** The one that was last counted comes first. */
  lines: CountLine[];
  uncounted: StockRow[];
}

export function countEntryIds(tables: BookTables, stockTakeId: string): Promise<string[]> {
  return tables.countEntries.where({ stockTakeId }).primaryKeys();
}

/** An open stock-take with its differences. `seen` keeps the entries between calls, since they never change. */
export async function readCountSheet(
  books: Books,
  { currency }: Pick<Shop, 'currency'>,
  take: StockTake,
  seen = new Map<string, CountEntry>(),
): Promise<CountSheet> {
  const { db } = books;
  await books.running;
  const ids = await countEntryIds(db, take.id);
  for (const entry of await readRows(
    db,
    'countEntries',
    ids.filter((id) => !seen.has(id)),
  ))
    seen.set(entry.id, entry);
  const counts = countsIn(
    take,
    ids.map((id) => found(seen.get(id))),
  );
  const rows = await stockRows(books, (product) => {
    const isInScope = take.category === null || product.category === take.category;
    const stocked = isInScope ? stockedVariants(product) : [];
    return baseVariants(product).filter((variant) => counts.has(variant.id) || stocked.includes(variant));
  });
  const recent = await movementsByVariant(db, take.id);
  const rowOf = new Map(rows.map((row) => [row.variant.id, row]));
  const lines = await mapInSlices([...counts.values()].reverse(), (slice) =>
    slice.flatMap((count): CountLine[] => {
      const [row, { counted }] = [rowOf.get(count.variantId), count];
      if (!row) return [];
      const expected = expectedAt(count, row.level, recent.get(count.variantId));
      if (expected === null || expected === counted)
        return [{ ...row, counted, expected, difference: '0', value: 0 }];
      const difference = dec(counted).minus(expected).toFixed();
      const value = worthOf(difference, costOf(row.product, row.variant, row.level), currency);
      return [{ ...row, counted, expected, difference, value }];
    }),
  );
  return {
    take,
    entries: ids.length,
    counts,
    lines,
    uncounted: rows.filter(({ variant }) => !counts.has(variant.id)),
  };
}

/** The differences that a stock-take booked. */
export async function listDifferences(
  books: Books,
  stockTakeId: string,
  paging: Paging,
): Promise<Page<CountLine>> {
  const [{ rows, next }, products, levels] = await Promise.all([
    readList(books.db.movements, { list: lists.ofSubject(stockTakeId), ...paging }),
    summariesOf(books, 'products'),
    summariesOf(books, 'stock'),
  ]);
  const lines = rows.map(({ variantId, counted, onHand, value = 0 }): CountLine => {
    const level = found(levels.get(variantId)).row;
    const product = found(products.get(level.productId)).row;
    const variant = found(product.variants.find(({ id }) => id === variantId));
    const expected = dec(counted ?? 0)
      .minus(onHand)
      .toFixed();
    return { product, variant, level, counted: counted ?? '0', expected, difference: onHand, value };
  });
  return { rows: lines, next };
}
