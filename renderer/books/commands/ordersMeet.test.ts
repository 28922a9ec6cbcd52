import { statementOf } from '@shared/customers/statement';
import { debtOf } from '@shared/orders/tallies';
import { on } from '@test/support/billing';
import { cash, delivery, free, openVerifiedShop as openShop, refusal } from '@test/support/books';
import { percent } from '@test/support/money';
import { balance, byAmount, edit, everything, walk } from '@test/support/orderSteps';
import { describe, expect, test } from 'vitest';
import { orderForApi } from '../../api/replies';
import { unpaidBy } from '../queries/billing';
import { readAccount, readCustomer } from '../queries/customers';
import { readByName, readDebtors } from '../queries/reports';
import { cancelDueInvoice, raiseDueInvoice } from './dueInvoices';
import { cancelExpiredOrders } from './expiry';
import { checkInParcel, issueInvoice } from './orders';
import { refundOrder } from './payments';
import { saveCoupon } from './rates';
import { refreshOpenOrders } from './upkeep';

test('an order with no address that is shipped and then failed can be checked in', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10, { stock: 5 });
  const { orderId } = await shop.sell([tea.line(2)], { channel: 'phone' });
  await walk(shop, orderId, 'processing', 'shipping', 'failed');
  await shop.run(checkInParcel, { orderId });
  expect(await tea.level()).toBe('5 on hand, 0 reserved');
});

describe('a refund by amount', () => {
  test('of 200, on 300 paid and edited to 200, pays back 100 and credits 100', async () => {
    const shop = await openShop();
    const { orderId } = await shop.sell([free(100, 3)], { channel: 'phone' });
    await edit(shop, orderId, ({ lines }) => ({ lines: [{ ...lines[0], quantity: '2' }] }));
    expect([await byAmount(shop, orderId, 200), await balance(shop, orderId)]).toMatchObject([
      { amount: 200, credited: 100 },
      0,
    ]);
  });

  test.each([
    [0, 0, 400_000],
    [200_000, 0, 200_000],
    [470_000, 70_000, 0],
  ])('of 100,000, on 500,000 with %i paid, pays out %i and leaves %i owed', async (paid, amount, owed) => {
    const shop = await openShop();
    const { orderId } = await shop.sell([free(500_000)], {
      customerId: await shop.customer('Lan'),
      rest: 'account',
      tenders: [cash(paid)],
    });
    expect([await byAmount(shop, orderId, 100_000), await balance(shop, orderId)]).toMatchObject([
      { amount, credited: 100_000 },
      owed,
    ]);
  });

  test('that clears an unconfirmed order’s debt confirms it', async () => {
    const shop = await openShop();
    const { orderId } = await shop.sell([free(500)], { rest: 'transfer', tenders: [cash(400)] });
    await shop.run(issueInvoice, { orderId });
    await byAmount(shop, orderId, 100);
    expect((await shop.file(orderId)).order.status).toBe('confirmed');
  });
});

describe('coupons', () => {
  const ONCE = { id: 'c', code: 'ONCE', discount: percent(20), usageLimit: 1 };

  test('a size swapped on an order with a one-use 20% coupon costs nothing, and a dearer one keeps the 20', async () => {
    const shop = await openShop();
    const variants = [
      ['m', '100'],
      ['l', '100'],
      ['xl', '150'],
    ].map(([id, price]) => ({ id, price, values: [id] }));
    const shirt = await shop.product('Shirt', 100, { attributes: ['Size'], variants });
    await shop.run(saveCoupon, ONCE);
    const swap = async (orderId, variantId, tenders) =>
      shop.sell([shirt.line(1, { variantId })], {
        tenders,
        exchange: { orderId, goods: await everything(shop, orderId) },
      });
    const first = await shop.sell([shirt.line(1, { variantId: 'm' })], {
      couponCode: 'ONCE',
      channel: 'phone',
    });
    const second = await swap(first.orderId, 'l', []);
    expect([second, await swap(second.orderId, 'xl', [cash(50)])]).toMatchObject([
      { total: 80, balance: 0, change: 0 },
      { total: 130, balance: 0 },
    ]);
    await expect(shop.sell([free(100)], { couponCode: 'ONCE' })).rejects.toMatchObject(
      refusal('couponUsedUp'),
    );
  });

  test('a discount on one clearance item does not go on to another product', async () => {
    const shop = await openShop();
    const [old, other] = [await shop.product('Old', 100), await shop.product('Other', 100)];
    const { orderId } = await shop.sell([old.line(1, { discount: percent(50) })]);
    expect(
      (await shop.sell([other.line()], { exchange: { orderId, goods: await everything(shop, orderId) } }))
        .total,
    ).toBe(100);
  });

  test('an unpaid due invoice holds a use until it is cancelled', async () => {
    const shop = await openShop();
    await shop.run(saveCoupon, ONCE);
    const basket = { lines: [free(100)], couponCode: 'ONCE', customerId: await shop.customer('Lan') };
    const { dueId } = await shop.run(raiseDueInvoice, { basket });
    await expect(shop.run(raiseDueInvoice, { basket })).rejects.toMatchObject(refusal('couponUsedUp'));
    await shop.run(cancelDueInvoice, { dueId });
    expect((await shop.sell([free(100)], { couponCode: 'ONCE' })).total).toBe(80);
  });

  test('a failed delivery frees its use for good, also once its money is paid back', async () => {
    const shop = await openShop();
    await shop.run(saveCoupon, ONCE);
    const { orderId } = await shop.sell([free(100)], { couponCode: 'ONCE', delivery: delivery() });
    await walk(shop, orderId, 'processing', 'shipping', 'failed');
    await byAmount(shop, orderId, 80);
    expect([
      (await shop.file(orderId)).order.status,
      await shop.sell([free(100)], { couponCode: 'ONCE' }),
    ]).toMatchObject(['refunded', { total: 80 }]);
  });

  test('an edit cannot pass one to a customer who has used it, or to nobody', async () => {
    const shop = await openShop();
    await shop.run(saveCoupon, { ...ONCE, usageLimit: null, limitPerCustomer: 1 });
    const [lan, nam] = [await shop.customer('Lan'), await shop.customer('Nam')];
    await shop.sell([free(100)], { couponCode: 'ONCE', customerId: lan });
    const { orderId } = await shop.sell([free(100)], { couponCode: 'ONCE', customerId: nam, rest: 'later' });
    await expect(edit(shop, orderId, () => ({ customerId: lan }))).rejects.toMatchObject(
      refusal('couponUsedByCustomer'),
    );
    await expect(edit(shop, orderId, () => ({ customerId: null }))).rejects.toMatchObject(
      refusal('couponNeedsCustomer'),
    );
  });
});

describe('an order of 31 December at 8%', () => {
  async function ordered(paying = { rest: 'later' }) {
    const rates = [
      { from: '2000-01-01', percent: '8' },
      { from: '2027-01-01', percent: '10' },
    ];
    const shop = await openShop({
      pricesIncludeTax: false,
      autoCancelHours: 0,
      taxClasses: [{ id: 'vat', name: 'VAT', rates }],
      shippingTaxClassId: 'vat',
    });
    const tea = await shop.product('Tea', 1000, { taxClassId: 'vat' });
    const { orderId } = await shop.sell(
      [tea.line()],
      { delivery: delivery({ fee: 100 }), ...paying },
      on('2026-12-31'),
    );
    const changes = async () =>
      (await shop.file(orderId)).history.filter(({ action }) => action === 'tax_updated');
    return { shop, orderId, changes };
  }

  test('that grows to 50 and is invoiced on 5 January is taxed at 10%, and its history says so', async () => {
    const { shop, orderId, changes } = await ordered();
    await edit(
      shop,
      orderId,
      ({ lines }) => ({ lines: [{ ...lines[0], quantity: '50' }] }),
      on('2026-12-31'),
    );
    await shop.run(issueInvoice, { orderId }, on('2027-01-05'));
    expect([(await shop.file(orderId)).documents[0].totals.taxes, await changes()]).toMatchObject([
      [{ rate: '10', net: 50_100, tax: 5010 }],
      [{ from: '8', to: '10', amount: 55_110 }],
    ]);
  });

  test('shows its new total on 1 January, though nobody touches it', async () => {
    const { shop, orderId } = await ordered();
    await refreshOpenOrders(shop.books, on('2026-12-31').at);
    await refreshOpenOrders(shop.books, on('2027-01-01').at);
    expect(await balance(shop, orderId)).toBe(1210);
  });

  test('keeps its rate when a note or the address changes, and gets the new one with other goods', async () => {
    const { shop, orderId, changes } = await ordered({});
    await edit(shop, orderId, () => ({ staffNote: 'Fragile' }), on('2027-01-05'));
    await edit(
      shop,
      orderId,
      (basket) => ({ delivery: { ...basket.delivery, recipient: 'Nam' } }),
      on('2027-01-05'),
    );
    expect([await balance(shop, orderId), await changes()]).toEqual([0, []]);
    await edit(shop, orderId, ({ lines }) => ({ lines: [{ ...lines[0], quantity: '2' }] }), on('2027-01-05'));
    expect([(await shop.file(orderId)).order.totals.total, await changes()]).toMatchObject([
      2310,
      [{ to: '10' }],
    ]);
  });
});

test('an unpaid order that staff have invoiced does not cancel itself', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(100)], { rest: 'later' }, on('2027-01-01'));
  await shop.run(issueInvoice, { orderId }, on('2027-01-04'));
  expect(await cancelExpiredOrders(shop.books, on('2027-02-01').at)).toBe(0);
});

test('refunding every line of an unshipped order gives the shipping back too, and cancels it', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(100, 2)], { delivery: delivery({ fee: 30 }) });
  const { amount } = await shop.run(refundOrder, { orderId, request: await everything(shop, orderId) });
  expect([amount, (await shop.file(orderId)).order.status]).toEqual([230, 'cancelled']);
});

test('the lines of an unpaid order that is cancelled show nothing refunded', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(100)], { rest: 'later' });
  await walk(shop, orderId, 'cancelled');
  expect(orderForApi(await shop.file(orderId), await shop.db.shop.get('shop')).lines).toMatchObject([
    { credited: '100', refunded: '0' },
  ]);
});

test.each([
  [
    'returned and not restocked',
    {},
    async (shop, orderId) =>
      shop.run(refundOrder, { orderId, request: await everything(shop, orderId, { restock: false }) }),
    -300_000,
  ],
  [
    'refunded by amount before it left',
    { channel: 'phone' },
    (shop, orderId) => byAmount(shop, orderId, 500_000),
    0,
  ],
  [
    'refunded by amount, and then brought back',
    {},
    (shop, orderId) =>
      byAmount(shop, orderId, 500_000).then(async () =>
        shop.run(refundOrder, { orderId, request: await everything(shop, orderId) }),
      ),
    0,
  ],
  [
    'lost in the post',
    { delivery: delivery() },
    (shop, orderId) => walk(shop, orderId, 'processing', 'shipping', 'failed'),
    -300_000,
  ],
  [
    'back from a failed delivery',
    { delivery: delivery() },
    (shop, orderId) =>
      walk(shop, orderId, 'processing', 'shipping').then(() =>
        shop.run(checkInParcel, { orderId, hasFailed: true }),
      ),
    0,
  ],
])('the margin on goods of 500,000 that cost 300,000 and were %s', async (_name, basket, undo, expected) => {
  const shop = await openShop();
  const coat = await shop.product('Coat', 500_000, { stock: 1, variant: { cost: '300000' } });
  await undo(shop, (await shop.sell([coat.line()], basket)).orderId);
  const [{ costed = 0, cost = 0 } = {}] = (
    await readByName(shop.db, 'live', 'margin', { from: '2000-01-01', to: '2999-01-01' })
  ).values();
  expect([costed - cost, await coat.level()]).toEqual([
    expected,
    `${expected === 0 ? 1 : 0} on hand, 0 reserved`,
  ]);
});

test('unpaid due invoices of 130 are one figure everywhere, with an unshipped order apart', async () => {
  const shop = await openShop();
  const customerId = await shop.customer('Lan');
  for (const price of [100, 30])
    await shop.run(raiseDueInvoice, { basket: { lines: [free(price)], customerId } });
  await shop.sell([free(70)], { customerId, rest: 'later', tenders: [cash(20)] });
  const { counts } = await readCustomer(shop.db, customerId, 'live');
  const statement = statementOf(
    await readAccount(shop.db, customerId, 'live'),
    { from: null, to: '2999-01-01' },
    'UTC',
    await unpaidBy(shop.db, customerId, 'live'),
  );
  const [debtor] = await readDebtors(shop.db, await shop.db.shop.get('shop'));
  expect([
    [debtOf(counts), counts.unbilled],
    [statement.owed, statement.uninvoiced],
    [debtor.total, debtor.unbilled],
  ]).toEqual([
    [130, 50],
    [130, 50],
    [130, 50],
  ]);
});
