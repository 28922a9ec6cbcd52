import { transferMemo } from '@shared/payments/vietqr';
import { START, on, subscribe } from '@test/support/billing';
import { cash, openShop, refusal } from '@test/support/books';
import { percent } from '@test/support/money';
import { openOnlineShop } from '@test/support/online';
import { describe, expect, test } from 'vitest';
import { cancelDueInvoice, orderToDueInvoice, payDueInvoices, raiseDueInvoice } from './dueInvoices';
import { requestLink } from './gateways';

describe('due invoices', () => {
  async function raised(providers = []) {
    const shop = await openOnlineShop(providers);
    const customerId = await shop.customer('Lan');
    const plan = await shop.product('Server', 100_000, { kind: 'service', plan: { interval: 'month' } });
    const fields = [{ name: 'Password', value: 'hunter2', isSecret: true }];
    const { dueId } = await shop.run(
      raiseDueInvoice,
      { basket: { lines: [plan.line()], customerId, multiplier: 3 }, fields },
      { at: START },
    );
    return { shop, dueId, customerId };
  }

  test('one has no order until it is paid, and then exactly one', async () => {
    const { shop, dueId } = await raised();
    expect([await shop.db.orders.count(), await shop.db.dueInvoices.get(dueId)]).toMatchObject([
      0,
      { number: 'TEST-DUE-A-1', dueAt: on('2027-01-04').at },
    ]);
    const pay = () => shop.run(payDueInvoices, { dueIds: [dueId], tenders: [cash(500_000)] }, { at: START });
    expect(await pay()).toEqual({ change: 200_000 });
    await expect(pay()).rejects.toMatchObject(refusal('dueSettled'));
    expect(await shop.db.subscriptions.toArray()).toMatchObject([
      { status: 'active', renewsAt: on('2027-04-01').at, fields: [{ value: 'hunter2' }] },
    ]);
    expect(JSON.stringify(await shop.file(dueId))).not.toContain('hunter2');
  });

  test('a short transfer, then a link, then money too many all land on the one order', async () => {
    const { shop, dueId } = await raised(['sepay', 'momo']);
    const transfer = (amount) =>
      shop
        .at('sepay')
        .transfer(amount, transferMemo(dueId))
        .then(() => shop.later());
    await transfer(100_000);
    expect((await shop.db.dueInvoices.get(dueId)).status).toBe('due');
    await shop.run(requestLink, { subject: { type: 'dueInvoice', id: dueId }, provider: 'momo' });
    await shop.sync();
    await shop.at('momo').pay((await shop.latest(dueId)).vendorId);
    await shop.later();
    await transfer(5000);
    expect([
      await shop.db.orders.count(),
      (await shop.db.dueInvoices.get(dueId)).status,
      await shop.figures(dueId),
    ]).toMatchObject([1, 'paid', { paid: 305_000, balance: -5000 }]);
  });

  test('money for a cancelled one is owed back and starts nothing', async () => {
    const { shop, dueId } = await raised(['sepay']);
    await shop.run(cancelDueInvoice, { dueId });
    await shop.at('sepay').transfer(300_000, transferMemo(dueId));
    await shop.later();
    expect([
      await shop.figures(dueId),
      await shop.alerts(),
      await shop.db.subscriptions.count(),
    ]).toMatchObject([{ balance: -300_000 }, ['overpaid'], 0]);
  });

  test('an unpaid order becomes one at its own prices, and frees its stock until it is paid', async () => {
    const shop = await openShop();
    const tea = await shop.product('Tea', 50_000, { stock: 5 });
    const { orderId } = await shop.sell([tea.line(2, { discount: percent(10) })], {
      rest: 'later',
      customerId: await shop.customer('Lan'),
    });
    const { dueId } = await shop.run(orderToDueInvoice, { orderId });
    expect(await tea.level()).toBe('5 on hand, 0 reserved');
    await shop.run(payDueInvoices, { dueIds: [dueId], tenders: [cash()] });
    expect([await tea.level(), (await shop.file(dueId)).order.paid]).toEqual([
      '3 on hand, 0 reserved',
      90_000,
    ]);
  });
});

describe('with a saved card', () => {
  async function withCard() {
    const shop = await openOnlineShop(['stripe']);
    const sale = await subscribe(200_000, {}, { shop });
    await shop.run(requestLink, { subject: { type: 'customer', id: sale.customerId }, provider: 'stripe' });
    await shop.sync();
    await shop.at('stripe').pay((await shop.latest(sale.customerId)).vendorId);
    await shop.later();
    const reach = (day) => shop.wait(Date.parse(on(day).at) - Date.parse(shop.now()));
    return {
      ...sale,
      reach,
      open: (day) =>
        reach(day)
          .then(() => sale.bill(day))
          .then(shop.sync),
    };
  }

  test('opened on 5 April, it raises three invoices and charges only April’s, once', async () => {
    const { shop, dues, open } = await withCard();
    await open('2027-04-05');
    await open('2027-04-05');
    expect((await dues()).map(({ status }) => status)).toEqual(['due', 'due', 'paid']);
    expect(await shop.at('stripe').ledger()).toMatchObject([{ paid: 200_000 }]);
  });

  test('a decline is retried on days 1, 3 and 6, and never after the seventh', async () => {
    const { shop, open } = await withCard();
    await shop.at('stripe').set({ declines: true });
    const tries = [];
    for (let day = 1; day <= 10; day += 1) {
      await open(`2027-02-${String(day).padStart(2, '0')}`);
      tries.push((await shop.alerts()).length);
    }
    expect(tries).toEqual([1, 2, 2, 3, 3, 3, 4, 4, 4, 4]);
  });

  test('a charge queued in time but still offline after the window is left to a person', async () => {
    const { shop, bill, reach, dues } = await withCard();
    await bill('2027-02-01');
    await reach('2027-02-09');
    await shop.sync();
    expect([await shop.at('stripe').ledger(), (await dues())[0].status]).toEqual([[], 'due']);
  });
});
