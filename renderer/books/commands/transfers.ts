import { dueSubject } from '@shared/billing/dueInvoice';
import { OPENING_DEBT, spreadOldestFirst } from '@shared/customers/account';
import { type Subject, orderSubject } from '@shared/online/job';
import { type IncomingTransfer, incomingTransferSchema } from '@shared/online/reports';
import { DAY } from '@shared/online/timing';
import { balanceOf } from '@shared/orders/balance';
import { LATE_DAYS, pairSources } from '@shared/payments/bankMatching';
import { openCharges } from '@shared/payments/transaction';
import {
  type Transfer,
  applyTransfer,
  isFromStatement,
  memosIn,
  recordedByHand,
  transferReceipt,
} from '@shared/payments/transfer';
import { Refusal, found } from '@shared/refusal';
import { compact } from '@shared/search/search';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { Books } from '../db/books';
import { command } from '../db/command';
import { heldHere, shopWide, unlessHeldElsewhere } from '../db/holds';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { BANK } from '../db/moneyTables';
import { linesNear, stepKey } from '../queries/bank';
import { entriesOfCustomer, readOpenItems } from '../queries/customerAccount';
import { allIn, firstWith } from '../queries/lists';
import { ordersWithCode } from '../queries/orders';
import { collect } from './debts';
import { alertIfOverpaid, changePayable, payableOf, subjectRefSchema } from './subjects';

async function settleOrder(
  ledger: Ledger,
  transfer: Transfer,
  id: string,
  isByStaff: boolean,
): Promise<string | null> {
  const matched = await allIn(ledger.tables.transfers, lists.ofSubject(id));
  const { chargeId } = await changePayable(ledger, id, async (before, moment) => {
    const claimed = [
      ...recordedByHand(before, matched),
      ...openCharges(before.transactions).filter(({ method }) => method === 'bank_transfer'),
    ];
    const isClaimed = claimed.some(({ total }) => total === transfer.amount);
    // By the time of a statement, staff may have booked the money some other way.
    const isTooMuch = isFromStatement(transfer) && transfer.amount > balanceOf(before.order);
    if (!isClaimed && (claimed.length > 0 || isTooMuch) && !isByStaff)
      return { file: before, chargeId: null };
    const applied = applyTransfer(before, transfer, matched, moment);
    if (applied.file !== before && !isFromStatement(transfer))
      await alertIfOverpaid(ledger, applied.file.order, 'sepay');
    return applied;
  });
  return chargeId;
}

/** Spreads a transfer over a customer's debts, unless staff have already recorded that very sum. */
async function settleAccount(
  ledger: Ledger,
  transfer: Transfer,
  customerId: string,
  isByStaff: boolean,
): Promise<string | null> {
  const { tables } = ledger;
  const { mode, amount, receivedAt } = transfer;
  const entries = await entriesOfCustomer(tables, customerId, mode);
  const taken = new Set([
    ...(await allIn(tables.transfers, lists.ofAmount(mode, amount))).map(({ chargeId }) => chargeId),
    ...entries.map(({ slip }) => slip?.reverses),
  ]);
  const recorded = entries.find(
    ({ slip, ...entry }) =>
      slip?.method === 'bank_transfer' &&
      slip.amount === amount &&
      !slip.isFromBank &&
      Math.abs(Date.parse(entry.at) - Date.parse(receivedAt)) <= (LATE_DAYS + 1) * DAY &&
      !taken.has(stepKey(entry)) &&
      !taken.has(entry.id),
  );
  if (recorded) return stepKey(recorded);
  const { timeZone } = (await ledger.moment()).shop;
  const parts = spreadOldestFirst(amount, await readOpenItems(tables, customerId, { mode, timeZone }));
  // Automatic matching does not ask another till for a hold. It leaves the transfer unmatched instead.
  for (const { id } of isByStaff ? [] : parts)
    if (await ledger.otherHolder(id === OPENING_DEBT ? shopWide(customerId) : id)) return null;
  const { provider, vendorChargeId } = transferReceipt(transfer);
  const source = { provider, vendorChargeId };
  return (
    await collect(ledger, { customerId, mode, method: 'bank_transfer', amount, parts, note: '', source })
  ).id;
}

/** Applies a transfer to a subject. Returns false if a person must decide, as when staff recorded a different amount. */
async function settle(
  ledger: Ledger,
  transfer: Transfer,
  subject: Subject,
  isByStaff: boolean,
): Promise<boolean> {
  const chargeId = await (subject.type === 'customer' ? settleAccount : settleOrder)(
    ledger,
    transfer,
    subject.id,
    isByStaff,
  );
  if (chargeId) await ledger.put('transfers', [{ ...transfer, state: 'matched', subject, chargeId }]);
  return chargeId !== null;
}

/** Gives a new order the transfers that arrived while it was still a cart, and says whether there were any. */
export async function claimTransfers(
  ledger: Ledger,
  subject: Subject,
  waiting: readonly Transfer[],
): Promise<boolean> {
  // A sale never waits for another till's hold. `claimInbox` assigns the transfers later.
  if (waiting.length === 0 || (await ledger.otherHolder(BANK))) return false;
  for (const transfer of waiting) await settle(ledger, transfer, subject, false);
  return true;
}

async function namedBy(
  { tables }: Pick<Ledger, 'tables'>,
  { content, mode, otherAccount, amount }: Transfer,
): Promise<Subject | null> {
  const [memo, another] = memosIn(content);
  if (!memo || another || otherAccount || amount < 0) return null;
  const [order] = await ordersWithCode(tables, compact(memo));
  const due = await firstWith(tables.dueInvoices, lists.identifiers + compact(memo));
  const subject = order ? orderSubject(order) : due && dueSubject(due);
  const customer = subject ? undefined : await firstWith(tables.customers, lists.identifiers + compact(memo));
  if (customer) return { type: 'customer', id: customer.id, label: '', mode };
  return subject?.mode === mode ? subject : null;
}

export interface Recorded {
  /** Lines that the books already had, from the bank feed or from a statement. */
  known: number;
  /** New lines that were matched to an order or a customer by their memo, and new lines left unmatched. */
  named: number;
  waiting: number;
}

/** Records new bank lines, and unmatched ones that were marked as another account's but turn out to be the shop's. */
export async function recordLines(
  ledger: Ledger,
  mode: Mode,
  lines: readonly IncomingTransfer[],
): Promise<Recorded> {
  const { tables } = ledger;
  const { timeZone } = (await ledger.moment()).shop;
  const idOf = ({ vendorId }: IncomingTransfer): string => `${mode}|${vendorId}`;
  const near = new Map<string, Transfer>();
  const fresh = new Map<string, IncomingTransfer>();
  for (const line of lines) {
    const others = await linesNear(tables, mode, line.amount, line.receivedAt, LATE_DAYS);
    for (const other of others) near.set(other.id, other);
    const known =
      (await tables.transfers.get(idOf(line))) ??
      others.find(({ alsoSeenAs }) => alsoSeenAs === line.vendorId);
    if (!known || (known.state === 'unmatched' && known.otherAccount && !line.otherAccount))
      fresh.set(line.vendorId, line);
  }
  const twins = pairSources([...fresh.values()], [...near.values()], timeZone);
  await ledger.put(
    'transfers',
    [...twins].map(([line, twin]) => ({ ...twin, alsoSeenAs: line.vendorId })),
  );
  const added = [...fresh.values()].filter((line) => !twins.has(line));
  let named = 0;
  for (const line of added) {
    const transfer: Transfer = {
      ...ledger.fact(),
      ...line,
      id: idOf(line),
      mode,
      state: 'unmatched',
      subject: null,
      chargeId: null,
    };
    const subject = await namedBy(ledger, transfer);
    if (
      subject &&
      !(await ledger.otherHolder(subject.id)) &&
      (await settle(ledger, transfer, subject, false))
    )
      named += 1;
    else await ledger.put('transfers', [transfer]);
  }
  return { known: lines.length - added.length, named, waiting: added.length - named };
}

/** Returns how many were new. */
export const recordTransfers = command(
  'recordTransfers',
  z.object({ mode: z.enum(['live', 'test']), transfers: z.array(incomingTransferSchema) }),
  async (ledger, { mode, transfers }) =>
    transfers.length - (await recordLines(ledger, mode, transfers)).known,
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

/** Assigns unmatched transfers, such as those that another till fetched, to the orders that this till holds. */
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
    if (transfer.amount < 0) throw new Refusal('nothingToCollect');
    await settle(ledger, transfer, subject.type === 'customer' ? { ...subject, label: '' } : subject, true);
  },
);

/** Puts aside every transfer in the inbox that went to an account which is not the shop's. */
export async function ignoreOtherAccounts(books: Books, mode: Mode): Promise<void> {
  for (const { id, otherAccount } of await allIn(books.db.transfers, lists.open(mode)))
    if (otherAccount) await books.run(assignTransfer, { transferId: id, subject: null });
}
