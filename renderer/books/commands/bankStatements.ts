import { MAX_AMOUNT } from '@shared/money/money';
import { orderSubject } from '@shared/online/job';
import { type IncomingTransfer, incomingTransferSchema } from '@shared/online/reports';
import { PAYOUT_DAYS, pairWithBooks } from '@shared/payments/bankMatching';
import { BANK_ACCOUNT } from '@shared/postings/accounts';
import { changeIn, slipPostings, slipRequestSchema } from '@shared/postings/slip';
import { Refusal, found } from '@shared/refusal';
import { addDays } from '@shared/time/days';
import { z } from 'zod';
import type { Books } from '../db/books';
import { guarded } from '../db/command';
import { linesNear, openBankLines, readBankEntries } from '../queries/bank';
import { readShop } from '../queries/rows';
import { writeSlip } from './slips';
import { type Recorded, recordLines } from './transfers';

/** Batches are small because a sale has to wait for the batch that is being booked. */
const BATCH = 200;

const lineSchema = incomingTransferSchema.extend({
  amount: z.number().int().min(-MAX_AMOUNT).max(MAX_AMOUNT),
});

const recordBankLines = guarded('money', 'recordBankLines', z.array(lineSchema), async (ledger, lines) =>
  recordLines(ledger, (await ledger.moment()).shop.mode, lines),
);

const confirmBankLines = guarded(
  'money',
  'confirmBankLines',
  z.array(z.object({ id: z.string(), key: z.string() })),
  async (ledger, pairs) => {
    const { tables } = ledger;
    for (const { id, key } of pairs) {
      const line = found(await tables.transfers.get(id));
      const order = await tables.orders.get((await tables.transactions.get(key))?.orderId ?? '');
      if (line.state === 'unmatched')
        await ledger.put('transfers', [
          { ...line, state: 'matched', chargeId: key, subject: order ? orderSubject(order) : null },
        ]);
    }
  },
);

/** Matches open statement lines to the entries that staff booked to the bank account. Returns the number matched. */
export async function matchBankLines(books: Pick<Books, 'db' | 'run'>): Promise<number> {
  const { db } = books;
  const shop = await readShop(db);
  const lines = await openBankLines(db, shop.mode);
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last) return 0;
  const range = { from: addDays(first.receivedAt, -PAYOUT_DAYS), to: addDays(last.receivedAt, PAYOUT_DAYS) };
  const amounts = new Set(lines.map(({ amount }) => amount));
  const free = [];
  for (const entry of (await readBankEntries(db, shop, range)).filter(({ amount }) => amounts.has(amount))) {
    const others = await linesNear(db, shop.mode, entry.amount, entry.day, 3 * PAYOUT_DAYS);
    if (others.every(({ chargeId }) => chargeId !== entry.key && !entry.rowIds.includes(chargeId ?? '')))
      free.push(entry);
  }
  const pairs = [...pairWithBooks(lines, free, shop.timeZone)].map(([{ id }, { key }]) => ({ id, key }));
  for (let from = 0; from < pairs.length; from += BATCH)
    await books.run(confirmBankLines, pairs.slice(from, from + BATCH));
  return pairs.length;
}

/** Lines of one amount go in one batch, since those are the ones that can be mistaken for each other. */
function batchesOf(lines: readonly IncomingTransfer[]): IncomingTransfer[][] {
  const batches: IncomingTransfer[][] = [];
  for (const line of lines.toSorted((a, b) => a.amount - b.amount)) {
    const last = batches.at(-1);
    if (last && (last.length < BATCH || last.at(-1)?.amount === line.amount)) last.push(line);
    else batches.push([line]);
  }
  return batches;
}

/** If it is cut short, importing the file again books the rest. */
export async function importBankStatement(
  books: Pick<Books, 'db' | 'run'>,
  lines: readonly IncomingTransfer[],
): Promise<Recorded & { matched: number }> {
  const total = { known: 0, named: 0 };
  for (const batch of batchesOf(lines)) {
    const { known, named } = await books.run(recordBankLines, batch);
    total.known += known;
    total.named += named;
  }
  const matched = await matchBankLines(books);
  return {
    ...total,
    matched,
    waiting: (await openBankLines(books.db, (await readShop(books.db)).mode)).length,
  };
}

/** Books a bank line that is not a sale, as an expense, income, a transfer or the owner's money. */
export const bookBankLine = guarded(
  'money',
  'bookBankLine',
  slipRequestSchema.extend({ transferId: z.string() }),
  async (ledger, { transferId, ...request }) => {
    const line = found(await ledger.tables.transfers.get(transferId));
    if (line.state !== 'unmatched') throw new Refusal('alreadyResolved');
    const slip = await writeSlip(ledger, request);
    if (changeIn(BANK_ACCOUNT, slipPostings(slip)) !== line.amount)
      throw new Refusal('badBankStatement', { context: 'differs', amount: Math.abs(line.amount) });
    await ledger.put('transfers', [{ ...line, state: 'matched', chargeId: slip.id }]);
    return slip;
  },
);
