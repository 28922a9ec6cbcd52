import { randomUUID } from 'node:crypto';
import { HOUR } from '@shared/online/timing';
import { z } from 'zod';
import { Clock, type Reply, startService } from './service';

const CREDENTIALS = { token: 'simulated-sepay-token', accountNumber: '0000000000' };

const FORM = `<!doctype html><title>Simulator</title><body style="font:18px system-ui;margin:3em"><h1>Bank transfer simulator</h1>
<form method="post"><p><label>Amount <input name="amount" type="number" required></label>
<p><label>Memo <input name="content"></label><p><button>Transfer</button></form>`;

export async function startSePay(clock = new Clock()) {
  const rows = [];
  const accounts = [];

  /** Links a bank account, with the numbers of its virtual accounts. */
  function link(bank: string, number: string, virtual: string[] = [], isBusiness = false) {
    accounts.push({ id: randomUUID(), bank, number, virtual, isBusiness });
  }
  link('ACB', CREDENTIALS.accountNumber);

  /** Sends money to a number, and says whether the bank tells SePay of it. */
  function transfer(amount: number, content: string, to = CREDENTIALS.accountNumber) {
    const account = accounts.find(({ number, virtual }) => number === to || virtual.includes(to));
    if (!account) return false;
    const { bank, number, isBusiness } = account;
    const needsVirtual = ['OCB', 'KienlongBank', 'MSB'].includes(bank) || (bank === 'BIDV' && !isBusiness);
    if (needsVirtual && to === number) return false;
    if (bank === 'VietinBank' && !isBusiness && !content.includes('SEVQR')) return false;
    rows.push({
      id: randomUUID(),
      transaction_date: new Date(clock.now() + 7 * HOUR).toISOString().slice(0, 19).replace('T', ' '),
      account_number: number,
      va: to === number ? null : to,
      transfer_type: 'in',
      amount_in: amount,
      transaction_content: content,
      reference_number: `FT${26_000 + rows.length}`,
    });
    return true;
  }

  function page(all, query): Reply {
    const size = z.coerce
      .number()
      .min(1)
      .max(100)
      .parse(query.per_page ?? 20);
    const end = size * Number(query.page ?? 1);
    const pagination = { total: all.length, has_more: all.length > end };
    return [200, { status: 'success', data: all.slice(end - size, end), meta: { pagination } }];
  }

  const service = await startService({
    refuse: (message) => [422, { status: 'error', message }],
    answer({ route, query, headers, body }) {
      if (route === 'POST /pay') transfer(Number(body.amount), body.content);
      if (route.endsWith(' /pay')) return [200, FORM, { 'Content-Type': 'text/html; charset=utf-8' }];
      if (headers.authorization !== `Bearer ${CREDENTIALS.token}`)
        return [401, { status: 'error', message: 'Unauthorized' }];
      if (route === 'GET /v2/bank-accounts')
        return page(
          accounts.map(({ id, bank, number }) => ({ id, bank_short_name: bank, account_number: number })),
          query,
        );
      const account = accounts.find(({ id }) => route === `GET /v2/bank-accounts/${id}/va`);
      if (account)
        return page(
          account.virtual.map((va) => ({ va, bank_account_id: account.id })),
          query,
        );
      if (route !== 'GET /v2/transactions') return [404, { status: 'error' }];

      const newer = rows
        .slice(rows.findIndex(({ id }) => id === query.since_id) + 1)
        .filter(
          (row) =>
            row.transaction_date >= (query.transaction_date_from ?? '') &&
            row.transfer_type === (query.transfer_type ?? row.transfer_type),
        );
      return page(query.transaction_date_sort === 'asc' ? newer : newer.toReversed(), query);
    },
  });

  return { ...service, credentials: CREDENTIALS, link, transfer };
}
