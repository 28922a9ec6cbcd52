import {
  type CustomerEntry,
  OPENING_DEBT,
  type PaidPart,
  chosenParts,
  spreadOldestFirst,
} from '@shared/customers/account';
import { allDifferent, amountSchema, idSchema, optionalText } from '@shared/input';
import { type Minor, sumBy } from '@shared/money/money';
import { recount } from '@shared/orders/balance';
import { record } from '@shared/orders/history';
import { confirmIfPaid } from '@shared/orders/move';
import { withOrder } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { addCharge } from '@shared/payments/addPayment';
import { type Transaction, standingCharges } from '@shared/payments/transaction';
import { MONEY_METHODS, type MoneyMethod, moneyAccountFor } from '@shared/postings/accounts';
import { Refusal, found } from '@shared/refusal';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import { shopWide } from '../db/holds';
import { lists } from '../db/indexes';
import type { Ledger } from '../db/ledger';
import { stepKey } from '../queries/bank';
import { entriesOfCustomer, readOpenItems } from '../queries/customerAccount';
import { allIn } from '../queries/lists';
import { readOrderFiles } from '../queries/orderFile';
import { addEntry, requireCredit } from './followAccount';
import { changeOrder } from './orderFile';
import { correctCharge } from './payments';
import { cashAccountFor, mirrorInShift } from './shiftCounts';
import { changePayable } from './subjects';

type Slipped = NonNullable<CustomerEntry['slip']>;

/** Writes an entry for money that came in or went out, with its numbered slip. */
async function addMoneyEntry(
  ledger: Ledger,
  entry: Pick<CustomerEntry, 'mode' | 'customerId' | 'kind' | 'debt' | 'credit'> & Partial<CustomerEntry>,
  slip: Pick<Slipped, 'method' | 'amount'> & Partial<Slipped>,
  taken?: Pick<Slipped, 'number' | 'sequence'>,
): Promise<CustomerEntry> {
  const moment = await ledger.moment();
  const kind = slip.amount > 0 ? 'receiptSlip' : 'paymentSlip';
  const { number, sequence } = taken ?? moment.takeNumber(kind, entry.mode);
  const account = entry.account ?? moneyAccountFor(slip.method, moment.drawer);
  if (account === `drawer:${moment.drawer}`)
    await mirrorInShift(ledger, entry.mode, entry.credit - entry.debt, { reason: number });
  return addEntry(ledger, moment, {
    ...entry,
    account,
    slip: { parts: [], isFromBank: false, reverses: null, ...slip, number, sequence, kind },
  });
}

export interface Collection {
  customerId: string;
  mode: Mode;
  method: MoneyMethod;
  amount: Minor;
  parts: PaidPart[];
  note: string;
  /** Set for money that the bank reported. */
  source?: Pick<Transaction, 'provider' | 'vendorChargeId'>;
}

/** Pays each part, and keeps the rest as store credit. */
export async function collect(
  ledger: Ledger,
  { customerId, mode, method, amount, note, source, ...given }: Collection,
): Promise<CustomerEntry> {
  if (given.parts.some(({ id }) => id === OPENING_DEBT)) await ledger.requireHold(shopWide(customerId));
  const taken = (await ledger.moment()).takeNumber('receiptSlip', mode);
  const parts: Slipped['parts'] = [];
  for (const part of given.parts) {
    if (part.id === OPENING_DEBT) parts.push({ ...part, chargeId: null });
    else
      parts.push(
        await changePayable(ledger, part.id, (before, moment) => {
          const details = {
            vendorChargeId: '',
            ...source,
            method,
            total: part.amount,
            cardBrand: '',
            cardLast4: '',
            meta: { slip: taken.number },
          };
          const paid = addCharge(before, { ...details, type: 'charge', status: 'succeeded' }, moment);
          const chargeId = found(paid.transactions.at(-1)).id;
          return {
            ...part,
            number: paid.order.number,
            chargeId,
            file: confirmIfPaid(recount(paid, moment), moment),
          };
        }),
      );
  }
  const debt = 0 - (parts.find(({ id }) => id === OPENING_DEBT)?.amount ?? 0);
  const credit = amount - sumBy(parts, (part) => part.amount);
  const slip = { method, amount, parts, isFromBank: source !== undefined };
  return addMoneyEntry(ledger, { mode, customerId, kind: 'payment', debt, credit, note }, slip, taken);
}

const partsSchema = z
  .array(z.object({ id: idSchema, amount: amountSchema }))
  .max(2000)
  .refine((parts) => allDifferent(parts.map(({ id }) => id)), 'repeated');

const moneySchema = z.object({
  customerId: idSchema,
  method: z.enum(MONEY_METHODS),
  amount: amountSchema.min(1),
  note: optionalText(200).default(''),
});

/** With no parts, the oldest debts are paid first. */
export const collectDebt = command(
  'collectDebt',
  moneySchema.extend({ parts: partsSchema.nullable().default(null) }),
  async (ledger, { parts: chosen, ...payment }) => {
    const { shop } = await ledger.moment();
    found(await ledger.tables.customers.get(payment.customerId));
    const items = await readOpenItems(ledger.tables, payment.customerId, shop);
    const parts = chosen
      ? chosenParts(payment.amount, chosen, items)
      : spreadOldestFirst(payment.amount, items);
    // The result is kept in the journal, where an erasure would not find the note.
    return { ...(await collect(ledger, { ...payment, mode: shop.mode, parts })), note: '' };
  },
);

/** Takes back a sum that was never received, from every order that it paid and from the store credit that it left. */
export const reverseCollection = guarded(
  'refund',
  'reverseCollection',
  z.object({ id: idSchema }),
  async (ledger, { id }) => {
    const { tables } = ledger;
    const entry = found(await tables.customerEntries.get(id));
    const { customerId, mode, kind, debt, credit } = entry;
    const { number, method, amount, parts, isFromBank, reverses } = found(entry.slip);
    await ledger.requireHold(shopWide(customerId));
    const others = await entriesOfCustomer(tables, customerId, mode);
    if (reverses || others.some(({ slip }) => slip?.reverses === id)) throw new Refusal('alreadyResolved');
    const lines = await allIn(tables.transfers, lists.ofAmount(mode, amount));
    if (isFromBank || lines.some(({ chargeId }) => chargeId === stepKey(entry)))
      throw new Refusal('cannotCorrect', { context: 'bank' });
    if (credit > 0)
      await requireCredit(ledger, await ledger.moment(), {
        customerId,
        mode,
        amount: credit,
        usesPoints: false,
      });
    const orderIds = parts.flatMap((part) => (part.chargeId ? [part.id] : []));
    // Find charges by slip number, because a corrected payment is a new charge with the same slip.
    for (const { order, transactions } of await readOrderFiles(tables, orderIds))
      for (const charge of standingCharges(transactions))
        if (charge.meta.slip === number) await correctCharge(ledger, order.id, charge.id, null);
    const account = (method === 'cash' && (await cashAccountFor(ledger, entry))) || null;
    await addMoneyEntry(
      ledger,
      { mode, customerId, kind, debt: 0 - debt, credit: 0 - credit, account },
      { method, amount: -amount, reverses: id },
    );
  },
);

export const payOutCredit = guarded(
  'refund',
  'payOutCredit',
  moneySchema,
  async (ledger, { customerId, method, amount, note }) => {
    const moment = await ledger.moment();
    const { mode } = moment.shop;
    await requireCredit(ledger, moment, { customerId, mode, amount, usesPoints: false });
    await addMoneyEntry(
      ledger,
      { mode, customerId, kind: 'payout', debt: 0, credit: -amount, note },
      { method, amount: -amount },
    );
  },
);

/** Gives up on the opening debt and on orders whose goods have been delivered. Their invoices stand, and the loss is an expense. */
export const writeOffDebt = guarded(
  'refund',
  'writeOffDebt',
  z.object({ customerId: idSchema, parts: partsSchema }),
  async (ledger, { customerId, parts: chosen }) => {
    const moment = await ledger.moment();
    const { shop } = moment;
    const parts = chosenParts(Infinity, chosen, await readOpenItems(ledger.tables, customerId, shop));
    if (parts.length === 0) throw new Refusal('nothingToWriteOff');
    for (const { id, number, amount } of parts) {
      if (id === OPENING_DEBT) {
        await ledger.requireHold(shopWide(customerId));
        await addEntry(ledger, moment, { mode: shop.mode, customerId, kind: 'writeOff', debt: -amount });
        continue;
      }
      const order = await ledger.tables.orders.get(id);
      if (!order?.completedAt && !(order && isClosed(order.status)))
        throw new Refusal('nothingToWriteOff', { context: 'open', number });
      await changeOrder(ledger, id, (file) => {
        const written = withOrder(file, { writtenOff: file.order.writtenOff + amount });
        return { file: recount(record(written, { action: 'written_off', amount }, moment), moment) };
      });
    }
  },
);

/** Sets a customer's opening debt, from before Tillbook, and returns the previous amount. A negative amount is store credit. */
export async function stateOpeningDebt(ledger: Ledger, customerId: string, amount: Minor): Promise<Minor> {
  const moment = await ledger.moment();
  const { mode } = moment.shop;
  const entries = await entriesOfCustomer(ledger.tables, customerId, mode);
  const stated = entries.filter(({ kind }) => kind === 'openingDebt');
  const debt = Math.max(0, amount) - sumBy(stated, (entry) => entry.debt);
  const credit = Math.max(0, -amount) - sumBy(stated, (entry) => entry.credit);
  if (debt === 0 && credit === 0) return amount;
  const left = sumBy(entries, (entry) => (entry.order ? 0 : entry.debt));
  if (left + debt < 0) throw new Refusal('openingDebtPaid', { amount: Math.max(0, amount) - debt - left });
  if (debt < 0) await ledger.requireHold(shopWide(customerId));
  if (credit < 0)
    await requireCredit(ledger, moment, { customerId, mode, amount: -credit, usesPoints: false });
  await addEntry(ledger, moment, { mode, customerId, kind: 'openingDebt', debt, credit });
  return amount - debt + credit;
}
