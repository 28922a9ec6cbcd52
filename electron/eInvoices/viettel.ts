import type { IssueReport } from '@shared/eInvoices/eInvoice';
import type { EInvoiceRequest } from '@shared/eInvoices/request';
import { type EInvoiceSeries, seriesSchema } from '@shared/eInvoices/settings';
import type { Credentials } from '@shared/online/connection';
import { SECOND } from '@shared/online/timing';
import type { Instant } from '@shared/time/days';
import { unzipSync } from 'fflate';
import { z } from 'zod';
import { ServiceError, isRefusal, nullOn } from '../online/failure';
import { checkStatus, exchange, numeric, parseJson, readReply, retryAfter } from '../online/http';
import type { ProviderOptions } from '../online/options';
import type { EInvoiceProvider } from './provider';
import { viettelInvoice } from './viettelInvoice';

/** Test accounts are on the same host as real ones. */
const HOST = 'https://api-vinvoice.viettel.vn';
const API = '/services/einvoiceapplication/api/InvoiceAPI/';
/** Multiplies the usual time-out, because Viettel asks for 60 to 90 seconds. */
const TIMEOUT_FACTOR = 2.5;
const TOKEN_MARGIN = 30 * SECOND;
const MAX_XML_BYTES = 20 * 1024 * 1024;

const text = z
  .string()
  .nullish()
  .transform((value) => value ?? '');
const errorSchema = z.object({
  errorCode: text,
  description: text,
  message: text,
  data: z.unknown().optional(),
});
const invoiceSchema = z.object({
  invoiceNo: text,
  reservationCode: text,
  codeOfTax: text,
  issueDate: numeric.nullish(),
});

const tokens = new Map<string, { token: string; until: number }>();

function reportOf({
  invoiceNo,
  reservationCode,
  codeOfTax,
  issueDate,
}: z.output<typeof invoiceSchema>): IssueReport {
  const issuedAt = issueDate ? new Date(issueDate).toISOString() : null;
  return { number: invoiceNo, lookupCode: reservationCode, authorityCode: codeOfTax, issuedAt };
}

function says(error: unknown, pattern: RegExp): boolean {
  return isRefusal(error) && pattern.test(error.message);
}

export class ViettelProvider implements EInvoiceProvider {
  private readonly account: string;

  constructor(
    private readonly credentials: Credentials<'viettel'>,
    private readonly options: ProviderOptions,
  ) {
    this.account = JSON.stringify([options.baseUrl, credentials]);
  }

  async listSeries(): Promise<EInvoiceSeries[]> {
    const { template } = readReply(
      z.object({ template: z.array(z.object({ templateCode: text, invoiceSeri: text })).nullish() }),
      await this.call('InvoiceUtilsWS/getAllInvoiceTemplates', {
        taxCode: this.credentials.taxCode,
        invoiceType: 'all',
      }),
    );
    return (template ?? []).flatMap(
      ({ templateCode, invoiceSeri }) =>
        seriesSchema.safeParse({ template: templateCode, symbol: invoiceSeri }).data ?? [],
    );
  }

  async reserveCodes(count: number, until: Instant): Promise<string[]> {
    const body = { requestCode: count, expiredDate: Date.parse(until) };
    const reply = await this.call(`BotWS/getReservationCode/${this.credentials.taxCode}`, body);
    return readReply(z.object({ result: z.object({ reservationCode: z.array(z.string().max(100)) }) }), reply)
      .result.reservationCode;
  }

  async find(reference: string): Promise<IssueReport | null> {
    const form = new URLSearchParams({
      supplierTaxCode: this.credentials.taxCode,
      transactionUuid: reference,
    });
    const reply = await nullOn(
      (error) => says(error, /NOT_FOUND_DATA/),
      this.call('InvoiceWS/searchInvoiceByTransactionUuid', form),
    );
    const [first] =
      reply === null
        ? []
        : (readReply(z.object({ result: z.array(invoiceSchema).nullable() }), reply).result ?? []);
    return first ? reportOf(first) : null;
  }

  /** A refusal creates no invoice, so a refused date or lookup code is dropped and the request is safely sent again. */
  async issue(invoice: EInvoiceRequest, isDated = true): Promise<IssueReport> {
    const path = invoice.lookupCode ? 'BotWS/createInvoiceWithCode' : 'InvoiceWS/createInvoice';
    try {
      const reply = await this.call(
        `${path}/${this.credentials.taxCode}`,
        viettelInvoice(invoice, isDated),
        false,
      );
      const report = reportOf(readReply(z.object({ result: invoiceSchema }), reply).result);
      return { ...report, issuedAt: isDated ? invoice.at : null };
    } catch (error) {
      if (isDated && says(error, /ISSUE_DATE_INVALID/)) return this.issue(invoice, false);
      const isCodeSpent = invoice.lookupCode !== '' && says(error, /reservation.code/i);
      if (!isCodeSpent && !says(error, /TRANSACTION_UUID_INVALID/)) throw error;
      const known = await this.find(invoice.reference);
      if (known) return known;
      if (isCodeSpent) return this.issue({ ...invoice, lookupCode: '' }, isDated);
      throw new ServiceError('busy', 'TRANSACTION_UUID_INVALID');
    }
  }

  async files(template: string, number: string): Promise<{ pdf: Uint8Array; xml: Uint8Array }> {
    const fetchFile = async (fileType: string): Promise<Buffer> => {
      const body = {
        supplierTaxCode: this.credentials.taxCode,
        invoiceNo: number,
        templateCode: template,
        fileType,
      };
      const reply = await this.call('InvoiceUtilsWS/getInvoiceRepresentationFile', body);
      return Buffer.from(
        readReply(z.object({ fileToBytes: z.string().min(1) }), reply).fileToBytes,
        'base64',
      );
    };
    const [xml] = Object.values(
      unzipSync(await fetchFile('ZIP'), {
        filter: ({ name, originalSize }) => /\.xml$/i.test(name) && originalSize < MAX_XML_BYTES,
      }),
    );
    const pdf = await fetchFile('PDF');
    if (!xml || pdf.toString('latin1', 0, 5) !== '%PDF-')
      throw new ServiceError('malformed', 'The files are not a PDF and XML');
    return { pdf, xml };
  }

  private async post(
    path: string,
    body: object,
    headers: Record<string, string>,
  ): Promise<[Response, string]> {
    const { baseUrl = HOST, timeoutMs } = this.options;
    return exchange({ baseUrl, headers, timeoutMs: timeoutMs * TIMEOUT_FACTOR }, path, body);
  }

  private async token(): Promise<string> {
    const kept = tokens.get(this.account);
    if (kept && Date.now() < kept.until) return kept.token;
    const { user: username, password } = this.credentials;
    const [{ status, headers }, reply] = await this.post('/auth/login', { username, password }, {});
    checkStatus(status === 400 ? 401 : status, `HTTP ${status}`, retryAfter(headers.get('Retry-After')));
    const { access_token: token, expires_in: seconds } = readReply(
      z.object({ access_token: z.string().regex(/^[!-~]+$/), expires_in: numeric }),
      parseJson(reply),
    );
    tokens.set(this.account, { token, until: Date.now() + seconds * SECOND - TOKEN_MARGIN });
    return token;
  }

  /**
   * Viettel returns a plain 500 both for an expired token and for a real fault. After a 500, a read (`isReadOnly`) is
   * retried with a new token. Issuing is not retried, because the invoice may already have been created.
   */
  private async call(path: string, body: object, isReadOnly = true, isSecondTry = false): Promise<unknown> {
    const [{ status, headers }, answer] = await this.post(API + path, body, {
      Cookie: `access_token=${await this.token()}`,
    });
    const reply = parseJson(answer);
    const isTokenBad = status === 401 || (reply === undefined && answer.includes('invalid_token'));
    if (isTokenBad || status === 500) {
      tokens.delete(this.account);
      if (!isSecondTry && (isTokenBad || isReadOnly)) return this.call(path, body, isReadOnly, true);
    }
    const { errorCode = '', description = '', message = '', data } = errorSchema.safeParse(reply).data ?? {};
    const detail = [errorCode || message, description || (typeof data === 'string' && data)]
      .filter(Boolean)
      .join(': ');
    checkStatus(status, detail || `HTTP ${status}`, retryAfter(headers.get('Retry-After')));
    if (reply === undefined) throw new ServiceError('malformed', `HTTP ${status} without JSON`);
    if (status >= 400 || errorCode) throw new ServiceError('refused', detail || `HTTP ${status}`);
    return reply;
  }
}
