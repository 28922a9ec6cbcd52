import type { ParkedCart } from '@shared/selling/cart';
import type { CashMove, Shift } from '@shared/shifts/shift';
import type { Mode } from '@shared/shop/shop';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, readList } from './lists';

/** A till's shifts, newest first. Only the newest can be open. */
export function listShifts(
  tables: BookTables,
  till: string,
  mode: Mode,
  paging: Paging,
): Promise<Page<Shift>> {
  return readList(tables.shifts, { list: lists.shifts(till, mode), descending: true, ...paging });
}

export async function latestShift(tables: BookTables, till: string, mode: Mode): Promise<Shift | undefined> {
  return (await listShifts(tables, till, mode, { after: null, limit: 1 })).rows[0];
}

export async function openShiftOf(tables: BookTables, till: string, mode: Mode): Promise<Shift | null> {
  const shift = await latestShift(tables, till, mode);
  return shift && !shift.closing ? shift : null;
}

export function cashMovesOf(tables: BookTables, shiftId: string): Promise<CashMove[]> {
  return tables.cashMoves.where({ shiftId }).toArray();
}

/** The carts parked at one drawer, oldest first. A cart that names no drawer shows at all of them. */
export function parkedCartsAt(tables: BookTables, own: string): Promise<ParkedCart[]> {
  return tables.parkedCarts.filter(({ drawer = own }) => drawer === own).sortBy('parkedAt');
}
