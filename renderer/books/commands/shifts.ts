import { amountSchema, optionalText, requiredText } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { type Shift, type ShiftReport, shiftReport } from '@shared/shifts/shift';
import { type Moment, newFact } from '@shared/shop/moment';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { latestShift, openShiftOf } from '../queries/shifts';
import { readShiftCounts } from '../queries/tallies';
import { countInShift } from './shiftCounts';

async function current(ledger: Ledger): Promise<{ moment: Moment; shift: Shift; report: ShiftReport }> {
  const moment = await ledger.moment();
  const shift = await openShiftOf(ledger.tables, moment.drawer, moment.shop.mode);
  if (!shift) throw new Refusal('noShift');
  return {
    moment,
    shift,
    report: shiftReport(shift.float, await readShiftCounts(ledger.tables, shift.id)),
  };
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
  async (ledger, move) => {
    const { moment, shift, report } = await current(ledger);
    if (move.direction === 'paidOut' && move.amount > report.expectedCash)
      throw new Refusal('notEnoughCash', { amount: report.expectedCash });
    await ledger.put('cashMoves', [{ ...newFact(moment), ...move, shiftId: shift.id }]);
    await countInShift(ledger, shift.id, [{ [move.direction]: move.amount }]);
  },
);

/** A difference never stops a shift from closing. It goes on the Z report. */
export const closeShift = command(
  'closeShift',
  z.object({ counted: amountSchema, note: optionalText(300).default('') }),
  async (ledger, count) => {
    const { moment, shift, report } = await current(ledger);
    await ledger.put('shifts', [
      { ...shift, closing: { ...count, at: moment.at, report, head: ledger.head } },
    ]);
    return { shiftId: shift.id };
  },
);
