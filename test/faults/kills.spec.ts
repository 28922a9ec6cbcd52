import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@playwright/test';
import fc from 'fast-check';
import { apiOf } from '../support/api';
import { packagedApp, test } from '../support/app';
import { ready, setUpShop } from '../support/till';
import { readTables } from '../support/tills';

const KILLS = Number(process.env.TILLBOOK_KILLS ?? 200);

test.use({ shell: packagedApp ? 'electron' : 'browser' });

test(`${KILLS} kills while selling, refunding and importing lose nothing that was confirmed`, async ({
  app,
}) => {
  test.setTimeout(KILLS * 30_000 + 60_000);
  const api = await apiOf(app);
  const dice = fc.sample(fc.noBias(fc.nat()), { seed: 8, numRuns: KILLS * 400 });
  const roll = (sides) => dice.pop()! % sides;
  const confirmed = { sales: [], refunds: [], imports: 0 };
  const unanswered = [];
  let count = 0;
  let isKilled = false;

  /** Returns false if the app died before it could answer. Any other failure fails the test. */
  const send = async ({ route, body, key, keep }) => {
    const answer = await api.send(route, body, { 'idempotency-key': key }).catch((error) => {
      if (isKilled && ['ECONNRESET', 'ECONNREFUSED', 'EPIPE'].includes(error.code)) return null;
      throw error;
    });
    if (!answer || (isKilled && answer.body.error?.code === 'noWindow')) return false;
    expect(answer.status, `${route}: ${JSON.stringify(answer.body)}`).toBe(200);
    keep(answer.body);
    return true;
  };
  const kinds = [
    () => ({
      route: 'POST /api/admin/orders',
      body: { lines: [{ sku: 'TEA', quantity: 1 + roll(3) }], payment: { method: 'cash' } },
      keep: (order) => confirmed.sales.push(order),
    }),
    () => ({
      route: `POST /api/admin/orders/${confirmed.sales[roll(confirmed.sales.length)].id}/refund`,
      body: { amount: '7' },
      keep: (refund) => confirmed.refunds.push(refund),
    }),
    () => ({
      route: 'POST /api/admin/import/products',
      body: `Name,SKU,Price,Stock\n${Array.from({ length: 10 }, (_, row) => `P,${count}-${row},1000,3`).join('\n')}`,
      keep: () => (confirmed.imports += 1),
    }),
  ];
  /** Works until the app dies. The request that got no answer is sent again after the restart, with its key. */
  const keepBusy = async (kind) => {
    for (;;) {
      const request = { key: String((count += 1)), ...kind() };
      if (!(await send(request))) return unanswered.push(request);
    }
  };

  await setUpShop(await app.start());
  await api.ok('POST /api/admin/import/products', 'Name,SKU,Price,Stock\nTea,TEA,10000,1000000');
  await send({ key: 'first', ...kinds[0]() });
  for (let kill = 1; kill <= KILLS; kill += 1) {
    const killing = sleep(20 + roll(900)).then(() => {
      isKilled = true;
      return app.kill();
    });
    await Promise.all([killing, ...kinds.map(keepBusy)]);
    isKilled = false;
    await ready(await app.start());
    for (const request of unanswered.splice(0)) await send(request);
    if (kill % 50 === 0) expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  }

  expect(Math.min(KILLS, confirmed.refunds.length, confirmed.imports)).toBeGreaterThan(0);
  const { documents, series } = await readTables(app.page, ['documents', 'series']);
  const issued = (kind) =>
    documents
      .filter((document) => document.kind === kind)
      .map(({ number }) => number)
      .toSorted();
  const unbroken = (prefix, { length }) =>
    Array.from({ length }, (_, index) => `${prefix}${index + 1}`).toSorted();
  expect(confirmed.sales.map(({ invoiceNumber }) => invoiceNumber).toSorted()).toEqual(issued('invoice'));
  expect(confirmed.refunds.map(({ creditNoteNumber }) => creditNoteNumber).toSorted()).toEqual(
    issued('creditNote'),
  );
  expect([issued('invoice'), issued('creditNote'), series.length]).toEqual([
    unbroken('HD-', confirmed.sales),
    unbroken('CN-HD-', confirmed.refunds),
    3,
  ]);
  expect((await api.ok('GET /api/admin/products?limit=1')).total).toBe(1 + confirmed.imports * 10);
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  console.log(
    `${KILLS} kills of the ${app.shell} app: ${confirmed.sales.length} sales, ${confirmed.refunds.length} refunds and ${confirmed.imports} imports confirmed, all there once`,
  );
});
