import { type Minor } from '@shared/money/money';
import { type Tally, combineTallies } from '@shared/orders/tallies';
import { type Transaction } from '@shared/payments/transaction';
import { Refusal, found } from '@shared/refusal';
import { type CashMove, shiftReport, shiftTallyId } from '@shared/shifts/shift';
import { type Mode, drawerOf, tillName } from '@shared/shop/shop';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { allIn } from '../queries/lists';
import { openShiftOf } from '../queries/shifts';
import { readShiftCounts } from '../queries/tallies';

/** Adds to a shift's counts. They are journaled, not derived, because only the shift's own till knows when it was open. */
export async function countInShift(
  ledger: Ledger,
  shiftId: string,
  counts: readonly Tally['counts'][],
): Promise<void> {
  if (counts.every((row) => Object.keys(row).length === 0)) return;
  const id = shiftTallyId(shiftId);
  await ledger.put(
    'tallies',
    combineTallies(
      [await readShiftCounts(ledger.tables, shiftId), ...counts].map((row) => ({ id, counts: row })),
    ),
  );
}

/** Records, in the open shift if there is one, cash that entered or left the drawer other than for an order. */
export async function mirrorInShift(
  ledger: Ledger,
  mode: Mode,
  change: Minor,
  cause: Pick<CashMove, 'reason' | 'supplierPaymentId'>,
): Promise<void> {
  const shift = change === 0 ? null : await openShiftOf(ledger.tables, (await ledger.moment()).drawer, mode);
  if (!shift) return;
  const { expectedCash } = shiftReport(shift.float, await readShiftCounts(ledger.tables, shift.id));
  if (change < 0 && -change > expectedCash) throw new Refusal('notEnoughCash', { amount: expectedCash });
  const [direction, amount] = [change > 0 ? 'paidIn' : 'paidOut', Math.abs(change)] as const;
  await ledger.put('cashMoves', [{ ...ledger.fact(), ...cause, direction, amount, shiftId: shift.id }]);
  await countInShift(ledger, shift.id, [{ [direction]: amount, postedMoves: change }]);
}

/**
 * The account to which a correction of a past cash payment is booked. If the drawer has been counted since, that is the cash
 * difference or the owner's account. Otherwise it is the drawer (undefined), and only that drawer's till may correct it.
 */
export async function cashAccountFor(
  ledger: Ledger,
  { till: tillId, at, mode }: Pick<Transaction, 'till' | 'at' | 'mode'>,
): Promise<Transaction['meta']['cashAccount']> {
  const till = found(await ledger.tables.tills.get(tillId));
  const shifts = await allIn(ledger.tables.shifts, lists.shifts(drawerOf(till), mode));
  const during = shifts.findLast((shift) => shift.at <= at);
  if (during?.closing && during.closing.at >= at) return 'cashDifference';
  if (during !== shifts.at(-1)) return 'owner';
  if (drawerOf(till) !== (await ledger.moment()).drawer)
    throw new Refusal('otherDrawer', { name: tillName(till) });
  return undefined;
}
