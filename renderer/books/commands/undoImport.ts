import type { Product } from '@shared/catalogue/product';
import type { PastOrder } from '@shared/importing/pastOrder';
import {
  type CustomerGaps,
  IMPORTED_TABLES,
  type ImportChange,
  type ImportRun,
  type ImportedTable,
  digestOf,
  gapsOf,
  productBefore,
  withGaps,
} from '@shared/importing/undo';
import { idSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { found } from '@shared/refusal';
import { type StockChange, type StockMovement, levelAfter } from '@shared/stock/stock';
import { z } from 'zod';
import type { Books, RunOptions } from '../db/books';
import { guarded } from '../db/command';
import { MARKETPLACES } from '../db/holds';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import type { Ledger } from '../db/ledger';
import type { Rows } from '../db/schema';
import { requireUndoable, stepsOf } from '../queries/imports';
import { allIn } from '../queries/lists';
import { readRows } from '../queries/rows';
import { moveStock } from './orderFile';
import { putProducts, writeProduct } from './products';

function remembered(before: Rows[ImportedTable], after: Rows[ImportedTable] | null): object {
  if ('phones' in before && after && 'phones' in after) return gapsOf(before, after);
  return { ...before, buyer: undefined, index: undefined };
}

/** Notes what the command has written so far, so that the import can be undone. */
export async function recordImport(
  ledger: Ledger,
  { importId, kind, fileName, count }: Pick<ImportRun, 'kind' | 'fileName' | 'count'> & { importId: string },
): Promise<void> {
  const changes = IMPORTED_TABLES.flatMap((table) =>
    ledger
      .changesIn(table)
      .map(({ id, before, after }): ImportChange =>
        before ? [table, id, digestOf(after), remembered(before, after)] : [table, id, digestOf(after)],
      ),
  );
  const movementIds = ledger.changesIn('movements').map(({ id }) => id);
  const run = (await ledger.tables.imports.get(importId)) ?? {
    ...ledger.fact(),
    id: importId,
    kind,
    fileName,
    count: 0,
  };
  await ledger.put('imports', [{ ...run, count: run.count + count, isUndone: false }]);
  await ledger.put('importSteps', [{ id: newId(), importId, changes, movementIds }]);
}

function opposite({
  variantId,
  kind,
  onHand,
  toPack,
  value,
  isFirstCount,
}: StockMovement): StockChange & { name: string } {
  const kinds: Partial<Record<StockChange['kind'], StockChange['kind']>> = {
    sale: 'return',
    return: 'sale',
    ship: 'toPack',
  };
  return {
    variantId,
    name: '',
    kind: kinds[kind] ?? kind,
    onHand: dec(0).minus(onHand).toFixed(),
    toPack: dec(0).minus(toPack).toFixed(),
    reserved: '0',
    counted: null,
    ...(value !== undefined && { value: 0 - value }),
    ...(isFirstCount && { isFirstCount }),
  };
}

/** Reverses an import's stock movements. Returns the earlier average cost of each variant that the import revalued. */
async function takeBackMovements(ledger: Ledger, ids: string[]): Promise<Record<string, string>> {
  const { tables } = ledger;
  const [moment, movements] = await Promise.all([ledger.moment(), readRows(tables, 'movements', ids)]);
  const costs: Record<string, string> = {};
  await moveStock(
    ledger,
    movements.filter(({ kind }) => kind === 'opening').map(opposite),
    { reason: '', order: null },
    moment,
  );
  for (const movement of movements.filter(({ kind }) => kind !== 'opening').reverse()) {
    const { id, variantId, kind, reason } = movement;
    if (kind !== 'revalue') await moveStock(ledger, [opposite(movement)], { reason, order: null }, moment);
    else {
      const earlier = (await allIn(tables.movements, lists.ofVariant(variantId))).filter(
        (other) => other.id < id,
      );
      costs[variantId] = found(levelAfter(found(await tables.stock.get(variantId)), earlier).average).cost;
    }
  }
  return costs;
}

const undoImportStep = guarded(
  'catalogue',
  'undoImportStep',
  z.object({ id: idSchema }),
  async (ledger, { id: stepId }) => {
    const { tables } = ledger;
    const step = await tables.importSteps.get(stepId);
    if (!step) return;
    const run = found(await tables.imports.get(step.importId));
    await ledger.requireHold(run.id);
    if (run.kind === 'orders' && step.movementIds.length > 0) await ledger.requireHold(MARKETPLACES);
    const costs = await takeBackMovements(ledger, step.movementIds);
    const added = (name: ImportedTable): string[] =>
      step.changes.flatMap(([table, id, , before]) => (table === name && !before ? [id] : []));

    await putProducts(
      ledger,
      (await readRows(tables, 'products', added('products'))).map((now) => productBefore(now, undefined)),
    );
    for (const table of ['listPrices', 'pastOrders', 'customerEntries', 'customers'] as const)
      await ledger.remove(table, added(table));
    for (const [table, id, , before] of step.changes) {
      if (!before) continue;
      if (table === 'products')
        await writeProduct(
          ledger,
          productBefore(found(await tables.products.get(id)), before as Product),
          {},
          costs,
        );
      if (table === 'listPrices') await ledger.put(table, [before as Rows['listPrices']]);
      if (table === 'customers')
        await ledger.put(table, [withGaps(found(await tables.customers.get(id)), before as CustomerGaps)]);
      if (table === 'pastOrders')
        await ledger.put(table, [
          { ...(before as PastOrder), buyer: found(await tables.pastOrders.get(id)).buyer },
        ]);
    }
    for (const listId of added('priceLists'))
      if ((await tables.listPrices.where({ listId }).count()) === 0)
        await ledger.remove('priceLists', [listId]);
    await ledger.remove('importSteps', [stepId]);
    if ((await tables.importSteps.where({ importId: run.id }).count()) === 0)
      await ledger.put('imports', [{ ...run, isUndone: true }]);
  },
);

/** Undoes an import one step at a time, so that selling can continue. If it is interrupted, it can be run again. */
export async function undoImport(
  books: Pick<Books, 'db' | 'run'>,
  importId: string,
  options?: RunOptions,
): Promise<void> {
  await requireUndoable(books.db, importId);
  for (const { id } of await stepsOf(books.db, importId)) await books.run(undoImportStep, { id }, options);
}
