import { amountSchema, optionalText, requiredText } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { type CashMove, type Shift, shiftReport } from '@shared/shifts/shift';
import { type Fact, newFact } from '@shared/shop/moment';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { latestShift, openShiftOf } from '../queries/shifts';
import { readShiftCounts } from '../queries/tallies';
import { countInShift } from './shiftCounts';

async function current(ledger: Ledger): Promise<Shift> {
  const { drawer, shop } = await ledger.moment();
  const shift = await openShiftOf(ledger.tables, drawer, shop.mode);
  if (!shift) throw new Refusal('noShift');
  return shift;
}

export async function moveCashIn(
  ledger: Ledger,
  shift: Shift,
  move: Omit<CashMove, keyof Fact | 'shiftId'>,
): Promise<void> {
  const { expectedCash } = shiftReport(shift.float, await readShiftCounts(ledger.tables, shift.id));
  if (move.direction === 'paidOut' && move.amount > expectedCash)
    throw new Refusal('notEnoughCash', { amount: expectedCash });
  await ledger.put('cashMoves', [{ ...ledger.fact(), ...move, shiftId: shift.id }]);
  await countInShift(ledger, shift.id, [{ [move.direction]: move.amount }]);
}

export const openShift = command(
  'openShift',
  z.object({ float: amountSchema }),
  async (ledger, { float }) => {
    const moment = await ledger.moment();
    const { mode } = moment.shop;
    const latest = await latestShift(ledger.tables, moment.drawer, mode);
    if (latest && !latest.closing) throw new Refusal('shiftOpen');
    await ledger.put('shifts', [
      {
        ...newFact(moment),
        drawer: moment.drawer,
        mode,
        sequence: (latest?.sequence ?? 0) + 1,
        float,
        closing: null,
      },
    ]);
  },
);

export const moveCash = command(
  'moveCash',
  z.object({
    direction: z.enum(['paidIn', 'paidOut']),
    amount: amountSchema.min(1),
    reason: requiredText(200),
  }),
  async (ledger, move) => moveCashIn(ledger, await current(ledger), move),
);

/** A difference never stops a shift from closing. It goes on the Z report. */
export const closeShift = command(
  'closeShift',
  z.object({ counted: amountSchema, note: optionalText(300).default('') }),
  async (ledger, count) => {
    const shift = await current(ledger);
    const report = shiftReport(shift.float, await readShiftCounts(ledger.tables, shift.id));
    await ledger.put('shifts', [
      { ...shift, closing: { ...count, at: ledger.context.at, report, head: ledger.head } },
    ]);
    return { shiftId: shift.id };
  },
);
