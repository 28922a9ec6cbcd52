import { amountSchema, optionalText, requiredText } from '@shared/input';
import { slipRequestSchema } from '@shared/postings/slip';
import { Refusal } from '@shared/refusal';
import { type Shift, shiftReport } from '@shared/shifts/shift';
import { newFact } from '@shared/shop/moment';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { unlessUpdating } from '../db/sums';
import { readBalances } from '../queries/postings';
import { latestShift, openShiftOf } from '../queries/shifts';
import { readShiftCounts } from '../queries/tallies';
import { countInShift } from './shiftCounts';
import { writeSlip } from './slips';

async function current(ledger: Ledger): Promise<Shift> {
  const { drawer, shop } = await ledger.moment();
  const shift = await openShiftOf(ledger.tables, drawer, shop.mode);
  if (!shift) throw new Refusal('noShift');
  return shift;
}

export const openShift = command(
  'openShift',
  z.object({ float: amountSchema }),
  async (ledger, { float }) => {
    const moment = await ledger.moment();
    const { mode } = moment.shop;
    const latest = await latestShift(ledger.tables, moment.drawer, mode);
    if (latest && !latest.closing) throw new Refusal('shiftOpen');
    const balances = await readBalances(ledger.tables, moment.shop).catch(unlessUpdating);
    const left = latest?.closing ? latest.closing.counted - latest.closing.toOwner : 0;
    const inDrawer = balances ? (balances.get(`drawer:${moment.drawer}`) ?? 0) : left;
    const fact = newFact(moment);
    await countInShift(ledger, fact.id, [{ isPosted: Number(balances !== null) }]);
    await ledger.put('shifts', [
      {
        ...fact,
        drawer: moment.drawer,
        mode,
        sequence: (latest?.sequence ?? 0) + 1,
        float,
        fromOwner: float - inDrawer,
        closing: null,
      },
    ]);
  },
);

/** Cash in or out of the open shift's drawer, which a cashier may do. With no category it is the owner's money. */
export const moveCash = command(
  'moveCash',
  z.object({
    direction: z.enum(['paidIn', 'paidOut']),
    amount: amountSchema.min(1),
    reason: requiredText(200),
    category: optionalText(60).default(''),
  }),
  async (ledger, { direction, amount, reason, category }) => {
    const { drawer } = await current(ledger);
    const [owners, other] =
      direction === 'paidIn' ? (['ownerIn', 'income'] as const) : (['ownerOut', 'expense'] as const);
    const request = {
      purpose: category ? other : owners,
      account: `drawer:${drawer}`,
      amount,
      category,
      note: reason,
    };
    return writeSlip(ledger, slipRequestSchema.parse(request));
  },
);

/** A difference never stops a shift from closing. It goes on the Z report. */
export const closeShift = command(
  'closeShift',
  z.object({ counted: amountSchema, note: optionalText(300).default('') }),
  async (ledger, count) => {
    const shift = await current(ledger);
    const counts = await readShiftCounts(ledger.tables, shift.id);
    const report = shiftReport(shift.float, counts);
    // Both are zero except for a shift opened by an earlier release, whose cash movements were not posted by other rows.
    const toOwner = (counts.postedMoves ?? 0) - report.paidIn + report.paidOut;
    const fromBank = report.codCash - (counts.postedCod ?? 0);
    await ledger.put('shifts', [
      {
        ...shift,
        closing: { ...count, toOwner, fromBank, at: ledger.context.at, report, head: ledger.head },
      },
    ]);
    return { shiftId: shift.id };
  },
);
