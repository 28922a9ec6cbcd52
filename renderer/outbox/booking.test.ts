import { DAY } from '@shared/online/timing';
import { codHeld } from '@shared/shipping/shipment';
import { cash, delivery, free, refusal } from '@test/support/books';
import { openOnlineShop } from '@test/support/online';
import { describe, expect, test } from 'vitest';
import { takePayment } from '../books/commands/payments';
import { saveCarrier } from '../books/commands/rates';
import { editOrder } from '../books/commands/sales';
import { cancelShipment, prepareShipment } from '../books/commands/shipping';

describe.each([
  {
    provider: 'ghn',
    create: '/create',
    delivered: 'delivered',
    returning: 'return',
    picked: 'picked',
    cancelled: 'cancel',
  },
  { provider: 'ghtk', create: '/order', delivered: '5', returning: '20', picked: '3', cancelled: '-1' },
])('$provider', ({ provider, create, ...statuses }) => {
  async function prepared() {
    const shop = await openOnlineShop([provider]);
    await shop.run(saveCarrier, { id: 'carrier', name: provider, kind: provider });
    const teapot = await shop.product('Ấm trà', 530_000, { weightGrams: '900' });
    const address = { street: '2 Hàng Gai', ward: 'Phường Cốm Xanh', province: 'Hà Nội', country: 'VN' };
    const { orderId } = await shop.sell([teapot.line()], {
      delivery: delivery({ address }),
      rest: 'cod',
      tenders: [cash(100_000)],
    });
    await shop.run(prepareShipment, { orderId, carrierId: 'carrier', book: true });
    const carrier = shop.at(provider);
    const report = async (status) => {
      await carrier.setStatus((await carrier.parcels())[0].trackingNumber, status);
      await shop.later();
    };
    return { shop, orderId, carrier, report };
  }

  test('a lost reply books once, and delivery turns what was due into money held', async () => {
    const { shop, orderId, carrier, report } = await prepared();
    await carrier.failNext('loseReply', create);
    await shop.sync();
    await shop.reopen();
    await shop.later(3 * DAY);
    const [parcel, second] = await carrier.parcels();
    expect([parcel, second]).toMatchObject([{ recipientPays: 430_000, weightGrams: 900 }, undefined]);
    expect((await shop.file(orderId)).order.trackingNumber).toBe(parcel.trackingNumber);

    await report(statuses.delivered);
    const { order, shipments } = await shop.file(orderId);
    expect([order.status, order.paymentStatus, codHeld(shipments[0])]).toEqual([
      'completed',
      'paid',
      430_000,
    ]);
  });

  test('staff hear of each failed try once, and the parcel is still followed', async () => {
    const { shop, orderId, report } = await prepared();
    await shop.sync();
    const tries =
      provider === 'ghtk' ? ['127', '7', '12', '7', '3', '9'] : ['delivery_fail', 'delivery_fail'];
    for (const status of [...tries, statuses.delivered]) await report(status);
    expect(await shop.alerts()).toEqual(
      provider === 'ghtk' ? ['deliveryFailed', 'pickupFailed', 'pickupFailed'] : ['deliveryFailed'],
    );
    expect((await shop.file(orderId)).order.status).toBe('completed');
  });

  test('a parcel on its way back fails the delivery', async () => {
    const { shop, orderId, report } = await prepared();
    await shop.sync();
    await report(statuses.returning);
    expect((await shop.file(orderId)).order).toMatchObject({ status: 'failed', checkedInAt: null });
  });

  test('cancelling after a lost reply cancels at the carrier, and before any try sends nothing', async () => {
    const { shop, orderId, carrier } = await prepared();
    await shop.run(cancelShipment, { orderId });
    await shop.sync();
    expect(await carrier.requests()).toEqual([]);

    await shop.run(prepareShipment, { orderId, carrierId: 'carrier', book: true });
    await carrier.failNext('loseReply', create);
    await shop.sync();
    await shop.run(cancelShipment, { orderId });
    await shop.later();
    expect(await carrier.parcels()).toMatchObject([{ status: statuses.cancelled }]);
  });

  test('a booked order is not edited, and staff hear of a changed balance and of a cancellation too late', async () => {
    const { shop, orderId, carrier } = await prepared();
    await shop.sync();
    const { revision } = (await shop.file(orderId)).order;
    await expect(
      shop.run(editOrder, { orderId, revision, basket: { lines: [free(1)] } }),
    ).rejects.toMatchObject(refusal('booked'));
    await shop.run(takePayment, { orderId, tenders: [cash(30_000)] });
    expect((await shop.file(orderId)).shipments[0].cod.amount).toBe(430_000);

    await carrier.setStatus((await carrier.parcels())[0].trackingNumber, statuses.picked);
    await shop.run(cancelShipment, { orderId });
    await shop.sync();
    expect(await shop.alerts()).toEqual(['codChanged', 'parcelLeft']);
  });
});
