import { basketOf } from '@shared/orders/edit';
import { on, subscribe } from '@test/support/billing';
import { delivery, free, openVerifiedShop, refusal } from '@test/support/books';
import { percent } from '@test/support/money';
import { describe, expect, test } from 'vitest';
import { collectCod, remitCod } from './cod';
import { payDueInvoices } from './dueInvoices';
import { checkInParcel, handOver, issueInvoice, moveOrder } from './orders';
import { resolvePayment } from './payments';
import { saveShippingZone } from './rates';
import { editOrder } from './sales';
import { saveStaff } from './staff';
import { cancelSubscription } from './subscriptions';

/** A cashier is signed in. `approved` does some work with the manager's PIN, and returns what the manager was shown. */
async function atCashiersTill(before = async (_shop) => ({})) {
  const shop = await openVerifiedShop();
  const [cup, television] = [
    await shop.product('Cup', 50_000, { stock: 99 }),
    await shop.product('Television', 10_000_000, { stock: 9 }),
  ];
  const earlier = await before(shop);
  for (const role of ['owner', 'cashier']) {
    await shop.run(saveStaff, { id: role, name: role, role, pin: { salt: '', rounds: 1, hash: '' } });
    shop.books.state.setState({ actor: { type: 'admin', id: role, name: role } });
  }
  return {
    ...earlier,
    shop,
    cup,
    television,
    approved: async (work) => {
      let shown;
      shop.books.retryHandlers.approve = async (_permission, given) => (
        (shown = given),
        { id: 'owner', name: 'owner' }
      );
      const result = await work();
      delete shop.books.retryHandlers.approve;
      return { ...result, shown };
    },
    edit: async (orderId, change) => {
      const file = await shop.file(orderId);
      const basket = basketOf(file);
      return shop.run(editOrder, {
        orderId,
        revision: file.order.revision,
        basket: { ...basket, ...change(basket) },
      });
    },
    walk: async (orderId, ...statuses) => {
      for (const to of statuses) await shop.run(moveOrder, { orderId, to, reason: 'Because' });
    },
  };
}

const asks = (given) => refusal('needsApproval', given);

test('50% off a cup, once approved, does not cover a television, and is not asked for again', async () => {
  const { shop, cup, television, approved, edit } = await atCashiersTill();
  const { orderId, shown } = await approved(() =>
    shop.sell([cup.line()], { discount: percent(50), rest: 'later' }),
  );
  expect(shown).toEqual({ permission: 'discount', discount: 25_000 });
  await expect(edit(orderId, () => ({ lines: [television.line()] }))).rejects.toMatchObject(
    asks({ discount: 5_000_000 }),
  );
  await edit(orderId, () => ({ customerNote: 'Gift' }));
});

test('an approved price for one television does not cover five', async () => {
  const { shop, cup, television, approved, edit } = await atCashiersTill();
  const { orderId } = await approved(() =>
    shop.sell([television.line(1, { unitPrice: '9000000' })], { rest: 'later' }),
  );
  await expect(
    edit(orderId, ({ lines }) => ({ lines: [{ ...lines[0], quantity: '5' }] })),
  ).rejects.toMatchObject(asks({ permission: 'price', price: 4_000_000 }));
  await edit(orderId, ({ lines }) => ({ lines: [...lines, cup.line()] }));
});

test('a paid television edited down to a cup asks, as a refund does, and edited up does not', async () => {
  const { shop, cup, television, edit } = await atCashiersTill();
  const { orderId } = await shop.sell([television.line()], { channel: 'phone' });
  await expect(edit(orderId, () => ({ lines: [cup.line()] }))).rejects.toMatchObject(
    asks({ permission: 'refund', credit: 9_950_000 }),
  );
  await edit(orderId, ({ lines }) => ({ lines: [...lines, cup.line()] }));
});

test('an invoiced debt cannot be moved off its customer', async () => {
  const { shop, cup, edit, customerId } = await atCashiersTill(async (own) => ({
    customerId: await own.customer('Lan'),
  }));
  const { orderId } = await shop.sell([cup.line()], { channel: 'phone', customerId, rest: 'later' });
  await shop.run(issueInvoice, { orderId });
  await expect(edit(orderId, () => ({ customerId: null }))).rejects.toMatchObject(asks({ debt: 50_000 }));
});

test('cancelling the order of a renewal whose transfer never came asks, and the period is due again', async () => {
  const { shop, bill, dues, read, walk, approved } = await atCashiersTill((own) =>
    subscribe(200_000, {}, { shop: own }),
  );
  await bill('2027-02-01');
  const [{ id: orderId, renewal }] = await dues();
  await shop.run(
    payDueInvoices,
    { dueIds: [orderId], tenders: [{ method: 'bank_transfer', amount: 200_000, unverified: true }] },
    on('2027-02-01'),
  );
  await shop.run(resolvePayment, {
    orderId,
    chargeId: (await shop.file(orderId)).transactions[0].id,
    status: 'failed',
  });
  await expect(walk(orderId, 'cancelled')).rejects.toMatchObject(asks({ debt: 200_000 }));
  await approved(() => walk(orderId, 'cancelled'));
  expect([(await read()).status, (await dues()).filter(({ status }) => status === 'due')]).toMatchObject([
    'awaiting_renewal',
    [{ renewal, quote: { totals: { total: 200_000 } } }],
  ]);
});

test('failing a shipped on-account order asks, with its goods in hand or not', async () => {
  const { shop, cup, walk, customerId } = await atCashiersTill(async (own) => ({
    customerId: await own.customer('Lan'),
  }));
  const { orderId } = await shop.sell([cup.line()], { customerId, rest: 'account', delivery: delivery() });
  await walk(orderId, 'processing', 'shipping');
  await expect(walk(orderId, 'failed')).rejects.toMatchObject(asks({ credit: 50_000 }));
  await expect(shop.run(checkInParcel, { orderId, hasFailed: true })).rejects.toMatchObject(
    asks({ credit: 50_000 }),
  );
});

test('a refused COD parcel is scanned back in with no approval', async () => {
  const { shop, cup, walk } = await atCashiersTill();
  const { orderId } = await shop.sell([cup.line()], { rest: 'cod', delivery: delivery() });
  await walk(orderId, 'processing', 'shipping');
  await shop.run(checkInParcel, { orderId, hasFailed: true });
  expect(await cup.level()).toBe('99 on hand, 0 reserved');
});

test('100% off one line of a large basket asks, and 10% off a basket of odd prices does not', async () => {
  const { shop, cup, television } = await atCashiersTill();
  await expect(shop.sell([television.line(), cup.line(1, { discount: percent(100) })])).rejects.toMatchObject(
    asks({ discount: 50_000 }),
  );
  expect((await shop.sell([free(14), free(14), free(14), free(3)], { discount: percent(10) })).total).toBe(
    40,
  );
});

test('a whole COD collection booked as a fee asks, and the shipping that the customer paid does not', async () => {
  const { shop, cup, walk } = await atCashiersTill();
  const { orderId } = await shop.sell([cup.line()], { rest: 'cod', delivery: delivery({ fee: 20_000 }) });
  await walk(orderId, 'processing', 'shipping');
  await shop.run(collectCod, { orderId });
  await expect(shop.run(remitCod, { orderId, fee: 70_000, inCash: true })).rejects.toMatchObject(
    asks({ fee: 70_000 }),
  );
  await shop.run(remitCod, { orderId, fee: 20_000, inCash: true });
});

test('unpaid goods cannot be handed to nobody', async () => {
  const { shop, television, walk } = await atCashiersTill();
  const { orderId } = await shop.sell([television.line()], { rest: 'later' });
  await walk(orderId, 'confirmed');
  await expect(shop.run(handOver, { orderId })).rejects.toMatchObject(asks({ debt: 10_000_000 }));
});

describe('with a plan of goods and a shipping method', () => {
  const open = () =>
    atCashiersTill(async (shop) => {
      await shop.run(saveShippingZone, {
        id: 'z',
        name: 'All',
        provinces: [],
        methods: [{ id: 'post', name: 'Post', fee: 30_000 }],
      });
      const beans = await shop.product('Beans', 400_000, {
        plan: { interval: 'month', discount: percent(50) },
      });
      return { beans, customerId: await shop.customer('Lan') };
    });
  const freeShipping = delivery({ methodId: 'post', fee: 0 });

  test('free shipping counts towards the limit, and on a plan always asks', async () => {
    const { shop, cup, television, beans, customerId } = await open();
    await shop.sell([television.line()], { delivery: freeShipping });
    await expect(shop.sell([cup.line()], { delivery: freeShipping })).rejects.toMatchObject(
      asks({ shipping: 30_000 }),
    );
    await expect(shop.sell([beans.line()], { delivery: freeShipping, customerId })).rejects.toMatchObject(
      asks({ recurring: 30_000 }),
    );
  });

  test('the opening offer is for one box, and paid time is not ended without approval', async () => {
    const { shop, beans, customerId } = await open();
    await expect(shop.sell([beans.line(80)], { customerId })).rejects.toMatchObject(
      asks({ discount: 15_800_000 }),
    );
    const { subscriptionId } = (await shop.file((await shop.sell([beans.line()], { customerId })).orderId))
      .order;
    await expect(
      shop.run(cancelSubscription, { subscriptionId, when: 'now', reason: 'No' }),
    ).rejects.toMatchObject(asks({}));
    await shop.run(cancelSubscription, { subscriptionId, when: 'periodEnd', reason: 'No' });
  });
});
