import { delivery, free, openVerifiedShop as openShop, refusal } from '@test/support/books';
import { balance, everything, walk } from '@test/support/orderSteps';
import { describe, expect, test } from 'vitest';
import { listCodHolders, listQuestions } from '../queries/shipping';
import { updateApiOrder } from './api';
import { expectPayment } from './payments';
import { handOverParcel, prepareShipment } from './shipping';
import { decideQuestion, importStatement } from './statements';

describe('cash on delivery', () => {
  const carriers = [{ id: 'ghn', name: 'GHN', kind: 'ghn' }];
  const statement = (shop, collected) =>
    shop.run(importStatement, {
      carrierId: 'ghn',
      fileName: 'a.csv',
      rows: [{ row: 1, tracking: 'G1', order: '', collected, fee: 0 }],
    });
  const carrierOwes = async (shop) =>
    (await listCodHolders(shop.db, 'live')).map(({ due, held }) => due + held)[0];

  async function prepared(rest = 'cod') {
    const shop = await openShop({ carriers });
    const { orderId } = await shop.sell([free(500_000)], { rest, delivery: delivery() });
    if (rest !== 'cod') await walk(shop, orderId, 'confirmed');
    await shop.run(prepareShipment, { orderId, carrierId: 'ghn', trackingNumber: 'G1' });
    return { shop, orderId, label: async () => (await shop.file(orderId)).shipments[0].cod.amount };
  }

  test('the label collects the balance of an order that is changed to it, on its page or through the API', async () => {
    const { shop, orderId, label } = await prepared('transfer');
    await shop.run(updateApiOrder, { orderId, paymentMethod: 'cod', reason: '' });
    expect(await label()).toBe(500_000);
    await shop.run(expectPayment, { orderId, method: 'bank_transfer' });
    expect(await label()).toBe(0);
    await shop.run(handOverParcel, { orderId });
    await expect(shop.run(expectPayment, { orderId, method: 'cod' })).rejects.toMatchObject(
      refusal('noShipment'),
    );
  });

  test.each([[['shipping', 'completed']], [['shipping']]])(
    'an even swap after %j costs nothing, and the carrier owes 500,000',
    async (statuses) => {
      const { shop, orderId } = await prepared();
      await walk(shop, orderId, ...statuses);
      const swap = await shop.sell([free(500_000)], {
        tenders: [],
        exchange: { orderId, goods: await everything(shop, orderId) },
      });
      expect([swap.balance, swap.change, await balance(shop, orderId), await carrierOwes(shop)]).toEqual([
        0, 0, 0, 500_000,
      ]);
      expect([await statement(shop, 500_000), await carrierOwes(shop)]).toMatchObject([{ matched: 1 }, 0]);
    },
  );

  test.each([
    ['was marked delivered', ['shipping', 'completed'], 400_000, 100_000],
    ['was never scanned out', [], 500_000, 0],
    ['was marked failed', ['shipping', 'failed'], 30_000, -30_000],
  ])('a statement has the last word on a parcel that %s', async (_name, statuses, collected, left) => {
    const { shop, orderId } = await prepared();
    await walk(shop, orderId, ...statuses);
    await statement(shop, collected);
    await shop.run(decideQuestion, {
      questionId: (await listQuestions(shop.db, 'live'))[0].id,
      decision: 'accept',
    });
    expect([await balance(shop, orderId), await carrierOwes(shop)]).toEqual([left, 0]);
  });

  test.each([
    ['cod', ['shipping'], undefined, { cod: 500_000 }],
    ['cod', [], undefined, { cod: 500_000 }],
    ['transfer', [], undefined, { bank_transfer: 500_000 }],
    ['cod', ['shipping', 'completed'], 'cash', { cod: 0, cash: 500_000 }],
  ])(
    'the API marks a %s order paid after %j, with the method %s',
    async (rest, statuses, paymentMethod, expected) => {
      const { shop, orderId } = await prepared(rest);
      await walk(shop, orderId, ...statuses);
      await shop.run(updateApiOrder, { orderId, paymentStatus: 'paid', paymentMethod, reason: '' });
      const taken = {};
      for (const { method, total } of (await shop.file(orderId)).transactions)
        taken[method] = (taken[method] ?? 0) + total;
      expect(taken).toEqual(expected);
    },
  );
});
