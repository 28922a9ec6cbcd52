import type { Tally } from '@shared/orders/tallies';
import { shiftTallyId } from '@shared/shifts/shift';
import type { BookTables } from '../db/schema';

export type Counts = Tally['counts'];

export async function readCounts(tables: BookTables, id: string): Promise<Counts> {
  return (await tables.sums.get(id))?.counts ?? {};
}

export async function readShiftCounts(tables: BookTables, shiftId: string): Promise<Counts> {
  return (await tables.tallies.get(shiftTallyId(shiftId)))?.counts ?? {};
}
