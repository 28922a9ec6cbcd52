import { z } from 'zod';
import { amountSchema, optionalText } from '../input';
import { type Minor, roundToStep, sumBy } from '../money/money';
import { Refusal } from '../refusal';

export const TENDER_METHODS = ['cash', 'bank_transfer', 'card', 'cod'] as const;
export const PAYMENT_METHODS = [...TENDER_METHODS, 'exchange', 'momo', 'paypal', 'store_credit'] as const;
export type PaymentMethod = (typeof PAYMENT_METHODS)[number];

const tenderSchema = z.object({
  method: z.enum([...TENDER_METHODS, 'store_credit']),
  /** For cash, what the customer handed over. */
  amount: amountSchema,
  /** The customer says that it was sent, but nobody has seen it arrive. */
  unverified: z.boolean().default(false),
  reference: optionalText(60).default(''),
  cardBrand: optionalText(20).default(''),
  cardLast4: z
    .string()
    .regex(/^(\d{4})?$/)
    .default(''),
});

export const tendersSchema = z.array(tenderSchema).max(20);
export type Tender = z.output<typeof tenderSchema>;

export interface Payment extends Omit<Tender, 'method'> {
  method: PaymentMethod;
  change: Minor;
}

export interface Settlement {
  /** What the shop keeps: cash is net of change. */
  payments: Payment[];
  rounding: Minor;
  change: Minor;
  remaining: Minor;
}

export function plainTender(method: Tender['method'], amount: Minor): Tender {
  return { method, amount, unverified: false, reference: '', cardBrand: '', cardLast4: '' };
}

/**
 * Applies tenders to the amount due. Cash comes last, and only cash is rounded or gets change. A transfer may overpay,
 * since that money has already arrived.
 */
export function settle(due: Minor, tenders: readonly Tender[], cashStep: Minor): Settlement {
  const exact = tenders.filter(({ method, amount }) => method !== 'cash' && amount > 0);
  if (sumBy(exact, ({ method, amount }) => (method === 'bank_transfer' ? 0 : amount)) > due) {
    throw new Refusal('paymentTooLarge', { amount: due });
  }
  const cashDue = Math.max(0, due - sumBy(exact, ({ amount }) => amount));
  const handed = sumBy(tenders, ({ method, amount }) => (method === 'cash' ? amount : 0));
  const rounded = roundToStep(cashDue, cashStep);
  const isRounded = tenders.some(({ method }) => method === 'cash') && handed >= rounded;
  const kept = isRounded ? rounded : Math.min(handed, cashDue);
  const change = handed - kept;
  const cash = kept > 0 ? [{ ...plainTender('cash', kept), change }] : [];
  return {
    payments: [...exact.map((tender) => ({ ...tender, change: 0 })), ...cash],
    rounding: isRounded ? rounded - cashDue : 0,
    change,
    remaining: isRounded ? 0 : cashDue - kept,
  };
}

/** Allocates payments to debts in order. The last debt takes any excess, and records the change given. */
export function spreadPayments(payments: readonly Payment[], debts: readonly Minor[]): Payment[][] {
  const left = payments.map((payment) => ({ ...payment }));
  return debts.map((debt, index) => {
    let room = index === debts.length - 1 ? Infinity : debt;
    return left.flatMap((payment) => {
      const amount = Math.min(room, payment.amount);
      room -= amount;
      payment.amount -= amount;
      return amount > 0 ? [{ ...payment, amount, change: payment.amount === 0 ? payment.change : 0 }] : [];
    });
  });
}

/** Round sums that a customer is likely to hand over, smallest first. */
export function likelyCash(due: Minor): Minor[] {
  if (due <= 0) return [];
  const magnitude = 10 ** Math.max(1, String(due).length - 2);
  const sums = [1, 5, 10, 20, 50, 100].map((note) => Math.ceil(due / (note * magnitude)) * note * magnitude);
  return [...new Set(sums)]
    .filter((amount) => amount > due)
    .toSorted((a, b) => a - b)
    .slice(0, 3);
}
