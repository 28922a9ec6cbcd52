import { balanceOf } from '@shared/orders/balance';
import { START, on, subscribe } from '@test/support/billing';
import { cash, delivery, free, openShop, refusal } from '@test/support/books';
import { off, percent } from '@test/support/money';
import { describe, expect, test } from 'vitest';
import { dueInvoicesOf, readComingCharges } from '../queries/billing';
import { listParcels } from '../queries/shipping';
import { moveOrder } from './orders';
import { refundOrder, takePayment } from './payments';
import { saveTaxClass } from './rates';
import {
  cancelSubscription,
  changePlan,
  editSubscription,
  installService,
  pauseSubscription,
  resumeSubscription,
} from './subscriptions';

describe('what is charged, and when', () => {
  const yearly = (amounts) => amounts.map((amount, year) => [`${2027 + year}-01-01`, amount]);
  const week = { interval: 'day', count: 7 };

  test.each([
    ['20% off the first year', { discount: percent(20) }, yearly([8000, 10_000, 10_000])],
    [
      'set-up 80 and a week’s trial',
      { setupFee: 8000, trial: week },
      [
        ['2027-01-01', 8000],
        ['2027-01-08', 10_000],
        ['2028-01-08', 10_000],
      ],
    ],
    ['set-up 20', { setupFee: 2000 }, yearly([12_000, 10_000, 10_000])],
    [
      'a week’s trial',
      { trial: week },
      [
        ['2027-01-01', 0],
        ['2027-01-08', 10_000],
        ['2028-01-08', 10_000],
      ],
    ],
    ['nothing special', {}, yearly([10_000, 10_000, 10_000])],
    [
      'set-up 100 and a year’s trial',
      { setupFee: 10_000, trial: { interval: 'year' } },
      yearly([10_000, 10_000, 10_000]),
    ],
    ['10 off two bills', { discount: off(1000), discountBills: 2 }, yearly([9000, 9000, 10_000])],
    ['two bills in all', { bills: 2 }, yearly([10_000, 10_000])],
  ])('100 a year with %s', async (_name, plan, expected) => {
    const { shop, total, read, bill, dues } = await subscribe(100, { interval: 'year', ...plan });
    const foretold = await readComingCharges(shop.db, await shop.db.shop.get('shop'), await read(), 2);
    await bill('2029-01-02');
    const raised = (await dues()).map(({ renewal, quote }) => ({
      at: renewal.period.from,
      amount: quote.totals.total,
    }));
    expect(
      [{ at: START, amount: total }, ...raised].map(({ at, amount }) => [at.slice(0, 10), amount]),
    ).toEqual(expected);
    expect(foretold).toEqual(raised);
    expect((await read()).status).toBe(plan.bills ? 'expired' : 'awaiting_renewal');
  });

  test('a one-off 70 with 29 a month is 99, 29, 29, and refunding the 70 leaves it running', async () => {
    const { shop, orderId, total, read, bill, dues, payAll } = await subscribe(
      29,
      {},
      { oneOff: [free(70)] },
    );
    const [oneOff] = (await shop.file(orderId)).items;
    await shop.run(refundOrder, {
      orderId,
      request: { type: 'lines', lines: [{ id: oneOff.id, quantity: '1' }] },
    });
    await bill('2027-03-01');
    await payAll('2027-03-02');
    const renewals = await shop.db.orders.bulkGet((await dues()).map(({ id }) => id));
    expect([total, ...renewals.map(({ paid }) => paid)]).toEqual([9900, 2900, 2900]);
    expect(renewals).toMatchObject(
      [0, 1].map(() => ({ type: 'renewal', parentId: orderId, status: 'completed' })),
    );
    expect(await read()).toMatchObject({ status: 'active', billCount: 3, billedTo: on('2027-04-01').at });
  });

  test('a new price and a new tax rate reach the next bill and no earlier one', async () => {
    const shop = await openShop({ currency: 'USD', pricesIncludeTax: false });
    await shop.run(saveTaxClass, {
      id: 'vat',
      name: 'VAT',
      rates: [
        { from: '2000-01-01', percent: '8' },
        { from: '2027-03-01', percent: '10' },
      ],
    });
    const { bill, act, dues } = await subscribe(100, {}, { shop, product: { taxClassId: 'vat' } });
    await act(editSubscription, { price: '200' }, '2027-02-10');
    await bill('2027-03-05');
    expect((await dues()).map(({ quote }) => quote.totals.total)).toEqual([10_800, 22_000]);
  });

  test('a free plan renews by itself, and a box to send becomes an order to ship', async () => {
    const gratis = await subscribe(0);
    await gratis.bill('2027-03-01');
    expect(await gratis.read()).toMatchObject({ status: 'active', billCount: 3 });

    const box = await subscribe(
      20,
      {},
      { product: { kind: 'physical', stock: 5 }, delivery: delivery({ fee: 300 }) },
    );
    await box.bill('2027-02-01');
    await box.payAll('2027-02-01');
    const { rows } = await listParcels(box.shop.db, 'live', 'toShip', { after: null, limit: 9 });
    expect(rows.map(({ order }) => [order.type, order.paid])).toEqual([
      ['subscription', 2300],
      ['renewal', 2300],
    ]);
    expect((await box.shop.db.stock.toArray())[0].onHand).toBe('3');
  });
});

describe('life cycle', () => {
  test('it is active only after payment, and falls with an unpaid order', async () => {
    const paid = await subscribe(30, {}, { rest: 'later' });
    await paid.bill('2027-06-01');
    expect([(await paid.read()).status, await paid.dues()]).toEqual(['cart', []]);
    await paid.shop.run(takePayment, { orderId: paid.orderId, tenders: [cash()] }, on('2027-06-10'));
    expect(await paid.read()).toMatchObject({ status: 'active', renewsAt: on('2027-07-10').at });

    const dropped = await subscribe(30, {}, { rest: 'later' });
    await dropped.shop.run(moveOrder, { orderId: dropped.orderId, to: 'cancelled', reason: 'No' });
    expect((await dropped.read()).status).toBe('cancelled');
  });

  test('a pause keeps the time that was paid for', async () => {
    const { act, bill, read, dues } = await subscribe(30);
    await act(pauseSubscription, {}, '2027-01-22');
    await bill('2027-05-01');
    await act(resumeSubscription, {}, '2027-05-01');
    expect([await dues(), (await read()).renewsAt]).toEqual([[], on('2027-05-11').at]);
  });

  test('cancelling at the period’s end bills no more, and nothing revives it', async () => {
    const { act, bill, read, dues } = await subscribe(30);
    await act(cancelSubscription, { when: 'periodEnd', reason: 'Moving' }, '2027-01-10');
    expect((await read()).status).toBe('active');
    await bill('2027-04-01');
    expect([await dues(), await read()]).toMatchObject([
      [],
      { status: 'cancelled', endedAt: on('2027-02-01').at },
    ]);
    for (const command of [resumeSubscription, editSubscription])
      await expect(act(command, { goesOn: true }, '2027-04-02')).rejects.toMatchObject(
        refusal('subscriptionMove'),
      );
  });

  test('cancelling now refunds the unused share of what its own line was paid', async () => {
    const { shop, act, orderId } = await subscribe(62, { discount: percent(50) }, { oneOff: [free(70)] });
    await act(cancelSubscription, { when: 'now', reason: 'Moving', refundsUnused: true }, '2027-01-22');
    const { order, items } = await shop.file(orderId);
    expect([order.refunded, balanceOf(order), items.map(({ credited }) => credited.net)]).toEqual([
      1000,
      0,
      [0, 1000],
    ]);
  });

  test('a service is suspended after its grace, restored by payment, and expires with its subscription', async () => {
    const { act, bill, read, payAll } = await subscribe(30, { isProvisioned: true, graceDays: 5 });
    const seen = [];
    for (const step of [
      () => null,
      () => act(installService, { reference: 'srv-7' }, '2027-01-02'),
      () => bill('2027-02-05'),
      () => bill('2027-02-06'),
      () => payAll('2027-02-20'),
      () => act(cancelSubscription, { when: 'now', reason: 'Done' }, '2027-02-21'),
    ]) {
      await step();
      seen.push((await read()).service.status);
    }
    expect(seen).toEqual(['paid', 'installed', 'installed', 'suspended', 'installed', 'expired']);
  });
});

describe('a change of plan at half the period', () => {
  async function changed(from, to) {
    const sale = await subscribe(from);
    const next = await sale.shop.product('Other', to, { kind: 'service', plan: { interval: 'month' } });
    const at = '2027-01-16T15:00:00.000Z';
    const { orderId, balance } = await sale.shop.run(
      changePlan,
      { subscriptionId: sale.subscriptionId, productId: next.id, variantId: next.variantId },
      { at },
    );
    return { ...sale, at, balance, newOrderId: orderId, nextId: (await sale.read()).changedTo };
  }

  test('30 to 60 credits 15, takes 45, starts a new period and links the orders both ways', async () => {
    const { shop, read, orderId, newOrderId, nextId, balance, at } = await changed(30, 60);
    expect([balance, (await read()).status]).toEqual([4500, 'active']);
    await shop.run(takePayment, { orderId: newOrderId, tenders: [cash()] }, { at });
    expect([await read(), await read(nextId)]).toMatchObject([
      { status: 'cancelled' },
      { status: 'active', renewsAt: '2027-02-16T15:00:00.000Z', credit: 0 },
    ]);
    expect(await shop.db.orders.bulkGet([orderId, newOrderId])).toMatchObject([
      { upgradedTo: { id: newOrderId } },
      { parentId: orderId, upgradedFrom: { id: orderId } },
    ]);
    expect((await shop.file(newOrderId)).items).toMatchObject([{ unitPrice: '60', surcharge: -1500 }]);
  });

  test('100 to 20 leaves credit that pays the next bills', async () => {
    const { shop, nextId, balance, bill } = await changed(100, 20);
    await bill('2027-04-20');
    expect([
      balance,
      ...(await dueInvoicesOf(shop.db, nextId)).map(({ quote }) => quote.totals.total),
    ]).toEqual([0, 0, 1000, 2000]);
  });

  test('if its order is cancelled, the old plan goes on and is billed', async () => {
    const { shop, newOrderId, bill, dues } = await changed(30, 60);
    await shop.run(moveOrder, { orderId: newOrderId, to: 'cancelled', reason: 'No' });
    await bill('2027-02-01');
    expect(await dues()).toHaveLength(1);
  });
});
