import { DAY, MINUTE } from '@shared/online/timing';
import { basketOf } from '@shared/orders/edit';
import { Refusal } from '@shared/refusal';
import { cash, delivery, free, refusal } from '@test/support/books';
import { add, off, percent } from '@test/support/money';
import { openOnlineShop } from '@test/support/online';
import { walk } from '@test/support/orderSteps';
import { expect, test } from 'vitest';
import { mailEInvoice, requestEInvoice, retryEInvoice } from '../books/commands/eInvoices';
import { moveOrder } from '../books/commands/orders';
import { refundOrder } from '../books/commands/payments';
import { editOrder } from '../books/commands/sales';
import { saveShop } from '../books/commands/shop';
import { verifyBooks } from '../books/db/verify';
import { eInvoicesOf, openEInvoices } from '../books/queries/eInvoices';
import { readSales } from '../books/queries/reports';

const BUYER = { name: 'Công ty Mây', taxCode: '0312345678', address: '1 Lê Lợi', email: 'may@example.test' };
const SINCE = '2020-01-01T00:00:00.000Z';

async function invoicingShop(kind, { symbol = 'C26MAA', parcels = 'handOver', ...settings } = {}) {
  const shop = await openOnlineShop(['viettel'], { taxpayer: { kind }, ...settings });
  const useSeries = async (chosen) => {
    const series = {
      [shop.books.till]: { template: kind === 'company' ? '1/001' : '2/001', symbol: chosen },
    };
    await shop.run(saveShop, {
      ...(await shop.db.shop.get('shop')),
      prefix: 'A',
      eInvoicing: { test: { since: SINCE, parcels, series } },
    });
  };
  await useSeries(symbol);
  const listed = async (orderId) =>
    (await eInvoicesOf(shop.db, orderId)).map(
      ({ kind: which, state, total }) => `${which} ${state} ${total}`,
    );
  return Object.assign(shop, { useSeries, listed });
}

test.each([
  ['handOver', ['original waiting 5000']],
  ['delivery', []],
])('a paid parcel is invoiced at %s, and not when it is paid for', async (parcels, onTheWay) => {
  const shop = await invoicingShop('onRevenue', { parcels });
  const { orderId } = await shop.sell([free(5000)], { delivery: delivery({ fee: 0 }) });
  expect(await shop.listed(orderId)).toEqual([]);
  await walk(shop, orderId, 'processing', 'shipping');
  expect(await shop.listed(orderId)).toEqual(onTheWay);
  await walk(shop, orderId, 'completed');
  expect(await shop.listed(orderId)).toEqual(['original waiting 5000']);
});

test('an offline sale has its look-up code at once, and the authority’s code only when issued', async () => {
  const shop = await invoicingShop('onRevenue');
  await shop.connect('smtp');
  await shop.sync();
  await shop.at('viettel').set({ isDown: true });
  const { orderId } = await shop.sell([free(5000)]);
  const [{ id, lookupCode, authorityCode }] = await eInvoicesOf(shop.db, orderId);
  expect([lookupCode.length, authorityCode]).toEqual([15, '']);
  await shop.run(requestEInvoice, { orderId, buyer: BUYER });
  await expect(shop.run(mailEInvoice, { id, to: BUYER.email })).rejects.toMatchObject(refusal('noEInvoice'));
  await shop.sync();
  await shop.at('viettel').set({ isDown: false });
  await shop.later();
  const [theirs, ...others] = await shop.at('viettel').invoices();
  expect([theirs, others]).toMatchObject([
    { lookupCode, request: { buyerInfo: { buyerTaxCode: BUYER.taxCode } } },
    [],
  ]);
  expect(await shop.db.eInvoices.get(id)).toMatchObject({
    number: theirs.number,
    authorityCode: theirs.codeOfTax,
  });

  await shop.run(mailEInvoice, { id, to: BUYER.email });
  await shop.later();
  const [{ files }] = await shop.at('smtp').letters();
  expect(files.map(({ filename }) => filename)).toEqual([`${theirs.number}.pdf`, `${theirs.number}.xml`]);
});

test('a refused e-invoice holds up only its own return, and goes once its cause is mended', async () => {
  const shop = await invoicingShop('onRevenue', { symbol: 'C26MZZ' });
  const { orderId } = await shop.sell([free(5000)]);
  await shop.refund(orderId, 1000);
  await shop.sync();
  await shop.useSeries('C26MAA');
  const other = await shop.sell([free(700)]);
  await shop.later(MINUTE);
  expect([await shop.listed(orderId), await shop.listed(other.orderId)]).toEqual([
    ['original refused 5000', 'adjustment waiting -1000'],
    ['original issued 700'],
  ]);
  await shop.run(retryEInvoice, { id: (await eInvoicesOf(shop.db, orderId))[0].id });
  await shop.later(MINUTE);
  expect(await shop.listed(orderId)).toEqual(['original issued 5000', 'adjustment issued -1000']);
});

test('a prepaid service is invoiced at once, and a buyer who is named early needs no replacement', async () => {
  const shop = await invoicingShop('onRevenue');
  const repair = await shop.product('Repair', 5000, { kind: 'service' });
  await shop.sell([repair.line()], { delivery: delivery({ fee: 0 }), invoiceBuyer: BUYER });
  const { orderId } = await shop.sell([free(700)], { rest: 'cod', delivery: delivery({ fee: 0 }) });
  await shop.run(requestEInvoice, { orderId, buyer: BUYER });
  await walk(shop, orderId, 'processing', 'shipping');
  expect(await shop.db.eInvoices.toArray()).toMatchObject([
    { kind: 'original', buyer: BUYER, isPaid: true },
    { kind: 'original', buyer: BUYER, isPaid: false },
  ]);
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test('a look-up code that Viettel no longer takes is named, and its batch is dropped', async () => {
  const shop = await invoicingShop('onRevenue');
  await shop.sync();
  await shop.sell([free(5000)]);
  const [{ id, lookupCode }] = await shop.db.eInvoices.toArray();
  const batch = await shop.db.lookupCodes.toCollection().primaryKeys();
  await shop.at('viettel').spendCodes();
  await shop.sync();
  expect(await shop.db.eInvoices.get(id)).toMatchObject({ state: 'issued', printedCode: lookupCode });
  expect([batch.length, await shop.db.lookupCodes.where(':id').anyOf(batch).count()]).toEqual([499, 0]);
});

/** 1,000 sales, returns and corrections in all. */
test.each([
  { kind: 'onRevenue', seed: 20_261_224, rates: [undefined] },
  { kind: 'company', seed: 91, rates: [undefined, '5', '8', '10'] },
])(
  'under faults, restarts and two days offline, $kind invoices each sale once',
  { timeout: 500_000 },
  async ({ kind, seed, rates }) => {
    const rules = { vatCut: [{ from: '2020-01-01', value: '20', source: '' }] };
    const shop = await invoicingShop(kind, { cashRounding: 500, taxpayer: { kind, rules } });
    const viettel = shop.at('viettel');
    let state = seed;
    const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
    const run = (command, input) => shop.run(command, input, { at: shop.now() });
    await viettel.set({ emptyNumberEvery: 23, allowsBackdating: kind === 'company' });
    await shop.sync();
    await viettel.failAtRandom(seed, 0.05);

    const orders = [];
    const line = () =>
      free(below(9) ? 1000 + below(300_000) : 0, 1 + below(3), {
        taxRate: rates[below(rates.length)],
        discount: [null, null, percent(7), percent(50)][below(4)],
      });
    async function sell() {
      const isParcel = below(4) === 0;
      const basket = isParcel
        ? { rest: 'cod', delivery: delivery({ fee: 1000 * below(40), taxRate: rates.at(-1) }) }
        : { tenders: [cash()], discount: below(3) ? null : percent(3) };
      const lines = [free(20_000 + below(9999)), ...Array.from({ length: below(3) }, line)];
      const { orderId } = await shop.sell(lines, basket, { at: shop.now() });
      for (const to of isParcel ? ['processing', 'shipping', 'completed'] : [])
        await run(moveOrder, { orderId, to });
      orders.push(orderId);
    }
    const corrections = [
      ({ items: [{ id }] }) => [
        refundOrder,
        { request: { type: 'lines', lines: [{ id, quantity: '1' }] }, payout: { to: 'cash', sent: true } },
      ],
      () => [
        refundOrder,
        { request: { type: 'amount', amount: 1 + below(3000) }, payout: { to: 'cash', sent: true } },
      ],
      () => [requestEInvoice, { buyer: { ...BUYER, name: `Công ty ${below(1000)}` } }],
      (file) => [
        editOrder,
        { revision: file.order.revision, basket: { ...basketOf(file), discount: off(500 + below(900)) } },
      ],
    ];
    async function correct() {
      const orderId = orders[orders.length - 1 - below(Math.min(orders.length, 40))];
      const [command, input] = corrections[below(corrections.length)](await shop.file(orderId));
      await run(command, { orderId, ...input }).catch((error) =>
        error instanceof Refusal ? sell() : Promise.reject(error),
      );
    }

    for (let lot = 0; lot < 10; lot += 1) {
      const isOffline = lot === 4 || lot === 5;
      await viettel.set({ isDown: isOffline });
      for (let step = 0; step < 50; step += 1)
        await (orders.length === 0 || below(10) < 7 ? sell() : correct());
      await shop.sync();
      if (isOffline) await shop.later(DAY);
      while (!isOffline && (await openEInvoices(shop.db, 'test')).some((one) => one.state !== 'refused')) {
        if (below(6) === 0) await shop.reopen();
        await shop.later((1 + below(6)) * MINUTE);
      }
    }

    const [ours, theirs] = [await shop.db.eInvoices.toArray(), await viettel.invoices()];
    const byKey = (a, b) => a.id.localeCompare(b.id);
    expect(
      theirs
        .map(({ request, number, total, lookupCode }) => ({
          id: request.generalInvoiceInfo.transactionUuid,
          number,
          total,
          lookupCode,
        }))
        .sort(byKey),
    ).toEqual(
      ours.map(({ id, number, total, lookupCode }) => ({ id, number, total, lookupCode })).sort(byKey),
    );
    expect(ours.filter((one) => one.kind === 'original').map(({ orderId }) => orderId)).toEqual(orders);
    const { net } = await readSales(shop.db, 'test', { from: '2020-01-01', to: '2999-01-01' });
    expect(add(theirs.map(({ total, isReplaced }) => (isReplaced ? 0 : total)))).toBe(net);
    expect(new Set(ours.map((one) => one.kind))).toEqual(
      new Set(['original', 'adjustment', 'replacement', 'details']),
    );
    expect(theirs.some(({ cut }) => cut > 0)).toBe(kind !== 'company');
    const { expiredTokens, emptyNumbers, refusedDates } = await viettel.seen();
    expect(Math.min(expiredTokens, emptyNumbers, kind === 'company' ? 1 : refusedDates)).toBeGreaterThan(0);
    expect(await viettel.faultCounts()).toHaveProperty('loseReply');
    expect(await verifyBooks(shop.books)).toEqual([]);
  },
);
