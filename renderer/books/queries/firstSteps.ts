import type { Books } from '../db/books';

/** After this many orders a shop is no longer new. */
const SETTLED_IN = 20;

/** What a new shop has done so far. Null for a shop that is past its first steps. */
export async function readFirstSteps({
  db,
}: Books): Promise<{ hasProducts: boolean; hasOrders: boolean } | null> {
  const [orders, products] = await Promise.all([
    db.orders.limit(SETTLED_IN).primaryKeys(),
    db.products.limit(1).primaryKeys(),
  ]);
  return orders.length < SETTLED_IN
    ? { hasProducts: products.length > 0, hasOrders: orders.length > 0 }
    : null;
}
