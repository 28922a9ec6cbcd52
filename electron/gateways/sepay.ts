import type { Credentials } from '@shared/online/connection';
import type { TransferPage } from '@shared/online/reports';
import { compact } from '@shared/search/search';
import { type Instant, addHours } from '@shared/time/days';
import { z } from 'zod';
import { numeric, readReply, requestJson } from '../online/http';
import type { ProviderOptions } from '../online/options';

const HOSTS = { live: 'https://userapi.sepay.vn', test: 'https://userapi-sandbox.sepay.vn' };
const VIETNAM_HOURS = 7;

const pageSchema = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      transaction_date: z.string(),
      account_number: z.string(),
      transfer_type: z.string(),
      amount_in: numeric.pipe(z.number().int().min(0)),
      transaction_content: z.string().nullish(),
      reference_number: z.string().nullish(),
    }),
  ),
  meta: z.object({ pagination: z.object({ has_more: z.boolean() }) }),
});

async function read(
  { token }: Credentials<'sepay'>,
  { mode, baseUrl = HOSTS[mode], timeoutMs }: ProviderOptions,
  query: Record<string, string>,
): Promise<z.output<typeof pageSchema>> {
  const endpoint = { baseUrl, timeoutMs, headers: { Authorization: `Bearer ${token}` } };
  return readReply(
    pageSchema,
    await requestJson(endpoint, `/v2/transactions?${new URLSearchParams(query).toString()}`),
  );
}

/** SePay writes Vietnam's time with no zone. */
function instantOf(date: string): Instant {
  const text = date.replace(' ', 'T');
  return new Date(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}+07:00`).toISOString();
}

export async function checkSePay(credentials: Credentials<'sepay'>, options: ProviderOptions): Promise<void> {
  await read(credentials, options, { per_page: '1' });
}

/** One page of the transfers into the shop's account, after the last one seen or else since it was connected. */
export async function listTransfers(
  credentials: Credentials<'sepay'>,
  options: ProviderOptions,
  after: string | null,
  since: Instant,
): Promise<TransferPage> {
  const { data, meta } = await read(credentials, options, {
    transfer_type: 'in',
    transaction_date_sort: 'asc',
    per_page: '100',
    ...(after
      ? { since_id: after }
      : { transaction_date_from: addHours(since, VIETNAM_HOURS).slice(0, 19).replace('T', ' ') }),
  });
  const transfers = data
    .filter(
      (row) =>
        row.transfer_type === 'in' &&
        row.amount_in > 0 &&
        compact(row.account_number) === compact(credentials.accountNumber),
    )
    .map((row) => ({
      vendorId: row.id,
      receivedAt: instantOf(row.transaction_date),
      amount: row.amount_in,
      content: row.transaction_content ?? '',
      bankReference: row.reference_number ?? '',
    }));
  return { transfers, last: data.at(-1)?.id ?? after, hasMore: meta.pagination.has_more && data.length > 0 };
}
