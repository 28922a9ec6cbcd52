import type { Tally } from '@shared/orders/tallies';
import { shiftTallyId } from '@shared/shifts/shift';
import type { BookTables } from '../db/schema';
import { completeSums } from '../db/sums';

export type Counts = Tally['counts'];

export async function readCounts(tables: BookTables, id: string): Promise<Counts> {
  const sums = await completeSums(tables);
  return (await sums.get(id))?.counts ?? {};
}

export async function readShiftCounts(tables: BookTables, shiftId: string): Promise<Counts> {
  return (await tables.tallies.get(shiftTallyId(shiftId)))?.counts ?? {};
}
