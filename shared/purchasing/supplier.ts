import { z } from 'zod';
import { amountSchema, idSchema, optionalText, requiredText } from '../input';
import type { Minor } from '../money/money';
import type { Tally } from '../orders/tallies';
import { MONEY_METHODS } from '../postings/accounts';
import { fold } from '../search/search';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';

/** A supplier by name. One that the books do not have yet is added with these details. */
export const supplierRequestSchema = z.object({
  name: requiredText(200),
  phone: optionalText(40).default(''),
  taxCode: optionalText(30).default(''),
  address: optionalText(300).default(''),
});

export const supplierSchema = supplierRequestSchema.extend({
  id: idSchema,
  note: optionalText(500).default(''),
});
export type Supplier = z.output<typeof supplierSchema>;

/** Accents count, since Hoa and Hòa are two people. */
export function nameKey(name: string): string {
  return name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
}

/** Finds a supplier by name. A name of several words typed without accents also matches, if only one supplier fits. */
export function supplierNamed<Row extends Supplier>(
  suppliers: readonly Row[],
  name: string,
): Row | undefined {
  const key = nameKey(name);
  const [alike, another] = key.includes(' ')
    ? suppliers.filter((one) => fold(nameKey(one.name)) === key)
    : [];
  return suppliers.find((supplier) => nameKey(supplier.name) === key) ?? (another ? undefined : alike);
}

export const supplierMoneySchema = z.object({
  method: z.enum(MONEY_METHODS),
  amount: amountSchema,
  /** False for cash that is not the drawer's, such as the owner's own. */
  usesDrawer: z.boolean().default(true),
});
export type SupplierMoney = z.output<typeof supplierMoneySchema>;

/** A payment to a supplier, a refund from one, or an opening debt. */
export interface SupplierPayment extends Fact {
  mode: Mode;
  day: Day;
  /** Null for a purchase that was paid on the spot with no supplier named. */
  supplierId: string | null;
  type: 'payment' | 'refund' | 'openingDebt';
  /** Only a correction of the opening debt is negative. */
  amount: Minor;
  method: SupplierMoney['method'] | null;
  /** The cash drawer that it left or entered, if any. */
  drawer: string | null;
  /** The purchase or return that it was booked with. */
  document: { id: string; number: string } | null;
  /** The mistaken payment that this one reverses. The two have opposite types. */
  reverses?: string;
  note: string;
}

/** What a payment adds to the shop's debt. */
export function debtFromPayment({ type, amount }: SupplierPayment): Minor {
  return type === 'payment' ? -amount : amount;
}

export function supplierTallyId(supplierId: string): string {
  return `supplier|${supplierId}`;
}

export function supplierPaymentSums(payment: SupplierPayment): Tally[] {
  const { supplierId, type, amount } = payment;
  const counts = { debt: debtFromPayment(payment), opening: type === 'openingDebt' ? amount : 0 };
  return supplierId ? [{ id: supplierTallyId(supplierId), counts }] : [];
}
