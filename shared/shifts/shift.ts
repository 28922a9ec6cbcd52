import type { Head } from '../journal/entry';
import { type Minor, sumBy } from '../money/money';
import type { Tally } from '../orders/tallies';
import { PAYMENT_METHODS, type PaymentMethod } from '../payments/tender';
import type { Transaction } from '../payments/transaction';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Instant } from '../time/days';

export interface ShiftReport {
  float: Minor;
  tenders: { method: PaymentMethod; taken: Minor; refunded: Minor }[];
  paidIn: Minor;
  paidOut: Minor;
  /** Cash on delivery that a driver or carrier brought to the drawer. */
  codCash: Minor;
  expectedCash: Minor;
  invoices: number;
  gross: Minor;
  returns: Minor;
  tax: Minor;
}

/** The time from opening a cash drawer to closing it. Its report is frozen when it closes. */
export interface Shift extends Fact {
  mode: Mode;
  sequence: number;
  drawer: string;
  float: Minor;
  /** The float minus the drawer's book balance. The owner is assumed to have put in or taken out the difference. */
  fromOwner: Minor;
  closing: Closing | null;
}

export interface Closing {
  at: Instant;
  counted: Minor;
  note: string;
  report: ShiftReport;
  head?: Head;
  /** These two are zero except on shifts from earlier releases, whose cash movements are posted as totals at closing. */
  toOwner: Minor;
  fromBank: Minor;
}

/** A shift's record of how a slip or supplier payment changed its drawer. Only the slip or payment is posted. */
export interface CashMove extends Fact {
  shiftId: string;
  direction: 'paidIn' | 'paidOut';
  amount: Minor;
  reason: string;
  supplierPaymentId?: string;
}

export function shiftTallyId(shiftId: string): string {
  return `shift|${shiftId}`;
}

export function tenderCounts({ status, method, total, meta }: Transaction): Tally['counts'] {
  if (meta.cashAccount) return {};
  if (status === 'succeeded') return { [`taken:${method}`]: total };
  return status === 'refunded' ? { [`refunded:${method}`]: total } : {};
}

export function shiftReport(float: Minor, counts: Tally['counts']): ShiftReport {
  const { paidIn = 0, paidOut = 0, codCash = 0, invoices = 0, gross = 0, returns = 0, tax = 0 } = counts;
  const tenders = PAYMENT_METHODS.map((method) => ({
    method,
    taken: counts[`taken:${method}`] ?? 0,
    refunded: counts[`refunded:${method}`] ?? 0,
  })).filter(({ method, taken, refunded }) => method === 'cash' || taken !== 0 || refunded !== 0);
  const cash = sumBy(tenders, ({ method, taken, refunded }) => (method === 'cash' ? taken - refunded : 0));
  return {
    float,
    tenders,
    paidIn,
    paidOut,
    codCash,
    invoices,
    gross,
    returns,
    tax,
    expectedCash: float + cash + paidIn - paidOut + codCash,
  };
}
