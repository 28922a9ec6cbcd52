import type { Tally } from '@shared/orders/tallies';
import type { BookTables } from '../db/schema';

export type Counts = Tally['counts'];

export async function readCounts(tables: BookTables, id: string): Promise<Counts> {
  return (await tables.tallies.get(id))?.counts ?? {};
}
