import { billingTallyIds } from '@shared/billing/tallies';
import { balanceOf } from '@shared/orders/balance';
import { START, on } from '@test/support/billing';
import { cash, delivery } from '@test/support/books';
import { percent } from '@test/support/money';
import { bought, giveBack, monthly, openUsd } from '@test/support/plans';
import { describe, expect, test } from 'vitest';
import { readCounts } from '../queries/tallies';
import { payDueInvoices, raiseDueInvoice } from './dueInvoices';
import { moveOrder } from './orders';
import { takePayment } from './payments';
import { saveProduct } from './products';
import { saveShippingClass, saveShippingZone } from './rates';
import { runBilling } from './renewals';
import { cancelSubscription, installService, pauseSubscription, resumeSubscription } from './subscriptions';

describe('an opening offer is given once', () => {
  const firstFree = { discount: percent(100) };

  test('to someone who switches between two plans each month', async () => {
    const { shop, total, change } = await bought(100, firstFree);
    const [first, other] = [(await shop.db.products.toArray())[0], await monthly(shop, 100, firstFree)];
    const toOther = await change(other, '2027-01-31');
    await shop.run(takePayment, { orderId: toOther.orderId, tenders: [cash()] }, on('2027-01-31'));
    const back = await change({ id: first.id, variantId: first.variants[0].id }, '2027-02-21');
    expect([total, toOther.balance, back.balance]).toEqual([0, 10_000, 7500]);
  });

  test('to someone who cancels and comes back, or has it on an unpaid due invoice', async () => {
    const shop = await openUsd();
    const plan = await monthly(shop, 100, { trial: { interval: 'month' } });
    const [lan, nam] = [await shop.customer('Lan'), await shop.customer('Nam')];
    const sell = async (customerId) => (await shop.sell([plan.line()], { customerId })).total;
    const first = await sell(lan);
    await shop.run(cancelSubscription, {
      subscriptionId: (await shop.db.subscriptions.toArray())[0].id,
      when: 'now',
      reason: 'No',
    });
    await shop.run(raiseDueInvoice, { basket: { lines: [plan.line()], customerId: nam } });
    expect([first, await sell(lan), await sell(nam)]).toEqual([0, 10_000, 10_000]);
  });
});

describe('a change from 100 to 200', () => {
  test('with a deposit of 10 lapses at the renewal, and the old plan is billed', async () => {
    const { shop, change, bill, totals, read } = await bought(100);
    const { orderId } = await change(await monthly(shop, 200), '2027-01-16');
    await shop.run(takePayment, { orderId, tenders: [cash(1000)] }, on('2027-01-16'));
    await bill('2027-02-01');
    const { order } = await shop.file(orderId);
    expect([order.status, balanceOf(order), await totals(), (await read()).changedTo]).toEqual([
      'cancelled',
      -1000,
      [10_000],
      null,
    ]);
  });

  test('that is paid late counts from the day on which its credit was worked out', async () => {
    const { shop, change, latest } = await bought(100);
    const { orderId } = await change(await monthly(shop, 200), '2027-01-02');
    await shop.run(takePayment, { orderId, tenders: [cash()] }, on('2027-01-30'));
    expect((await latest()).renewsAt).toBe(on('2027-02-02').at);
  });
});

test('a box that was sent leaves no credit for the box of another plan', async () => {
  const { shop, change } = await bought(100, {}, { product: { kind: 'physical' } });
  expect((await change(await monthly(shop, 100, {}, { kind: 'physical' }))).balance).toBe(10_000);
});

describe('credit goes back at the rate that it was bought at', () => {
  test('an exempt 1,000 that changes to 1,000 at 10% pays tax of 100, and gets it back with a refund', async () => {
    const { shop, change } = await bought(1000);
    const { orderId, balance } = await change(await monthly(shop, 1000, {}, { taxClassId: 'vat' }));
    await shop.run(takePayment, { orderId, tenders: [cash()] }, { at: START });
    expect([balance, (await shop.file(orderId)).documents[0].totals.taxes]).toEqual([
      10_000,
      [
        { rate: '10', net: 100_000, tax: 10_000 },
        { rate: null, net: -100_000, tax: 0 },
      ],
    ]);
    expect((await giveBack(shop, orderId, 0, 1, '2027-01-01')).amount).toBe(10_000);
  });

  test('1,000 at 10% that changes to an exempt 1,000 leaves the tax as credit', async () => {
    const { shop, change, latest } = await bought(1000, {}, { product: { taxClassId: 'vat' } });
    const { orderId, balance } = await change(await monthly(shop, 1000));
    expect([balance, (await shop.file(orderId)).order.totals.tax, (await latest()).credit]).toEqual([
      0, -9091, 10_000,
    ]);
  });
});

test('a plan that is given a tax class later is taxed from the next bill', async () => {
  const { shop, bill, totals } = await bought(100);
  await shop.run(saveProduct, {
    product: { ...(await shop.db.products.toArray())[0], index: undefined, taxClassId: 'vat' },
  });
  await bill('2027-02-01');
  expect(await totals()).toEqual([11_000]);
});

test.each([
  ['that ships for 40', null, 4000, 16_500],
  ['that earns free delivery', 10_000, 0, 12_000],
])(
  'beans at 20 with shipping of 5 renew at 25, though bought with a machine %s',
  async (_name, freeFrom, charge, total) => {
    const shop = await openUsd();
    await shop.run(saveShippingZone, {
      id: 'z',
      name: 'All',
      provinces: [],
      methods: [{ id: 'post', name: 'Post', fee: 500, freeFrom }],
    });
    await shop.run(saveShippingClass, { id: 'heavy', name: 'Heavy', charge });
    const machine = await shop.product('Machine', 100, { shippingClassId: 'heavy' });
    const sale = await bought(
      20,
      {},
      {
        shop,
        product: { kind: 'physical' },
        oneOff: [machine.line()],
        delivery: delivery({ methodId: 'post' }),
      },
    );
    await sale.bill('2027-02-01');
    expect([sale.total, await sale.totals()]).toEqual([total, [2500]]);
  },
);

describe('a service that stays unpaid for a year', () => {
  test('expires after 45 days, is billed for those, and is no longer recurring revenue', async () => {
    const { shop, bill, totals, read } = await bought(31, { isProvisioned: true });
    for (const day of ['2027-02-01', '2027-03-01', '2027-03-18', '2027-04-01', '2028-01-01']) await bill(day);
    expect([await read(), await totals()]).toMatchObject([
      { status: 'expired', endedAt: on('2027-03-18').at, service: { status: 'expired' } },
      [3100, 1700],
    ]);
    expect((await readCounts(shop.db, billingTallyIds.subscriptions('live'))).monthly).toBeUndefined();
  });

  test('gets three bills if the till was closed all that time', async () => {
    const { bill, totals, read } = await bought(31);
    await bill('2028-01-01');
    expect([(await read()).status, await totals()]).toEqual(['expired', [3100, 3100, 3100]]);
  });
});

test('paused and resumed on one day, it still renews on the 31st, and its service stops meanwhile', async () => {
  const shop = await openUsd();
  const plan = await monthly(shop, 30, { isProvisioned: true });
  await shop.sell([plan.line()], { customerId: await shop.customer('Lan') }, on('2027-01-31'));
  const read = async () => (await shop.db.subscriptions.toArray())[0];
  const subscriptionId = (await read()).id;
  await shop.run(installService, { subscriptionId, reference: 'srv-7' }, on('2027-01-31'));
  await shop.run(pauseSubscription, { subscriptionId }, on('2027-02-10'));
  expect((await read()).service.status).toBe('suspended');
  await shop.run(resumeSubscription, { subscriptionId }, { at: '2027-02-10T09:00:00.000Z' });
  await runBilling(shop.books, on('2027-03-01').at);
  expect(await read()).toMatchObject({ renewsAt: on('2027-03-31').at, service: { status: 'installed' } });
});

test('a due invoice of 108,400 is paid by 108,000 in cash where cash is rounded', async () => {
  const shop = await openUsd({ currency: 'VND', cashRounding: 1000 });
  const { bill, dues, read } = await bought(108_400, {}, { shop });
  await bill('2027-02-01');
  await shop.run(
    payDueInvoices,
    { dueIds: [(await dues())[0].id], tenders: [cash(108_000)] },
    on('2027-02-01'),
  );
  expect([(await dues())[0].status, (await read()).status]).toEqual(['paid', 'active']);
});

test('cancelling a paid renewal’s order stops the subscription like a refund', async () => {
  const { shop, bill, payAll, dues, read } = await bought(
    20,
    {},
    { product: { kind: 'physical' }, delivery: delivery() },
  );
  await bill('2027-02-01');
  await payAll('2027-02-01');
  await shop.run(
    moveOrder,
    { orderId: (await dues())[0].id, to: 'cancelled', reason: 'No' },
    on('2027-02-02'),
  );
  expect((await read()).status).toBe('cancelled');
});
