import { setTimeout as sleep } from 'node:timers/promises';
import type { HostRequest } from '@shared/host/contract';
import type { PayTo } from '@shared/online/calls';
import type { Credentials } from '@shared/online/connection';
import type { TransferPage } from '@shared/online/reports';
import { BANKS, virtualAccountRule } from '@shared/payments/vietqr';
import { compact } from '@shared/search/search';
import { type Instant, addHours } from '@shared/time/days';
import { z } from 'zod';
import { ServiceError } from '../online/failure';
import { numeric, readReply, requestJson } from '../online/http';
import type { ProviderOptions } from '../online/options';

const HOSTS = { live: 'https://userapi.sepay.vn', test: 'https://userapi-sandbox.sepay.vn' };
const VIETNAM_HOURS = 7;

/** SePay allows three requests a second, and the outbox may be making one of them. */
const PAUSE_MS = 500;
const MAX_PAGES = 10;

const transactionSchema = z.object({
  id: z.string(),
  transaction_date: z.string(),
  account_number: z.string().nullish(),
  va: z.string().nullish(),
  transfer_type: z.string(),
  amount_in: numeric.pipe(z.number().int().min(0)),
  transaction_content: z.string().nullish(),
  reference_number: z.string().nullish(),
});
const accountSchema = z.object({ id: z.string(), account_number: z.string() });
const virtualAccountSchema = z.object({ va: z.string() });

async function read<Row>(
  { token }: Credentials<'sepay'>,
  { mode, baseUrl = HOSTS[mode], timeoutMs }: ProviderOptions,
  path: string,
  row: z.ZodType<Row>,
  query: Record<string, string>,
): Promise<{ rows: Row[]; hasMore: boolean }> {
  const endpoint = { baseUrl, timeoutMs, headers: { Authorization: `Bearer ${token}` } };
  const { data, meta } = readReply(
    z.object({ data: z.array(row), meta: z.object({ pagination: z.object({ has_more: z.boolean() }) }) }),
    await requestJson(
      endpoint,
      `/v2/${path}?${new URLSearchParams({ per_page: '100', ...query }).toString()}`,
    ),
  );
  return { rows: data, hasMore: meta.pagination.has_more && data.length > 0 };
}

/** SePay writes Vietnam's time with no zone. */
function instantOf(date: string): Instant {
  const text = date.replace(' ', 'T');
  return new Date(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}+07:00`).toISOString();
}

function isAmong(number: string | null | undefined, numbers: readonly string[]): boolean {
  return numbers.some((other) => compact(other) === compact(number ?? ''));
}

function shopNumbers({ accountNumber }: Credentials<'sepay'>, payTo: PayTo): string[] {
  return payTo ? [accountNumber, payTo.accountNumber] : [accountNumber];
}

/** Checks the token, and that SePay watches both the account that was typed and the one that buyers are sent to. */
export async function checkSePay(
  credentials: Credentials<'sepay'>,
  options: ProviderOptions,
  payTo: PayTo,
): Promise<void> {
  let requests = 0;
  async function readAll<Row>(path: string, row: z.ZodType<Row>): Promise<Row[]> {
    const all: Row[] = [];
    for (let page = 1; page <= MAX_PAGES; page += 1) {
      if ((requests += 1) > 2) await sleep(PAUSE_MS);
      const { rows, hasMore } = await read(credentials, options, path, row, { page: String(page) });
      all.push(...rows);
      if (!hasMore) break;
    }
    return all;
  }

  const accounts = await readAll('bank-accounts', accountSchema);
  const known = accounts.map(({ account_number: number }) => number);
  if (payTo && virtualAccountRule(payTo.bin) === 'always' && isAmong(payTo.accountNumber, known))
    throw new ServiceError('needsVirtualAccount', BANKS[payTo.bin] ?? '');
  const unknown = (): string | undefined =>
    shopNumbers(credentials, payTo).find((number) => !isAmong(number, known));
  for (const { id } of accounts) {
    if (!unknown()) return;
    const virtual = await readAll(`bank-accounts/${encodeURIComponent(id)}/va`, virtualAccountSchema);
    known.push(...virtual.map(({ va }) => va));
  }
  if (unknown()) throw new ServiceError('unknownAccount', unknown() ?? '');
}

/** One page of incoming transfers. Transfers to other accounts are marked, not dropped, because the cursor moves past them. */
export async function listTransfers(
  credentials: Credentials<'sepay'>,
  options: ProviderOptions,
  { after, from, payTo }: Pick<HostRequest<'listTransfers'>, 'after' | 'from' | 'payTo'>,
  since: Instant,
): Promise<TransferPage> {
  const start = from ? `${from} 00:00:00` : addHours(since, VIETNAM_HOURS).slice(0, 19).replace('T', ' ');
  const { rows, hasMore } = await read(credentials, options, 'transactions', transactionSchema, {
    transfer_type: 'in',
    transaction_date_sort: 'asc',
    ...(after ? { since_id: after } : { transaction_date_from: start }),
  });
  const ours = shopNumbers(credentials, payTo);
  const transfers = rows
    .filter((row) => row.transfer_type === 'in' && row.amount_in > 0)
    .map((row) => ({
      vendorId: row.id,
      receivedAt: instantOf(row.transaction_date),
      amount: row.amount_in,
      content: row.transaction_content ?? '',
      bankReference: row.reference_number ?? '',
      ...(!isAmong(row.account_number, ours) &&
        !isAmong(row.va, ours) && { otherAccount: row.va || row.account_number || '?' }),
    }));
  return { transfers, last: rows.at(-1)?.id ?? after, hasMore };
}
