import { statementOf } from '@shared/customers/statement';
import { balanceOf } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';
import { cash, delivery, free, openShop, refusal } from '@test/support/books';
import { off, percent } from '@test/support/money';
import { expect, test } from 'vitest';
import { readAccount, readCustomer } from '../queries/customers';
import { mergeCustomers } from './customers';
import { cancelExpiredOrders } from './expiry';
import { checkInParcel, giveAccess, moveOrder } from './orders';
import { refundOrder, resolvePayment, takePayment } from './payments';
import { saveProduct } from './products';
import { saveCoupon } from './rates';
import { editOrder } from './sales';
import { enterStock } from './stock';

async function walk(shop, orderId, ...statuses) {
  for (const to of statuses) await shop.run(moveOrder, { orderId, to, reason: 'Because' });
  return shop.file(orderId);
}

const numbers = ({ documents }) => documents.map(({ number, totals }) => `${number} ${totals.total}`);

test('stock is reserved, then deducted, and put back on cancellation', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10, { stock: 5 });
  const { orderId } = await shop.sell([tea.line(2)], { rest: 'later' });
  expect(await tea.level()).toBe('5 on hand, 2 reserved');
  await walk(shop, orderId, 'confirmed');
  expect(await tea.level()).toBe('3 on hand, 0 reserved');
  expect(numbers(await walk(shop, orderId, 'cancelled'))).toEqual([]);
  expect(await tea.level()).toBe('5 on hand, 0 reserved');
});

test('a failed delivery is credited at once, and its stock returns at check-in', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10, { stock: 5 });
  const { orderId } = await shop.sell([tea.line(2)], { rest: 'cod', delivery: delivery({ fee: 5 }) });
  const file = await walk(shop, orderId, 'processing', 'shipping', 'failed', 'cancelled');
  expect([numbers(file), balanceOf(file.order), await tea.level()]).toEqual([
    ['A-1 25', 'CN-A-1 25'],
    0,
    '3 on hand, 0 reserved',
  ]);
  await shop.run(checkInParcel, { orderId });
  expect(await tea.level()).toBe('5 on hand, 0 reserved');
  await expect(shop.run(checkInParcel, { orderId })).rejects.toMatchObject(refusal('noParcelToCheckIn'));
});

test('a paid order that is cancelled stays cancelled while it is paid back', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(100)], { channel: 'phone' });
  expect(balanceOf((await walk(shop, orderId, 'cancelled')).order)).toBe(-100);
  await shop.run(refundOrder, { orderId, request: { type: 'payBack', amount: 100 } });
  const file = await shop.file(orderId);
  expect([file.order.status, file.order.paymentStatus, numbers(file)]).toEqual([
    'cancelled',
    'refunded',
    ['A-1 100', 'CN-A-1 100'],
  ]);
});

test('of two refunds at once, never more goes back than was paid', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(500_000)]);
  const both = await Promise.allSettled(
    [1, 2].map(() => shop.run(refundOrder, { orderId, request: { type: 'amount', amount: 300_000 } })),
  );
  expect(both.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect((await shop.file(orderId)).order.refunded).toBe(300_000);
});

test('an overpayment goes back with no credit note', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(100)], { tenders: [{ method: 'bank_transfer', amount: 130 }] });
  await expect(
    shop.run(refundOrder, { orderId, request: { type: 'payBack', amount: 31 } }),
  ).rejects.toMatchObject(refusal('refundTooLarge', { amount: 30 }));
  await shop.run(refundOrder, { orderId, request: { type: 'payBack', amount: 30 }, payout: { to: 'cash' } });
  const file = await shop.file(orderId);
  expect([file.order.paymentStatus, balanceOf(file.order), numbers(file)]).toEqual(['paid', 0, ['A-1 100']]);
});

test('an edit keeps old prices, moves stock, and replaces the invoice', async () => {
  const shop = await openShop();
  const [tea, cup, pot] = await Promise.all(
    ['Tea', 'Cup', 'Pot'].map((name) => shop.product(name, 100, { stock: 9 })),
  );
  await shop.run(saveCoupon, { id: 'c', code: 'TEN', discount: percent(10) });
  const { orderId } = await shop.sell([tea.line(), cup.line()], { delivery: delivery() });
  await shop.run(saveProduct, { product: { ...tea, variants: [{ id: tea.variantId, price: '999' }] } });
  const before = await shop.file(orderId);
  const basket = basketOf(before);
  const edit = { orderId, revision: before.order.revision };
  const moved = delivery({ fee: 30, address: { street: 'Elsewhere', country: 'VN' } });
  await shop.run(editOrder, {
    ...edit,
    basket: {
      ...basket,
      lines: [{ ...basket.lines[0], quantity: '3' }, pot.line()],
      couponCode: 'TEN',
      discount: off(10),
      delivery: moved,
    },
  });

  const after = await shop.file(orderId);
  expect(numbers(after)).toEqual(['A-1 200', 'CN-A-1 200', 'A-2 380']);
  expect(after.documents[0]).toEqual(before.documents[0]);
  expect([after.documents[2].replaces, after.documents[2].amountDue, after.order.paymentStatus]).toEqual([
    'A-1',
    180,
    'partially_paid',
  ]);
  expect(await Promise.all([tea, cup, pot].map(({ level }) => level()))).toEqual(
    [6, 9, 8].map((count) => `${count} on hand, 0 reserved`),
  );
  expect(after.history.map(({ action }) => action)).toEqual(
    expect.arrayContaining([
      'item_removed',
      'item_updated',
      'item_added',
      'address_updated',
      'shipping_updated',
      'coupon_applied',
      'discount_updated',
    ]),
  );
  await expect(shop.run(editOrder, { ...edit, basket })).rejects.toMatchObject(refusal('orderChanged'));

  await shop.run(editOrder, {
    orderId,
    revision: after.order.revision,
    basket: { ...basketOf(after), staffNote: 'Fragile' },
  });
  const shipped = await walk(shop, orderId, 'processing', 'shipping');
  expect(numbers(shipped)).toHaveLength(3);
  await expect(
    shop.run(editOrder, { orderId, revision: shipped.order.revision, basket }),
  ).rejects.toMatchObject(refusal('editAfterShipping'));
});

test.each([
  [150, [cash(60)], 10, 150],
  [70, [], 30, 70],
])('an exchange of 100 for %i is settled by the difference', async (price, tenders, change, paid) => {
  const shop = await openShop();
  const shirt = await shop.product('Shirt', 100, { stock: 1 });
  const first = await shop.sell([shirt.line()]);
  const goods = {
    type: 'lines',
    lines: [{ id: (await shop.file(first.orderId)).items[0].id, quantity: '1' }],
  };
  const second = await shop.sell([free(price)], { tenders, exchange: { orderId: first.orderId, goods } });
  expect([second.change, second.balance, (await shop.file(second.orderId)).order.paid]).toEqual([
    change,
    0,
    paid,
  ]);
  expect([(await shop.file(first.orderId)).order.status, await shirt.level()]).toEqual([
    'refunded',
    '1 on hand, 0 reserved',
  ]);
});

test('unpaid orders cancel themselves, but never one with money on it, COD, or an unknown outcome', async () => {
  const shop = await openShop({ autoCancelHours: 24 });
  const tea = await shop.product('Tea', 100, { stock: 9 });
  const place = (paying, at = '2026-06-01T00:00:00.000Z') => shop.sell([tea.line()], paying, { at });
  const sales = [
    await place({ rest: 'later' }),
    await place({ rest: 'transfer' }),
    await place({ rest: 'later', tenders: [cash(1)] }),
    await place({ rest: 'cod', delivery: delivery() }),
    await place({ tenders: [{ method: 'bank_transfer', amount: 100, unverified: true }] }),
    await place({ rest: 'later' }, '2026-06-01T00:00:01.000Z'),
  ];
  await shop.restart();
  expect(await cancelExpiredOrders(shop.books, '2026-06-02T00:00:00.000Z')).toBe(2);
  const files = await Promise.all(sales.map(({ orderId }) => shop.file(orderId)));
  expect(files.map(({ order }) => order.status)).toEqual([
    'cancelled',
    'cancelled',
    'awaiting_payment',
    'confirmed',
    'awaiting_payment',
    'pending',
  ]);
  expect(files[0].history.at(-1)).toMatchObject({ action: 'cancelled', actor: { type: 'system' } });
  expect(await tea.level()).toBe('8 on hand, 3 reserved');

  const { orderId } = sales[4];
  await shop.run(resolvePayment, { orderId, chargeId: files[4].transactions[0].id, status: 'failed' });
  expect((await shop.file(orderId)).order).toMatchObject({
    status: 'awaiting_payment',
    paymentStatus: 'failed',
  });
  await shop.run(takePayment, { orderId, tenders: [cash()] });
  expect((await shop.file(orderId)).order).toMatchObject({
    status: 'confirmed',
    paymentStatus: 'paid',
    invoice: { number: 'A-1' },
  });
});

test('a licence key ships a digital order', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([(await shop.product('Course', 100, { kind: 'digital' })).line()]);
  const { items } = await walk(shop, orderId, 'processing');
  await expect(walk(shop, orderId, 'shipping')).rejects.toMatchObject(refusal('digitalNotGiven'));
  await shop.run(giveAccess, {
    orderId,
    grants: [{ itemId: items[0].id, secret: 'KEY', expiresOn: '2030-01-01' }],
  });
  expect((await walk(shop, orderId, 'completed')).order.shippingStatus).toBe('delivered');
});

test('stock entries need a reason and a sensible quantity', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10, { stock: 5 });
  const enter = (kind, quantity, reason = 'Why') =>
    shop.run(enterStock, { variantId: tea.variantId, kind, quantity, reason });
  await enter('receive', '10');
  await enter('adjust', '-2');
  await enter('count', '12');
  await expect(enter('receive', '-1')).rejects.toMatchObject(refusal('quantityNotPositive'));
  await expect(enter('count', '1', ' ')).rejects.toMatchObject(refusal('invalid', { field: 'reason' }));
  expect(
    (await shop.db.movements.toArray()).map(({ onHand, onHandAfter }) => `${onHand}=${onHandAfter}`),
  ).toEqual(['5=5', '10=15', '-2=13', '-1=12']);
});

test('merging customers joins their orders, phones and balances, and the statement agrees', async () => {
  const shop = await openShop();
  const [keptId, duplicateId] = [
    await shop.customer('Lan', { phones: ['0901234567'] }),
    await shop.customer('Chị Lan', { phones: ['0912345678'] }),
  ];
  await expect(shop.customer('Other', { phones: ['+84 901 234 567'] })).rejects.toMatchObject(
    refusal('phoneTaken', { name: 'Lan' }),
  );
  await shop.sell(
    [free(100)],
    { customerId: keptId, rest: 'account', tenders: [cash(30)] },
    { at: '2026-05-01T00:00:00.000Z' },
  );
  await shop.sell(
    [free(50)],
    { customerId: duplicateId, rest: 'account' },
    { at: '2026-06-01T00:00:00.000Z' },
  );
  await shop.sell([free(9)], { customerId: duplicateId, rest: 'later' }, { at: '2026-06-02T00:00:00.000Z' });
  await shop.run(mergeCustomers, { keptId, duplicateId });
  expect(await readCustomer(shop.db, keptId, 'live')).toMatchObject({
    phones: ['+84901234567', '+84912345678'],
    note: 'Chị Lan',
    counts: { orders: 3, balance: 129 },
  });
  expect(
    statementOf(await readAccount(shop.db, keptId, 'live'), { from: '2026-06-01', to: '2026-06-30' }, 'UTC'),
  ).toMatchObject({
    opening: 70,
    entries: [{ number: 'A-2', balance: 120 }],
    closing: 120,
    uninvoiced: 9,
  });
});
