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
 * Applies stored movements to stock levels. They may be older than movements already applied, if they come from another
 * till or a stock-take. The average cost depends on the order of movements, so when one arrives out of order the cost is
 * recalculated from the variant's whole history. Every till then has the same cost.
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
