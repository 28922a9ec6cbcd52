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

/** A shift's counts are journaled, since only its own till knows which shift was open when. */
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

/** Shows in the open shift, if there is one, cash that came into the drawer or left it for no order. */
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
 * Where a correction of cash that was booked at some time belongs. Once the drawer has been counted, the error is in that
 * shift's difference or in what the owner took. Until then it is in the drawer, and only that drawer's till may correct it.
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
