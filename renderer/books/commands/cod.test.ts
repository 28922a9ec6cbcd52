import { balanceOf } from '@shared/orders/balance';
import { cash, delivery, free, openShop, refusal } from '@test/support/books';
import { expect, test } from 'vitest';
import { listCodHolders, listQuestions } from '../queries/shipping';
import { collectCod, remitCod } from './cod';
import { moveOrder } from './orders';
import { removeRate } from './rates';
import { closeShift, moveCash, openShift } from './shifts';
import { cancelShipment, handOverParcel, prepareShipment } from './shipping';
import { decideQuestion, importStatement } from './statements';

async function shopWithCarrier() {
  const shop = await openShop({ carriers: [{ id: 'ghn', name: 'GHN', kind: 'ghn' }] });
  const prepare = async (trackingNumber, total, tenders = []) => {
    const { orderId } = await shop.sell([free(total)], { rest: 'cod', tenders, delivery: delivery() });
    await shop.run(prepareShipment, { orderId, carrierId: 'ghn', trackingNumber });
    return orderId;
  };
  return {
    shop,
    prepare,
    send: async (...parcel) => {
      const orderId = await prepare(...parcel);
      await shop.run(handOverParcel, { orderId });
      return orderId;
    },
    statement: (...rows) =>
      shop.run(importStatement, {
        carrierId: 'ghn',
        fileName: 'a.csv',
        rows: rows.map(([tracking, collected, fee = 0, order = ''], row) => ({
          row,
          tracking,
          order,
          collected,
          fee,
        })),
      }),
    owed: async () =>
      (await listCodHolders(shop.db, 'live')).map(({ due, held, fees }) => ({ due, held, fees }))[0],
  };
}

test('COD goes from due to remitted, with the fee as a cost, and a second import changes nothing', async () => {
  const { shop, send, statement, owed } = await shopWithCarrier();
  const orderId = await send('G1', 530_000, [cash(100_000)]);
  expect(await owed()).toEqual({ due: 430_000, held: 0, fees: 0 });
  await expect(shop.run(removeRate, { table: 'carriers', id: 'ghn' })).rejects.toMatchObject(
    refusal('inUse'),
  );
  await shop.run(collectCod, { orderId });
  expect(await owed()).toEqual({ due: 0, held: 430_000, fees: 0 });
  await statement(['g1', 430_000, 22_000]);
  const { order, shipments } = await shop.file(orderId);
  expect([order.status, order.paymentStatus, shipments[0].cod.remitted, await owed()]).toEqual([
    'completed',
    'paid',
    408_000,
    { due: 0, held: 0, fees: 22_000 },
  ]);
  const before = await shop.dump();
  expect((await statement(['G1', 430_000, 22_000])).wasKnown).toBe(true);
  expect(await shop.dump()).toEqual(before);
});

test('short, unknown and repeated rows wait for a decision', async () => {
  const { shop, send, statement, owed } = await shopWithCarrier();
  const [first, second, , fourth] = [
    await send('G1', 100),
    await send('G2', 100),
    await send('', 100),
    await send('G4', 100),
  ];
  expect(
    await statement(['G1', 90], ['G2', 80], ['', 100, 5, 'ORD-3-A'], ['', 100, 5, 'ORD3A'], ['G9', 100]),
  ).toMatchObject({ matched: 1, questions: 4 });
  const questions = await listQuestions(shop.db, 'live');
  expect([questions.map(({ doubt }) => doubt), await owed()]).toEqual([
    ['short', 'short', 'repeated', 'unknown'],
    { due: 300, held: 0, fees: 5 },
  ]);
  for (const [index, decision] of ['accept', 'carrierOwes', 'ignore', 'accept'].entries())
    await shop.run(decideQuestion, { questionId: questions[index].id, decision, code: 'G4' });
  expect(
    await Promise.all([first, second, fourth].map(async (id) => balanceOf((await shop.file(id)).order))),
  ).toEqual([10, 0, 0]);
  expect([await owed(), await listQuestions(shop.db, 'live')]).toEqual([{ due: 0, held: 20, fees: 5 }, []]);
});

test('a failed delivery brings no cash, but may cost a fee', async () => {
  const { shop, send, statement, owed } = await shopWithCarrier();
  await shop.run(moveOrder, { orderId: await send('G1', 100), to: 'failed' });
  expect(await statement(['G1', 0, 11])).toMatchObject({ matched: 1 });
  expect(await owed()).toEqual({ due: 0, held: 0, fees: 11 });
});

test('an order has one live shipment, and a cancelled one frees its number', async () => {
  const { shop, prepare } = await shopWithCarrier();
  const orderId = await prepare('G1', 100);
  await expect(shop.run(prepareShipment, { orderId })).rejects.toMatchObject(refusal('alreadyHasShipment'));
  await expect(prepare('G1', 100)).rejects.toMatchObject(refusal('trackingTaken'));
  await shop.run(cancelShipment, { orderId });
  await shop.run(prepareShipment, { orderId, trackingNumber: 'G1' });
  expect((await shop.file(orderId)).shipments.map(({ stage }) => stage)).toEqual(['cancelled', 'ready']);
});

test("a shift's drawer holds the float, cash sales, cash moves and a driver's cash", async () => {
  const { shop, send } = await shopWithCarrier();
  await shop.sell([free(5)]);
  await shop.run(openShift, { float: 500 });
  expect((await shop.sell([free(749)], { tenders: [cash(1000)] })).change).toBe(251);
  const expectedAtClose = async () =>
    (await shop.db.shifts.get((await shop.run(closeShift, { counted: 0 })).shiftId)).closing.report
      .expectedCash;
  expect(await expectedAtClose()).toBe(1249);

  await shop.run(openShift, { float: 100 });
  await expect(
    shop.run(moveCash, { direction: 'paidOut', amount: 101, reason: 'Ice' }),
  ).rejects.toMatchObject(refusal('notEnoughCash'));
  await shop.run(moveCash, { direction: 'paidOut', amount: 30, reason: 'Ice' });
  const orderId = await send('G1', 200);
  await shop.run(collectCod, { orderId, amount: 150 });
  await shop.run(remitCod, { orderId, fee: 10, inCash: true });
  expect(await expectedAtClose()).toBe(210);
});
