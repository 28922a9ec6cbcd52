import { orderForApi, metadataOf } from '@renderer/api/replies';
import { apiSale, orderUpdate } from '@shared/api/schemas';
import { openVerifiedShop, refusal } from '@test/support/books';
import { expect, test } from 'vitest';
import { readBalances } from '../queries/postings';
import { placeApiOrder, updateApiOrder } from './api';

const customer = { name: 'Lan', phone: '0901234567', address: { street: '1 Lê Lợi' } };

async function placed(more = {}) {
  const shop = await openVerifiedShop();
  const request = apiSale.parse({
    lines: [{ name: 'Tea', unitPrice: '5000' }],
    customer,
    channel: 'website',
    ...more,
  });
  const { orderId } = await shop.run(placeApiOrder, request);
  const read = async () => orderForApi(await shop.file(orderId), await shop.db.shop.get('shop'));
  const put = (update) => shop.run(updateApiOrder, { ...orderUpdate.parse(update), orderId }).then(read);
  return { shop, orderId, read, put };
}

test.each([
  ['vietqr', 'fund:bank'],
  ['momo', 'fund:momo'],
])('an order by %s takes each payment status that can be set by hand', async (paymentMethod, account) => {
  const { shop, read, put } = await placed({ paymentMethod });
  const held = async () => (await readBalances(shop.db, await shop.db.shop.get('shop'))).get(account) ?? 0;
  expect(await read()).toMatchObject({ paymentMethod, paidAt: null, cancelledReason: null });
  await expect(put({ paymentStatus: 'refunded' })).rejects.toMatchObject(refusal('paymentStatusFixed'));
  for (const paymentStatus of ['failed', 'pending', 'failed', 'paid'])
    expect(await put({ paymentStatus })).toMatchObject({ paymentStatus, paymentMethod });
  expect([await held(), (await read()).paidAt]).toEqual([5000, expect.any(String)]);
  await expect(put({ paymentStatus: 'failed' })).rejects.toMatchObject(refusal('paymentStatusFixed'));
  expect(
    await put({ status: 'cancelled', cancelledReason: 'Late', paymentStatus: 'refunded' }),
  ).toMatchObject({
    paymentStatus: 'refunded',
    cancelledReason: 'Late',
    balance: '0',
  });
  expect(await held()).toBe(0);
});

test('a transfer that never came goes back to pending, and a paid order can be refunded whole', async () => {
  const { put } = await placed({ payment: { method: 'vietqr' } });
  expect(await put({ paymentStatus: 'pending' })).toMatchObject({
    paymentStatus: 'pending',
    balance: '5000',
    paymentMethod: 'vietqr',
    paidAt: null,
  });
  expect(await put({ paymentStatus: 'paid' })).toMatchObject({
    paymentMethod: 'vietqr',
    paidAt: expect.any(String),
  });
  await put({ paymentStatus: 'pending' });
  await put({ paymentStatus: 'paid', paymentMethod: 'momo' });
  expect(await put({ paymentStatus: 'refunded' })).toMatchObject({
    paymentStatus: 'refunded',
    refunded: '5000',
  });
  await expect(put({ paymentStatus: 'paid' })).rejects.toMatchObject(refusal('paymentStatusFixed'));
});

test('notes and the billing address come back, the invoice bears it, and history has its facts', async () => {
  const given = {
    customerNote: 'Ring first',
    adminNote: 'Regular',
    billingAddress: { street: '9 Hàm Long' },
  };
  const { shop, orderId, read, put } = await placed({ ...given, payment: { method: 'momo' } });
  expect(await read()).toMatchObject({
    ...given,
    paymentMethod: 'momo',
    address: customer.address,
    completedAt: null,
  });
  expect(await put({ adminNote: 'New', billingAddress: null, paymentStatus: 'refunded' })).toMatchObject({
    adminNote: 'New',
    billingAddress: null,
  });
  const file = await shop.file(orderId);
  expect(file.documents[0].buyer.address.street).toBe('9 Hàm Long');
  expect(file.history.map((entry) => metadataOf(entry, file))).toEqual(
    expect.arrayContaining([
      { oldStatus: 'pending', newStatus: 'paid' },
      expect.objectContaining({ refundId: file.refunds[0].id, amount: '5000', type: 'full' }),
    ]),
  );
});
