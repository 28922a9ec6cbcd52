import { codHeld } from '@shared/shipping/shipment';
import { cash, delivery, refusal } from '@test/support/books';
import { balance, edit, walk } from '@test/support/orderSteps';
import { PAGE, shirtShop } from '@test/support/shirtShop';
import { describe, expect, test } from 'vitest';
import { settledSubjects } from '../queries/erasure';
import { currentHandOvers, listHandOvers, listQuestions } from '../queries/shipping';
import { deliverPart, loseParcel, refuseParcel, remitCod } from './cod';
import { checkInParcel, correctDelivery } from './orders';
import { refundOrder, takePayment } from './payments';
import { cancelShipment, closeHandOvers, handOverParcel, prepareShipment } from './shipping';
import { saveStaff } from './staff';

describe('a label', () => {
  const moved = (shop, orderId, more = {}) =>
    shop.run(correctDelivery, {
      ...delivery({ address: { street: '9 Hai Bà Trưng', country: 'VN' } }),
      orderId,
      customerNote: '',
      ...more,
    });

  test.each([
    ['its address is corrected', moved],
    [
      'its address is edited',
      (shop, orderId) =>
        edit(shop, orderId, (basket) => ({ delivery: { ...basket.delivery, phone: '0900000009' } })),
    ],
    [
      'its goods are edited',
      (shop, orderId) => edit(shop, orderId, ({ lines }) => ({ lines: [{ ...lines[0], quantity: '3' }] })),
    ],
    ['a deposit comes in', (shop, orderId) => shop.run(takePayment, { orderId, tenders: [cash(100_000)] })],
    [
      'it gets another carrier',
      async (shop, orderId) => {
        await shop.run(cancelShipment, { orderId });
        await shop.run(prepareShipment, { orderId });
      },
    ],
  ])('stops its parcel when %s, until it is printed again', async (_name, change) => {
    const shop = await shirtShop();
    const orderId = await shop.prepare();
    await shop.print(orderId);
    await change(shop, orderId);
    expect(await shop.listed('toShip')).toMatchObject([{ outdated: 'label' }]);
    await expect(shop.run(handOverParcel, { orderId })).rejects.toMatchObject(refusal('labelOutdated'));
    await expect(walk(shop, orderId, 'shipping')).rejects.toMatchObject(refusal('labelOutdated'));
    await shop.print(orderId);
    await shop.run(handOverParcel, { orderId });
    expect(await shop.listed('toShip')).toEqual([]);
  });

  test('that the carrier made from an upload goes out of date too', async () => {
    const shop = await shirtShop();
    const orderId = await shop.prepare();
    await shop.print(orderId, 'upload');
    await moved(shop, orderId);
    await expect(shop.run(handOverParcel, { orderId })).rejects.toMatchObject(
      refusal('labelOutdated', { context: 'upload' }),
    );
  });

  test('has the buyer’s note and their old ward', async () => {
    const shop = await shirtShop();
    const orderId = await shop.prepare();
    const address = { street: '12/3 Phan Xích Long', former: 'P2, Phú Nhuận', country: 'VN' };
    await moved(shop, orderId, { address, customerNote: 'cho xem hàng, giao giờ hành chính' });
    const { note, to, collect } = await shop.label(orderId);
    expect([note, to.details.at(-1), collect.value]).toEqual([
      'Note: cho xem hàng, giao giờ hành chính',
      'Old address: P2, Phú Nhuận',
      '₫330,000',
    ]);
  });
});

test('a hand-over holds what was handed over, as it then was, and a printed one takes no more', async () => {
  const shop = await shirtShop();
  const [first, , late] = [await shop.send('T1'), await shop.send('T2'), await shop.prepare('T3')];
  const contents = ({ shipments }) =>
    shipments.map(({ trackingNumber, handOver }) => `${trackingNumber} ${handOver.amount}`);
  const current = async () =>
    currentHandOvers(shop.db, 'live', shop.books.till, (await shop.file(first)).order.day);
  expect((await current()).map(contents)).toEqual([['T1 330000', 'T2 330000']]);
  await shop.run(closeHandOvers, { ids: (await current()).map(({ id }) => id) });
  await shop.run(deliverPart, { orderId: first, lines: await shop.pieces(first), collected: 0 });
  await shop.run(handOverParcel, { orderId: late });
  expect((await listHandOvers(shop.db, 'live', PAGE)).rows.map(contents)).toEqual([
    ['T3 330000'],
    ['T1 330000', 'T2 330000'],
  ]);
  expect((await current()).map(contents)).toEqual([['T3 330000']]);
});

const REFUSED = { collected: 30_000, fee: 37_000 };

test.each([
  ['by a statement', (shop) => shop.statement({ ...REFUSED, outcome: 'returned' })],
  ['by a statement with no status', (shop) => shop.statement(REFUSED).then(() => shop.decide('refused'))],
  [
    'after its check-in',
    (shop, orderId) =>
      shop
        .run(checkInParcel, { orderId, hasFailed: true })
        .then(() => shop.statement({ ...REFUSED, outcome: 'returned' })),
  ],
  [
    'at the door, and then by a statement',
    (shop, orderId) => shop.run(refuseParcel, { orderId, fee: 30_000 }).then(() => shop.statement(REFUSED)),
  ],
  [
    'by hand',
    (shop, orderId) =>
      shop
        .run(refuseParcel, { orderId, fee: 30_000 })
        .then(() => shop.run(remitCod, { orderId, fee: 37_000, inCash: false })),
  ],
  [
    'after it was marked delivered',
    (shop, orderId) =>
      walk(shop, orderId, 'completed')
        .then(() => shop.statement({ ...REFUSED, outcome: 'returned' }))
        .then(() => shop.decide('refused')),
  ],
])(
  'a refusal with 30,000 paid and 37,000 charged is booked %s, and the shop owes 7,000',
  async (_name, book) => {
    const shop = await shirtShop();
    const orderId = await shop.send();
    await book(shop, orderId);
    const { shipments, order } = await shop.file(orderId);
    expect([
      shipments[0].cod.remitted,
      await balance(shop, orderId),
      order.totals.total - order.credited,
      await shop.carrier(),
    ]).toEqual([-7000, 0, 30_000, { owes: 0, fees: 37_000 }]);
    expect([await shop.awaited(), await shop.onHand()]).toEqual(order.checkedInAt ? [[], 10] : [['2'], 8]);
    if (!order.checkedInAt) await shop.run(checkInParcel, { orderId });
    expect([await shop.awaited(), await shop.onHand()]).toEqual([[], 10]);
  },
);

const KEPT_ONE = { collected: 180_000, fee: 25_000 };

test.each([
  ['by a statement', (shop) => shop.statement({ ...KEPT_ONE, outcome: 'partial' })],
  [
    'by a statement with no status',
    (shop, _orderId, lines) => shop.statement(KEPT_ONE).then(() => shop.decide('partial', { lines })),
  ],
  [
    'at the door',
    (shop, orderId, lines) => shop.run(deliverPart, { orderId, lines }).then(() => shop.statement(KEPT_ONE)),
  ],
  [
    'as a return on the way',
    (shop, orderId, lines) =>
      shop
        .run(refundOrder, { orderId, request: { type: 'lines', lines } })
        .then(() => shop.statement(KEPT_ONE)),
  ],
  [
    'after it was marked delivered',
    (shop, orderId) =>
      walk(shop, orderId, 'completed').then(() => shop.statement({ ...KEPT_ONE, outcome: 'partial' })),
  ],
])(
  'one shirt of two that is kept for 180,000 is settled %s, and the other is restocked at check-in',
  async (_name, book) => {
    const shop = await shirtShop();
    const orderId = await shop.send();
    await book(shop, orderId, await shop.pieces(orderId));
    expect([
      (await shop.file(orderId)).order.status,
      await balance(shop, orderId),
      await shop.carrier(),
      await listQuestions(shop.db, 'live'),
    ]).toEqual(['completed', 0, { owes: 0, fees: 25_000 }, []]);
    expect([await shop.awaited(), await shop.onHand()]).toEqual([['1'], 8]);
    await shop.run(checkInParcel, { orderId, hasFailed: true });
    expect([await shop.awaited(), await shop.onHand()]).toEqual([[], 9]);
  },
);

test('a parcel that comes back half empty before any news was delivered in part', async () => {
  const shop = await shirtShop();
  const orderId = await shop.send();
  await shop.run(checkInParcel, { orderId, hasFailed: true, kept: await shop.pieces(orderId) });
  expect([
    await shop.onHand(),
    await shop.statement({ ...KEPT_ONE, outcome: 'partial' }),
    await shop.carrier(),
  ]).toMatchObject([9, { matched: 1 }, { owes: 0 }]);
});

test('a return that a list shows with its label’s amount waits, and books no money', async () => {
  const shop = await shirtShop();
  const orderId = await shop.send();
  expect(await shop.statement({ collected: 330_000, fee: 20_000, outcome: 'returned' })).toMatchObject({
    collected: 0,
    questions: 1,
  });
  await shop.decide('returned');
  expect([(await shop.file(orderId)).order, await shop.carrier()]).toMatchObject([
    { status: 'failed', paid: 0 },
    { owes: 0, fees: 20_000 },
  ]);
});

test.each([
  [300_000, null, 0],
  [250_000, 'accept', 0],
  [250_000, 'carrierOwes', 50_000],
])('a lost parcel’s 300,000 is owed by the carrier, which pays %i (%s)', async (paid, decision, left) => {
  const shop = await shirtShop();
  const orderId = await shop.send();
  await shop.run(loseParcel, { orderId, compensation: 300_000 });
  expect([await shop.carrier(), await shop.awaited(), await shop.onHand()]).toEqual([
    { owes: 300_000, fees: 0 },
    [],
    8,
  ]);
  await shop.statement({ collected: paid });
  if (decision) await shop.decide(decision);
  const { order, shipments } = await shop.file(orderId);
  expect([
    order.paid,
    await balance(shop, orderId),
    codHeld(shipments[0]),
    shipments[0].cod.remitted,
  ]).toEqual([0, 0, left, paid]);
});

test('an exchange by post says on its label what to bring back, which is awaited until it is checked in', async () => {
  const shop = await shirtShop();
  const orderId = await shop.send();
  await walk(shop, orderId, 'completed');
  const goods = { type: 'lines', lines: await shop.pieces(orderId), byPost: true };
  const swap = await shop.prepare('T2', { exchange: { orderId, goods } }, [shop.shirt.line()]);
  expect(await shop.label(swap)).toMatchObject({
    instructions: expect.stringContaining('Bring back: 1 × Shirt'),
    collect: { value: '₫30,000' },
  });
  expect([await shop.awaited(), await shop.onHand()]).toEqual([['1'], 7]);
  await expect(
    shop.run(checkInParcel, { orderId, damaged: await shop.pieces(orderId, '2') }),
  ).rejects.toMatchObject(refusal('returnTooMany'));
  await shop.run(checkInParcel, { orderId, damaged: goods.lines });
  expect([await shop.awaited(), await shop.onHand()]).toEqual([[], 7]);
});

test('adjustments, charges and rows that do not add up each reach the carrier’s fees once', async () => {
  const shop = await shirtShop();
  await shop.send();
  await shop.statement({ collected: 330_000, fee: 25_000, statedNet: 300_000 });
  expect(await shop.carrier()).toEqual({ owes: 330_000, fees: 0 });
  await shop.decide('carrierOwes');
  expect(await shop.carrier()).toEqual({ owes: 5000, fees: 25_000 });
  const reweighed = { collected: 0, fee: 10_000, outcome: 'adjustment' };
  expect(await shop.statement(reweighed)).toMatchObject({ matched: 1, fees: 10_000 });
  expect((await shop.statement({ tracking: '', collected: 0, fee: 5500 }, reweighed)).waiting).toEqual([
    { row: 2, doubt: 'noParcel' },
    { row: 3, doubt: 'repeated' },
  ]);
  await shop.decide('charge');
  expect(await shop.carrier()).toEqual({ owes: 5000, fees: 40_500 });
});

test('a buyer can be erased once their parcel is settled, whatever batch and label it had', async () => {
  const shop = await shirtShop();
  const customerId = await shop.customer('Lan');
  const orderId = await shop.prepare('T1', { customerId });
  await shop.print(orderId);
  await shop.run(handOverParcel, { orderId });
  await shop.statement({ ...KEPT_ONE, outcome: 'partial' });
  await expect(settledSubjects(shop.db, [customerId], [])).rejects.toMatchObject(refusal('cannotErase'));
  await shop.run(checkInParcel, { orderId });
  expect(await settledSubjects(shop.db, [customerId], [])).toEqual([orderId]);
});

test('a cashier needs approval to write off damaged or lost goods, and none to check in sound ones', async () => {
  const shop = await shirtShop();
  const orderId = await shop.send();
  await shop.run(refuseParcel, { orderId });
  const owner = { actor: { type: 'admin', id: 'owner' } };
  for (const role of ['owner', 'cashier'])
    await shop.run(saveStaff, { id: role, name: role, role, pin: { salt: '', rounds: 1, hash: '' } }, owner);
  const cashier = { actor: { type: 'admin', id: 'cashier' } };
  const asks = refusal('needsApproval', { permission: 'stock' });
  await expect(
    shop.run(checkInParcel, { orderId, damaged: await shop.pieces(orderId) }, cashier),
  ).rejects.toMatchObject(asks);
  await expect(shop.run(loseParcel, { orderId }, cashier)).rejects.toMatchObject(asks);
  await shop.run(checkInParcel, { orderId }, cashier);
  expect(await shop.onHand()).toBe(10);
});
