import {
  type StockItem,
  checkedQuantity,
  inBaseUnits,
  isTracked,
  stockIdOf,
  stockItemOf,
} from '@shared/catalogue/units';
import type { RowProblem } from '@shared/importing/problem';
import { type Match, fitsUnit, matcherFor } from '@shared/purchasing/matching';
import { serialQueue } from '@shared/queue';
import { Refusal } from '@shared/refusal';
import { type CountEntry, MAX_COUNTS_AT_ONCE, type StockTake } from '@shared/stock/stockTake';
import type { Decimal } from 'decimal.js';
import { changeProducts, inBatches } from '../../books/commands/catalogue';
import { recordCounts } from '../../books/commands/stockTakes';
import type { Books } from '../../books/db/books';
import { allProducts } from '../../books/queries/catalogue';
import { mapInSlices } from '../../books/queries/search';
import { notifyError } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { readLinesFile } from '../../controls/sheetFiles';
import { inRowOrder } from '../../spreadsheets/problems';
import type { Notes } from '../stock/FileNotes';

const queue = serialQueue();

/** Queues count writes in order, separately from scan lookups, so that the next scan never waits for the disk. */
export function afterCounts({ formats }: Session, work: () => unknown): void {
  queue(work).catch((error: unknown) => notifyError(error, formats));
}

/** Refuses an item from another category, or one misplaced piece would become its product's whole count. */
export function countableItem({ category }: StockTake, { product, variant }: Match): StockItem {
  const item = stockItemOf(product, variant);
  if (category !== null && product.category !== category)
    throw new Refusal('outsideStockTake', { name: item.name, category });
  if (product.tracksStock ? !isTracked(product, variant) : product.kind === 'service')
    throw new Refusal('stockNotTracked', { context: 'named', name: item.name });
  return item;
}

/** Turns on stock tracking for the counted products, so that later sales reduce their stock. */
export function track(books: Books, matches: readonly Match[]): Promise<void> {
  const untracked = new Set(matches.flatMap(({ product }) => (product.tracksStock ? [] : [product.id])));
  return inBatches([...untracked], (productIds) =>
    books.run(changeProducts, { productIds, change: { field: 'status', to: 'track' } }),
  );
}

export async function setCounts(
  books: Books,
  { id }: StockTake,
  lines: CountEntry['lines'],
  isFromStart = false,
): Promise<void> {
  for (let from = 0; from < lines.length; from += MAX_COUNTS_AT_ONCE)
    await books.run(recordCounts, {
      stockTakeId: id,
      isAdded: false,
      isFromStart,
      lines: lines.slice(from, from + MAX_COUNTS_AT_ONCE),
    });
}

export interface CountFile extends Notes {
  matches: Match[];
  lines: CountEntry['lines'];
}

/** Rows for the same variant are added up, including rows for its packs and for single units. */
export async function readCountFile(
  { books, shop }: Session,
  take: StockTake,
  file: Blob,
): Promise<CountFile> {
  const { lines, notices, problems } = await readLinesFile(file, 'counts', shop);
  if (lines.length + problems.length === 0) throw new Refusal('noLines', { context: 'file' });
  const find = matcherFor(await allProducts(books));
  const totals = new Map<string, Decimal>();
  const refused: RowProblem[] = [];
  const matches = await mapInSlices(lines, (slice) =>
    slice.flatMap((line) => {
      const { row, sku, barcode, name, unitName } = line;
      const match = find(line);
      if (!match)
        refused.push({ row, code: 'noSuchItem', value: [sku || barcode, name].filter(Boolean).join(' ') });
      else if (!fitsUnit(unitName, match)) refused.push({ row, code: 'otherUnit', value: unitName });
      else {
        try {
          const item = countableItem(take, match);
          totals.set(
            stockIdOf(item),
            inBaseUnits(checkedQuantity(line.quantity, item), item).plus(totals.get(stockIdOf(item)) ?? 0),
          );
          return [match];
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          refused.push({ row, code: 'refused', refusal: { code: error.code, details: error.details } });
        }
      }
      return [];
    }),
  );
  const counts = [...totals].map(([variantId, total]) => ({ variantId, quantity: total.toFixed() }));
  return { matches, lines: counts, notices, problems: inRowOrder(problems, refused) };
}
