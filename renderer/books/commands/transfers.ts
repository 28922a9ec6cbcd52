import { dueSubject } from '@shared/billing/dueInvoice';
import { type Subject, orderSubject } from '@shared/online/job';
import { incomingTransferSchema } from '@shared/online/reports';
import { openCharges } from '@shared/payments/transaction';
import { type Transfer, applyTransfer, memosIn, recordedByHand } from '@shared/payments/transfer';
import { Refusal, found } from '@shared/refusal';
import { compact } from '@shared/search/search';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { Books } from '../db/books';
import { command } from '../db/command';
import { heldHere, unlessHeldElsewhere } from '../db/holds';
import { BANK } from '../db/tables';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { allIn, firstWith } from '../queries/lists';
import { ordersWithCode } from '../queries/orders';
import { alertIfOverpaid, changePayable, payableOf, subjectRefSchema } from './subjects';

/** Returns false where the transfer may be one that staff recorded at another amount: a person must say. */
async function settle(
  ledger: Ledger,
  transfer: Transfer,
  subject: Subject,
  isByStaff: boolean,
): Promise<boolean> {
  const matched = await allIn(ledger.tables.transfers, lists.ofSubject(subject.id));
  const { chargeId } = await changePayable(ledger, subject.id, async (before, moment) => {
    const claimed = [
      ...recordedByHand(before, matched),
      ...openCharges(before.transactions).filter(({ method }) => method === 'bank_transfer'),
    ];
    const isDoubtful = claimed.length > 0 && !claimed.some(({ total }) => total === transfer.amount);
    if (isDoubtful && !isByStaff) return { file: before, chargeId: null };
    const applied = applyTransfer(before, transfer, matched, moment);
    if (applied.file !== before) await alertIfOverpaid(ledger, applied.file.order, 'sepay');
    return applied;
  });
  if (chargeId) await ledger.put('transfers', [{ ...transfer, state: 'matched', subject, chargeId }]);
  return chargeId !== null;
}

/** Gives a new order the transfers that arrived while it was still a cart, and says whether there were any. */
export async function claimTransfers(
  ledger: Ledger,
  subject: Subject,
  waiting: readonly Transfer[],
): Promise<boolean> {
  // A sale never waits for another till. `claimInbox` does it afterwards.
  if (waiting.length === 0 || (await ledger.otherHolder(BANK))) return false;
  for (const transfer of waiting) await settle(ledger, transfer, subject, false);
  return true;
}

async function namedBy(
  { tables }: Pick<Ledger, 'tables'>,
  { content, mode, otherAccount }: Transfer,
): Promise<Subject | null> {
  const [memo, another] = memosIn(content);
  if (!memo || another || otherAccount) return null;
  const [order] = await ordersWithCode(tables, compact(memo));
  const due = await firstWith(tables.dueInvoices, lists.identifiers + compact(memo));
  const subject = order ? orderSubject(order) : due && dueSubject(due);
  return subject?.mode === mode ? subject : null;
}

/** Books the transfers that are new, and those once taken for another account's that have turned out to be the shop's. */
export const recordTransfers = command(
  'recordTransfers',
  z.object({ mode: z.enum(['live', 'test']), transfers: z.array(incomingTransferSchema) }),
  async (ledger, { mode, transfers }) => {
    let count = 0;
    for (const incoming of transfers) {
      const id = `${mode}|${incoming.vendorId}`;
      const known = await ledger.tables.transfers.get(id);
      if (known && !(known.state === 'unmatched' && known.otherAccount && !incoming.otherAccount)) continue;
      count += 1;
      const transfer: Transfer = {
        ...ledger.fact(),
        ...incoming,
        id,
        mode,
        state: 'unmatched',
        subject: null,
        chargeId: null,
      };
      const subject = await namedBy(ledger, transfer);
      if (
        !subject ||
        (await ledger.otherHolder(subject.id)) ||
        !(await settle(ledger, transfer, subject, false))
      )
        await ledger.put('transfers', [transfer]);
    }
    return count;
  },
);

const claim = command(
  'claimTransfer',
  z.object({ transferId: z.string() }),
  async (ledger, { transferId }) => {
    const transfer = found(await ledger.tables.transfers.get(transferId));
    const subject = transfer.state === 'unmatched' && (await namedBy(ledger, transfer));
    if (subject) await settle(ledger, transfer, subject, false);
  },
);

/** Takes the transfers that another till fetched for orders which this one holds. */
export async function claimInbox(books: Books): Promise<void> {
  const { db, till } = books;
  for (const transfer of await allIn(db.transfers, lists.codes)) {
    const subject = await namedBy({ tables: db }, transfer);
    if (subject && (await heldHere(db, till, [subject], ({ id }) => id)).length > 0)
      await books
        .run(claim, { transferId: transfer.id }, { actor: { type: 'system' } })
        .catch(unlessHeldElsewhere);
  }
}

/** With no subject, the transfer is put aside as not being for a sale. */
export const assignTransfer = command(
  'assignTransfer',
  z.object({ transferId: z.string(), subject: subjectRefSchema.nullable() }),
  async (ledger, { transferId, subject: named }) => {
    const transfer = found(await ledger.tables.transfers.get(transferId));
    if (transfer.state !== 'unmatched') throw new Refusal('alreadyResolved');
    if (!named) return ledger.put('transfers', [{ ...transfer, state: 'ignored' }]);
    const { subject } = await payableOf(ledger, named);
    if (subject.mode !== transfer.mode) throw new Refusal('otherMode');
    await settle(ledger, transfer, subject, true);
  },
);

/** Puts aside every transfer in the inbox that went to an account which is not the shop's. */
export async function ignoreOtherAccounts(books: Books, mode: Mode): Promise<void> {
  for (const { id, otherAccount } of await allIn(books.db.transfers, lists.open(mode)))
    if (otherAccount) await books.run(assignTransfer, { transferId: id, subject: null });
}
