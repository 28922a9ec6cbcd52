import type { IssueReport } from '@shared/eInvoices/eInvoice';
import type { EInvoiceRequest } from '@shared/eInvoices/request';
import type { EInvoiceSeries } from '@shared/eInvoices/settings';
import type { Instant } from '@shared/time/days';

/** What Tillbook needs of an e-invoice provider. Each method throws a `ServiceError` when it fails. */
export interface EInvoiceProvider {
  listSeries(): Promise<EInvoiceSeries[]>;
  reserveCodes(count: number, until: Instant): Promise<string[]>;
  /** Finds the invoice that was issued under a Tillbook reference, or returns null. */
  find(reference: string): Promise<IssueReport | null>;
  /** It must fail with `refused` or `unauthorised` only when no invoice was made. */
  issue(invoice: EInvoiceRequest): Promise<IssueReport>;
  files(template: string, number: string): Promise<{ pdf: Uint8Array; xml: Uint8Array }>;
}
