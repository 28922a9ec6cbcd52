import { found } from '@shared/refusal';
import {
  type StockLevel,
  type StockMovement,
  applyMovement,
  byVariant,
  levelAfter,
} from '@shared/stock/stock';
import { lists } from './indexes';
import type { BookTables } from './schema';

/**
 * Brings levels up to date with movements that are stored already, and that may be older than some which the levels
 * hold: another till's, or a stock-take's counts. The average cost depends on the order of movements, so where that
 * order is broken it is worked out again from the variant's whole history. Every till then has the same cost.
 */
export async function applyArrivals(
  tables: BookTables,
  levels: Map<string, StockLevel>,
  movements: readonly StockMovement[],
): Promise<void> {
  const arrived = movements.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const arrivedIds = new Set(arrived.map(({ id }) => id));
  const first = arrived.find(({ counted, costing }) => counted !== null || costing);
  const stored = first ? await tables.movements.where(':id').above(first.id).toArray() : [];
  const known = byVariant(stored.filter(({ id }) => !arrivedIds.has(id)));
  const outOfOrder = new Set<string>();
  for (const movement of arrived) {
    const { id, variantId, counted, costing } = movement;
    const level = found(levels.get(variantId));
    const since =
      counted !== null || costing ? (known.get(variantId) ?? []).filter((other) => other.id > id) : [];
    if (id < (level.average?.id ?? '') || (costing && since.length > 0)) outOfOrder.add(variantId);
    levels.set(variantId, applyMovement(level, movement, since));
  }
  await Promise.all(
    [...outOfOrder].map(async (variantId) => {
      const history = await tables.movements.where('index').startsWith(lists.ofVariant(variantId)).toArray();
      const level = found(levels.get(variantId));
      levels.set(variantId, { ...level, average: levelAfter(level, history).average });
    }),
  );
}
