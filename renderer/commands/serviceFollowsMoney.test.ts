import { billingTallyIds } from '@shared/billing/tallies';
import { balanceOf } from '@shared/orders/balance';
import { START, on, subscribe } from '@test/support/billing';
import { cash, delivery, free, openVerifiedShop } from '@test/support/books';
import { percent } from '@test/support/money';
import { describe, expect, test } from 'vitest';
import { dueInvoicesOf, latestPlanOf } from '../queries/billing';
import { readCounts } from '../queries/tallies';
import { payDueInvoices, raiseDueInvoice } from './dueInvoices';
import { moveOrder } from './orders';
import { refundOrder, takePayment } from './payments';
import { saveProduct } from './products';
import { saveShippingClass, saveShippingZone } from './rates';
import { runBilling } from './renewals';
import {
  cancelSubscription,
  changePlan,
  installService,
  pauseSubscription,
  resumeSubscription,
} from './subscriptions';

const VAT = { id: 'vat', name: 'VAT', rates: [{ from: '2000-01-01', percent: '10' }] };
const openUsd = (settings = {}) =>
  openVerifiedShop({ currency: 'USD', pricesIncludeTax: false, taxClasses: [VAT], ...settings });

/** A subscription from 1 January 2027, with the short ways that these cases need. */
async function bought(price, plan = {}, more = {}) {
  const sale = await subscribe(price, plan, { ...more, shop: more.shop ?? (await openUsd()) });
  const { shop, subscriptionId } = sale;
  const latest = () => latestPlanOf(shop.db, subscriptionId);
  return {
    ...sale,
    latest,
    totals: async () =>
      (await dueInvoicesOf(shop.db, (await latest()).id)).flatMap(({ status, quote }) =>
        status === 'cancelled' ? [] : [quote.totals.total],
      ),
    change: async ({ id: productId, variantId }, day = '2027-01-01') =>
      shop.run(changePlan, { subscriptionId: (await latest()).id, productId, variantId }, on(day)),
  };
}

const monthly = (shop, price, plan = {}, more = {}) =>
  shop.product(`Plan at ${price}`, price, { kind: 'service', plan: { interval: 'month', ...plan }, ...more });
const refund = (shop, orderId, amount, day, stopsSubscription?) =>
  shop.run(refundOrder, { orderId, request: { type: 'amount', amount }, stopsSubscription }, on(day));
const giveBack = async (shop, orderId, position, quantity, day, stopsSubscription?) => {
  const lines = [{ id: (await shop.file(orderId)).items[position].id, quantity: String(quantity) }];
  return shop.run(refundOrder, { orderId, request: { type: 'lines', lines }, stopsSubscription }, on(day));
};

describe('a year at 1,200 that has changed to 100 a month', () => {
  async function changed() {
    const sale = await bought(1200, { interval: 'year' });
    await sale.change(await monthly(sale.shop, 100));
    expect((await sale.latest()).credit).toBe(110_000);
    return sale;
  }

  test('has no credit left once the year is refunded, and stops', async () => {
    const { shop, orderId, latest } = await changed();
    await refund(shop, orderId, 120_000, '2027-01-02');
    expect(await latest()).toMatchObject({ credit: 0, status: 'cancelled' });
  });

  test('is billed in full from the next month if staff keep it', async () => {
    const { shop, orderId, bill, totals } = await changed();
    await refund(shop, orderId, 120_000, '2027-01-02', false);
    await bill('2027-03-01');
    expect(await totals()).toEqual([10_000, 10_000]);
  });

  test('loses only as much credit as is refunded, also from a bill that is already raised', async () => {
    const { shop, orderId, bill, totals, latest } = await changed();
    await refund(shop, orderId, 104_000, '2027-01-02');
    await bill('2027-02-01');
    expect([await totals(), (await latest()).status]).toEqual([[4000], 'awaiting_renewal']);
    await refund(shop, orderId, 2500, '2027-02-02');
    expect(await totals()).toEqual([6500]);
  });
});

test('a refund calls off an unpaid change, so neither plan runs on the refunded year', async () => {
  const { shop, orderId, change, read } = await bought(1200, { interval: 'year' });
  const pending = await change(await monthly(shop, 2000));
  await refund(shop, orderId, 120_000, '2027-01-02');
  expect([
    (await shop.file(pending.orderId)).order.status,
    await shop.db.subscriptions.toArray(),
    await read(),
  ]).toMatchObject([
    'cancelled',
    [
      { status: 'cancelled', credit: 0 },
      { status: 'cancelled', credit: 0 },
    ],
    { changedTo: null },
  ]);
});

describe('a refund of something else leaves a subscription running', () => {
  const year = { interval: 'year', trial: { interval: 'day', count: 7 } };

  test.each([
    ['a mug', {}, [free(10)], 0],
    ['a set-up fee', { setupFee: 1000 }, [], 1],
  ])('%s, after the trial’s renewal is paid', async (_name, plan, oneOff, position) => {
    const { shop, orderId, bill, payAll, read } = await bought(1200, { ...year, ...plan }, { oneOff });
    await bill('2027-01-08');
    await payAll('2027-01-08');
    expect((await giveBack(shop, orderId, position, 1, '2027-01-09')).amount).toBe(1000);
    expect(await read()).toMatchObject({ status: 'active', renewsAt: on('2028-01-08').at });
  });

  test('a mug on an order that has not shipped, during the trial', async () => {
    const { shop, orderId, read } = await bought(1200, year, { oneOff: [free(10)], channel: 'phone' });
    await giveBack(shop, orderId, 0, 1, '2027-01-02');
    expect((await read()).status).toBe('trialing');
  });

  test('the top-up for a change of plan', async () => {
    const { shop, change, latest } = await bought(1200, { interval: 'year' });
    const { orderId, balance } = await change(await monthly(shop, 1300, { interval: 'year' }));
    await shop.run(takePayment, { orderId, tenders: [cash()] }, { at: START });
    await refund(shop, orderId, balance, '2027-01-02');
    expect([balance, await latest()]).toMatchObject([10_000, { status: 'active', endsAtRenewal: false }]);
  });
});

test.each([
  [null, 'cancelled', [2900]],
  [false, 'awaiting_renewal', [2900, 2900]],
])('a renewal of 29 refunded in full, with the choice %s, leaves it %s', async (stops, status, bills) => {
  const { shop, bill, payAll, dues, read, totals } = await bought(29);
  await bill('2027-02-01');
  await payAll('2027-02-01');
  await refund(shop, (await dues())[0].id, 2900, '2027-02-10', stops);
  await bill('2027-03-01');
  expect([(await read()).status, await totals()]).toEqual([status, bills]);
});

test.each(['2027-01-10', '2027-02-02'])(
  'of 5 seats at 100, 4 come back on %s, and it renews at 100',
  async (day) => {
    const shop = await openUsd();
    const plan = await monthly(shop, 100);
    const { orderId } = await shop.sell(
      [plan.line(5)],
      { customerId: await shop.customer('Lan') },
      { at: START },
    );
    const bill = (when) => runBilling(shop.books, on(when).at);
    await bill(day);
    await giveBack(shop, orderId, 0, 4, day);
    await bill('2027-02-03');
    expect((await shop.db.dueInvoices.toArray()).filter(({ status }) => status === 'due')).toMatchObject([
      { quote: { totals: { total: 10_000 } } },
    ]);
  },
);

describe('12 periods of 100 billed together', () => {
  test.each([
    [100, 110_000],
    [50, 115_000],
  ])('with %i% off the first bill come to %i, and count as 12 bills and 12 boxes', async (off, total) => {
    const product = { kind: 'physical', stock: 50 };
    const sale = await bought(100, { discount: percent(off), bills: 15 }, { product, multiplier: 12 });
    expect([sale.total, await sale.read(), await sale.shop.db.stock.toArray()]).toMatchObject([
      total,
      { billCount: 12, renewsAt: on('2028-01-01').at },
      [{ onHand: '38' }],
    ]);
    await sale.bill('2028-01-01');
    expect([await sale.totals(), (await sale.read()).renewsAt]).toEqual([[30_000], on('2028-04-01').at]);
  });

  test('run for 6 when 6 come back, and for all 12 when one seat of two does', async () => {
    const { shop, orderId, read, customerId } = await bought(100, {}, { multiplier: 12 });
    await giveBack(shop, orderId, 0, 6, '2027-01-02');
    const pair = await shop.sell(
      [(await monthly(shop, 50)).line(2)],
      { customerId, multiplier: 12 },
      { at: START },
    );
    await giveBack(shop, pair.orderId, 0, 12, '2027-01-02');
    expect([await read(), await read((await shop.file(pair.orderId)).order.subscriptionId)]).toMatchObject([
      { renewsAt: on('2027-07-01').at, goods: { quantity: '1' } },
      { renewsAt: on('2028-01-01').at, goods: { quantity: '1' } },
    ]);
  });
});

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
