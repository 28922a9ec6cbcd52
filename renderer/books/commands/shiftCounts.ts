import { type Tally, combineTallies } from '@shared/orders/tallies';
import { shiftTallyId } from '@shared/shifts/shift';
import { Ledger } from '../db/ledger';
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
