import { randomUUID } from 'node:crypto';
import { HOUR } from '@shared/online/timing';
import { z } from 'zod';
import { Clock, startService } from './service';

const CREDENTIALS = { token: 'simulated-sepay-token', accountNumber: '0000000000' };

const FORM = `<!doctype html><title>Simulator</title><body style="font:18px system-ui;margin:3em"><h1>Bank transfer simulator</h1>
<form method="post"><p><label>Amount <input name="amount" type="number" required></label>
<p><label>Memo <input name="content"></label><p><button>Transfer</button></form>`;

export async function startSePay(clock = new Clock()) {
  const rows = [];

  function transfer(amount: number, content: string, more = {}) {
    rows.push({
      id: randomUUID(),
      transaction_date: new Date(clock.now() + 7 * HOUR).toISOString().slice(0, 19).replace('T', ' '),
      account_number: CREDENTIALS.accountNumber,
      transfer_type: 'in',
      amount_in: amount,
      transaction_content: content,
      reference_number: `FT${26_000 + rows.length}`,
      ...more,
    });
  }

  const service = await startService({
    refuse: (message) => [422, { status: 'error', message }],
    answer({ route, query, headers, body }) {
      if (route === 'POST /pay') transfer(Number(body.amount), body.content);
      if (route.endsWith(' /pay')) return [200, FORM, { 'Content-Type': 'text/html; charset=utf-8' }];
      if (headers.authorization !== `Bearer ${CREDENTIALS.token}`)
        return [401, { status: 'error', message: 'Unauthorized' }];
      if (route !== 'GET /v2/transactions') return [404, { status: 'error' }];

      const size = z.coerce
        .number()
        .min(1)
        .max(100)
        .parse(query.per_page ?? 20);
      const newer = rows
        .slice(rows.findIndex(({ id }) => id === query.since_id) + 1)
        .filter(
          (row) =>
            row.transaction_date >= (query.transaction_date_from ?? '') &&
            row.transfer_type === (query.transfer_type ?? row.transfer_type),
        );
      const data = (query.transaction_date_sort === 'asc' ? newer : newer.toReversed()).slice(0, size);
      return [
        200,
        {
          status: 'success',
          data,
          meta: { pagination: { total: newer.length, has_more: newer.length > size } },
        },
      ];
    },
  });

  return { ...service, credentials: CREDENTIALS, transfer };
}
