import { stableId } from '@shared/importing/sheet';
import { amountSchema, idSchema, optionalText } from '@shared/input';
import {
  type Supplier,
  type SupplierMoney,
  type SupplierPayment,
  nameKey,
  supplierMoneySchema,
  supplierNamed,
  type supplierRequestSchema,
  supplierSchema,
  supplierTallyId,
} from '@shared/purchasing/supplier';
import { Refusal, found } from '@shared/refusal';
import { type Moment, newFact } from '@shared/shop/moment';
import { stockMode } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { guarded } from '../db/command';
import { shopWide } from '../db/holds';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import type { Ledger } from '../db/ledger';
import { allIn } from '../queries/lists';
import { readCounts } from '../queries/tallies';
import { mirrorInShift } from './shiftCounts';

/** Finds a supplier by name, or adds them. The id is derived from the name, so two tills cannot create duplicates. */
export async function supplierFor(
  ledger: Ledger,
  request: z.output<typeof supplierRequestSchema>,
): Promise<Supplier> {
  const suppliers = await ledger.tables.suppliers.toArray();
  const known = supplierNamed(suppliers, request.name);
  if (known && (known.taxCode || !request.taxCode)) return known;
  const id = stableId('supplier', nameKey(request.name));
  const supplier = known
    ? { ...known, taxCode: request.taxCode }
    : { ...request, id: suppliers.some((other) => other.id === id) ? newId() : id, note: '' };
  await ledger.put('suppliers', [supplier]);
  return supplier;
}

function paymentFact(moment: Moment): Pick<SupplierPayment, 'id' | 'till' | 'at' | 'actor' | 'mode' | 'day'> {
  return { ...newFact(moment), mode: stockMode(moment.shop), day: shopDay(moment.at, moment.shop.timeZone) };
}

/** Records money to or from a supplier. Cash that goes through the drawer also shows in the open shift. */
export async function recordSupplierMoney(
  ledger: Ledger,
  { method, amount, usesDrawer }: SupplierMoney,
  {
    supplier,
    ...cause
  }: Pick<SupplierPayment, 'type' | 'document' | 'note' | 'reverses'> & {
    supplier: Pick<Supplier, 'id' | 'name'> | null;
  },
): Promise<void> {
  if (amount === 0) return;
  const moment = await ledger.moment();
  const drawer = method === 'cash' && usesDrawer ? moment.drawer : null;
  const payment = {
    ...paymentFact(moment),
    ...cause,
    supplierId: supplier?.id ?? null,
    amount,
    method,
    drawer,
  };
  await ledger.put('supplierPayments', [payment]);
  if (drawer === null) return;
  await mirrorInShift(ledger, payment.mode, cause.type === 'payment' ? -amount : amount, {
    reason: [supplier?.name, cause.document?.number, cause.note].filter(Boolean).join(' · '),
    supplierPaymentId: payment.id,
  });
}

/** A payment may be more than is owed, as a deposit is. */
export const paySupplier = guarded(
  'stock',
  'paySupplier',
  supplierMoneySchema.extend({
    supplierId: idSchema,
    type: z.enum(['payment', 'refund']).default('payment'),
    amount: amountSchema.min(1),
    note: optionalText(200).default(''),
  }),
  async (ledger, { supplierId, type, note, ...money }) => {
    const supplier = found(await ledger.tables.suppliers.get(supplierId));
    await recordSupplierMoney(ledger, money, { supplier, type, note, document: null });
  },
);

/** Reverses a payment by the same method. The hold on the payment keeps two tills from both reversing it. */
export const reverseSupplierPayment = guarded(
  'stock',
  'reverseSupplierPayment',
  z.object({ paymentId: idSchema }),
  async (ledger, { paymentId }) => {
    const { tables } = ledger;
    const { type, method, amount, drawer, supplierId, document, reverses } = found(
      await tables.supplierPayments.get(paymentId),
    );
    const supplier = found(await tables.suppliers.get(supplierId ?? ''));
    await ledger.requireHold(shopWide(paymentId));
    const others = await allIn(tables.supplierPayments, lists.ofSubject(supplier.id));
    if (!method || reverses || others.some((other) => other.reverses === paymentId))
      throw new Refusal('alreadyResolved');
    await recordSupplierMoney(
      ledger,
      { method, amount, usesDrawer: drawer !== null },
      { supplier, type: type === 'payment' ? 'refund' : 'payment', document, note: '', reverses: paymentId },
    );
  },
);

export const saveSupplier = guarded(
  'stock',
  'saveSupplier',
  supplierSchema.extend({
    /** What the shop owed them before it used Tillbook. Null leaves it as it is. */
    openingDebt: amountSchema.nullable().default(null),
  }),
  async (ledger, { openingDebt, ...supplier }) => {
    const { id, name } = supplier;
    const suppliers = await ledger.tables.suppliers.toArray();
    const namesake = supplierNamed(suppliers, name);
    const isRenamed = suppliers.find((other) => other.id === id)?.name !== name;
    if (isRenamed && namesake && namesake.id !== id) throw new Refusal('supplierExists', { name });
    await ledger.put('suppliers', [supplier]);
    if (openingDebt === null) return;
    const amount = openingDebt - ((await readCounts(ledger.tables, supplierTallyId(id))).opening ?? 0);
    const none = { method: null, drawer: null, document: null, note: '' };
    if (amount !== 0)
      await ledger.put('supplierPayments', [
        { ...paymentFact(await ledger.moment()), ...none, supplierId: id, type: 'openingDebt', amount },
      ]);
  },
);
