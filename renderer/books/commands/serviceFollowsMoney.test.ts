import { balanceOf } from '@shared/orders/balance';
import { START, on } from '@test/support/billing';
import { cash, free } from '@test/support/books';
import { percent } from '@test/support/money';
import { bought, giveBack, monthly, openUsd, refund } from '@test/support/plans';
import { describe, expect, test } from 'vitest';
import { payDueInvoices } from './dueInvoices';
import { handOver, issueInvoice } from './orders';
import { takePayment } from './payments';
import { runBilling } from './renewals';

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

test('a refund that stops a subscription calls off its next bill, and any deposit on that is owed back', async () => {
  const { shop, orderId, bill, dues, read } = await bought(29);
  await bill('2027-02-01');
  const [{ id }] = await dues();
  await shop.run(payDueInvoices, { dueIds: [id], tenders: [cash(500)] }, on('2027-02-01'));
  await refund(shop, orderId, 2900, '2027-02-02');
  expect([(await read()).status, await dues(), balanceOf((await shop.file(id)).order)]).toMatchObject([
    'cancelled',
    [{ status: 'cancelled' }],
    -500,
  ]);
});

describe('a renewal that is invoiced and still unpaid', () => {
  async function invoiced() {
    const shop = await openUsd();
    await shop.sell(
      [(await monthly(shop, 100)).line(5)],
      { customerId: await shop.customer('Lan') },
      { at: START },
    );
    await runBilling(shop.books, on('2027-02-01').at);
    const [{ id: orderId }] = await shop.db.dueInvoices.toArray();
    await shop.run(payDueInvoices, { dueIds: [orderId], tenders: [cash(1)] }, on('2027-02-01'));
    await shop.run(issueInvoice, { orderId }, on('2027-02-01'));
    return { shop, orderId, read: async () => (await shop.db.subscriptions.toArray())[0] };
  }

  test('goes on for the seats that are left when the rest is paid', async () => {
    const { shop, orderId, read } = await invoiced();
    await giveBack(shop, orderId, 0, 4, '2027-02-02');
    await shop.run(takePayment, { orderId, tenders: [cash()] }, on('2027-02-03'));
    expect(await read()).toMatchObject({ status: 'active', goods: { quantity: '1' } });
  });

  test('is served in full once it is handed over, though the month before it is refunded', async () => {
    const { shop, orderId, read } = await invoiced();
    await shop.run(handOver, { orderId }, on('2027-02-01'));
    await refund(shop, (await read()).firstOrder.id, 50_000, '2027-02-02');
    await shop.run(takePayment, { orderId, tenders: [cash()] }, on('2027-02-03'));
    expect(await read()).toMatchObject({ status: 'active', renewsAt: on('2027-03-01').at });
  });

  test('marks the month before it as given only when all of that month is refunded', async () => {
    const { shop, orderId, read } = await invoiced();
    await shop.run(handOver, { orderId }, on('2027-02-01'));
    await refund(shop, (await read()).firstOrder.id, 10_000, '2027-02-02');
    expect((await read()).lastPaid.isGiven).toBeUndefined();
    await refund(shop, (await read()).firstOrder.id, 40_000, '2027-02-03');
    expect(await read()).toMatchObject({ status: 'awaiting_renewal', lastPaid: { isGiven: true } });
  });

  test('goes on when it is forgiven', async () => {
    const { shop, orderId, read } = await invoiced();
    await refund(shop, orderId, 50_000, '2027-02-02');
    expect(await read()).toMatchObject({ status: 'active', billedTo: on('2027-03-01').at });
  });
});

test.each([
  [null, '2027-07-02T15:00:00.000Z'],
  [false, on('2028-01-01').at],
])(
  'a year of 1,200 that paid half of a dearer one is refunded with the choice %s',
  async (stops, renewsAt) => {
    const { shop, orderId, change, latest } = await bought(1200, { interval: 'year' });
    const topUp = await change(await monthly(shop, 2400, { interval: 'year' }));
    await shop.run(takePayment, { orderId: topUp.orderId, tenders: [cash()] }, { at: START });
    await refund(shop, orderId, 120_000, '2027-01-02', stops);
    expect(await latest()).toMatchObject({ status: 'active', renewsAt });
  },
);
