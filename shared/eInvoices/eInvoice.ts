import { z } from 'zod';
import type { Minor } from '../money/money';
import type { Failure } from '../online/outcome';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day, Instant } from '../time/days';
import type { InvoiceBuyer } from './buyer';
import type { EInvoiceSeries } from './settings';

/** How a sale is taxed. Its corrections keep the same terms. */
export interface EInvoiceTerms {
  /** A company's VAT invoice, and not a household's sales invoice. */
  isVat: boolean;
  /** A household's VAT percentage, for each `lineClass` that has the one-fifth cut. The empty class is shipping's. */
  cutRates: Record<string, string>;
}

/** The provider's report on an invoice that it has created. The number and the authority's code may come later. */
export const issueReportSchema = z.object({
  number: z.string().max(40),
  lookupCode: z.string().max(100),
  authorityCode: z.string().max(100),
  issuedAt: z.iso.datetime().nullable(),
});
export type IssueReport = z.output<typeof issueReportSchema>;

/** `numbering` means that the provider has created the invoice but has not numbered it yet. */
export type EInvoiceState = 'waiting' | 'refused' | 'numbering' | 'issued';

/** A legal invoice, which the provider issues. Its id is the key that keeps it from being issued twice. */
export interface EInvoice extends Fact, IssueReport {
  mode: Mode;
  drawer: string;
  orderId: string;
  orderNumber: string;
  /** An adjustment takes money off. `details` corrects the buyer of an invoice that can no longer be replaced. */
  kind: 'original' | 'replacement' | 'adjustment' | 'details';
  /** The e-invoice that it corrects. */
  correctsId: string | null;
  /** The order's own invoices and credit notes that this e-invoice adds up. */
  documentIds: string[];
  terms: EInvoiceTerms;
  buyer: InvoiceBuyer | null;
  payment: 'TM' | 'CK' | 'TM/CK';
  isPaid: boolean;
  /** Negative for an adjustment. */
  total: Minor;
  dueAt: Instant;
  day: Day;
  state: EInvoiceState;
  /** When it was last sent, and in which series. From then on it may exist at the provider. */
  sent: { at: Instant; series: EInvoiceSeries } | null;
  failure: Pick<Failure, 'code' | 'detail'> | null;
  /** The look-up code printed on the receipt, if the provider rejected it. */
  printedCode?: string;
  /** The provider's PDF and XML have been fetched. */
  hasFiles: boolean;
}

/** A look-up code that the provider has reserved, and that one till may print before the invoice exists. */
export interface LookupCode {
  id: string;
  code: string;
  at: Instant;
}

export function lookupCodesOf(till: string, mode: Mode): string {
  return `${till}|${mode}|`;
}

/** An e-invoice must reach the tax authority on the day it is dated. */
export function isLate({ state, day }: EInvoice, today: Day): boolean {
  return state === 'waiting' && day < today;
}

/** An e-invoice can be changed until it is sent, and again after it is refused. */
export function isDraft({ state, sent }: EInvoice): boolean {
  return state === 'refused' || (state === 'waiting' && sent === null);
}

/** The latest original or replacement, which is the invoice that a correction refers to. */
export function standingInvoice(invoices: readonly EInvoice[]): EInvoice | undefined {
  return invoices.findLast(({ kind }) => kind === 'original' || kind === 'replacement');
}

export function isReplaced({ id }: EInvoice, others: readonly EInvoice[]): boolean {
  return others.some(
    ({ kind, correctsId, state }) => kind === 'replacement' && correctsId === id && state === 'issued',
  );
}
