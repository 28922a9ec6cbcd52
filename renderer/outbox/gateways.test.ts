import { DAY, MINUTE, SECOND } from '@shared/online/timing';
import { addHours } from '@shared/time/days';
import { cash, free, refusal } from '@test/support/books';
import { add } from '@test/support/money';
import { openOnlineShop } from '@test/support/online';
import { describe, expect, test } from 'vitest';
import { cancelJob } from '../books/commands/cancelJob';
import { cancelExpiredOrders } from '../books/commands/expiry';
import { chargeCard, closeLink, requestLink } from '../books/commands/gateways';
import { moveOrder } from '../books/commands/orders';
import { moveRefund, takePayment } from '../books/commands/payments';
import { editOrder } from '../books/commands/sales';

// 250,000 minor units in each: đồng, or cents where the gateway has no đồng.
const CASES = [
  { provider: 'stripe', currency: 'VND', price: 250_000, refundPath: 'POST /v1/refunds' },
  { provider: 'momo', currency: 'VND', price: 250_000, refundPath: 'POST /refund' },
  { provider: 'paypal', currency: 'USD', price: 2500, refundPath: '/refund' },
];
const SETTLED = { paid: 250_000, refunded: 0, pending: 0, balance: 0 };

async function linked({ provider, currency, price }, more = {}, shop?) {
  shop ??= await openOnlineShop([provider], { currency });
  const orderId = await shop.order(provider, price, more);
  await shop.sync();
  const { vendorId } = await shop.latest(orderId);
  return { shop, orderId, vendorId, gateway: shop.at(provider) };
}

async function paid(terms, more = {}, shop?) {
  const sale = await linked(terms, more, shop);
  await sale.gateway.pay(sale.vendorId);
  await sale.shop.later();
  return sale;
}

/** Spoils the call that sends a refund. At MoMo the lookup before it has a path that begins alike. */
async function spoilRefund(gateway, { provider, refundPath }, fault) {
  if (provider === 'momo') await gateway.replyNext({ resultCode: 42 }, refundPath);
  await gateway.failNext(fault, refundPath);
}

describe.each(CASES)('$provider', (terms) => {
  test('an order is paid only when the gateway says so, and once', async () => {
    const { shop, orderId, vendorId, gateway } = await linked(terms);
    await shop.later(MINUTE);
    expect((await shop.figures(orderId)).paid).toBe(0);

    await gateway.pay(vendorId);
    await gateway.failNext('loseReply', terms.provider === 'paypal' ? '/capture' : '');
    await shop.later(MINUTE);
    await shop.reopen();
    await shop.later(3 * DAY);
    await shop.later();
    expect(await shop.figures(orderId)).toEqual(SETTLED);
    expect(await gateway.ledger()).toMatchObject([{ paid: 250_000 }]);
    expect((await shop.file(orderId)).order).toMatchObject({ status: 'confirmed', invoice: { sequence: 1 } });
  });

  test.each(['loseReply', 'malformed', 429, 500])(
    'a refund that meets %s is sent once, also 50 days later',
    async (fault) => {
      const { shop, orderId, gateway } = await paid(terms);
      await spoilRefund(gateway, terms, fault);
      await shop.refund(orderId, 50_000);
      await shop.sync();
      await shop.reopen();
      await shop.later(50 * DAY);
      expect(await gateway.ledger()).toMatchObject([{ refunded: 50_000 }]);
      expect(await shop.figures(orderId)).toEqual({ ...SETTLED, refunded: 50_000 });
    },
  );

  test('refunds asked for offline count against the ceiling, and only the gateway completes them', async () => {
    const { shop, orderId, gateway } = await paid(terms);
    await shop.refund(orderId, 200_000);
    await expect(shop.refund(orderId, 60_000)).rejects.toMatchObject(
      refusal('refundTooLarge', { amount: 50_000 }),
    );
    const [{ id: refundId }] = (await shop.file(orderId)).refunds;
    await expect(shop.run(moveRefund, { orderId, refundId, status: 'completed' })).rejects.toMatchObject(
      refusal('gatewayRefund'),
    );
    await shop.refund(orderId, 50_000);
    await shop.sync();
    expect(await gateway.ledger()).toMatchObject([{ refunded: 250_000 }]);
    expect((await shop.file(orderId)).order.paymentStatus).toBe('refunded');
  });

  test.each([
    // Stripe's SDK resends after a lost reply by itself, which would leave no job to call off.
    [terms.provider === 'stripe' ? 'malformed' : 'loseReply', 50_000, 0],
    [429, 0, -50_000],
  ])('calling off a refund after %s follows what the gateway did', async (fault, refunded, balance) => {
    const { shop, orderId, gateway } = await paid(terms);
    await spoilRefund(gateway, terms, fault);
    await shop.refund(orderId, 50_000);
    await shop.sync();
    const job = (await shop.db.jobs.toArray()).at(-1);
    expect(job).toMatchObject({ state: 'waiting', task: { kind: 'refund' } });
    await shop.run(cancelJob, { jobId: job.id });
    await shop.later();
    expect(await gateway.ledger()).toMatchObject([{ refunded }]);
    expect(await shop.figures(orderId)).toEqual({ ...SETTLED, refunded, balance });
  });

  test('cash is taken while the link is open, and the link is paid too', async () => {
    const { shop, orderId, vendorId, gateway } = await linked(terms);
    await shop.run(takePayment, { orderId, tenders: [cash()] });
    await gateway.pay(vendorId);
    await shop.later();
    // PayPal takes nothing until we capture, and we no longer do.
    const extra = terms.provider === 'paypal' ? 0 : 250_000;
    expect(await shop.figures(orderId)).toMatchObject({ paid: 250_000 + extra, balance: 0 - extra });
    expect(add((await gateway.ledger()).map((row) => row.paid))).toBe(extra);
    expect(await shop.alerts()).toEqual(extra > 0 ? ['overpaid'] : []);
  });

  test('wrong keys fail the job without showing them, and no secret is handed back or journaled', async () => {
    const shop = await openOnlineShop([], { currency: terms.currency });
    const secret = 'sk_test_wrong-secret';
    await shop.connect(terms.provider, { secretKey: secret, clientSecret: secret, accessKey: secret });
    await shop.order(terms.provider, terms.price);
    await shop.sync();
    expect(await shop.db.jobs.toArray()).toMatchObject([
      { state: 'failed', failure: { code: 'unauthorised' } },
    ]);
    expect(
      JSON.stringify([await shop.dump(), await shop.books.host('listConnections', { book: 'shop' })]),
    ).not.toContain('wrong-secret');
  });
});

describe('Stripe', () => {
  const [stripe] = CASES;

  async function withCard() {
    const shop = await openOnlineShop(['stripe']);
    const customerId = await shop.customer('Lan');
    await shop.run(requestLink, { subject: { type: 'customer', id: customerId }, provider: 'stripe' });
    await shop.sync();
    await shop.at('stripe').pay((await shop.latest(customerId)).vendorId);
    await shop.later();
    const [{ id: cardId }] = await shop.db.cards.toArray();
    const { orderId } = await shop.sell([free(250_000)], { rest: 'later', customerId });
    await shop.run(chargeCard, { subject: { type: 'order', id: orderId }, cardId });
    return { shop, orderId, gateway: shop.at('stripe') };
  }

  test.each([
    ['malformed', 3 * DAY],
    ['lateTimeout', 3 * DAY],
    [500, MINUTE],
  ])('a charge on a saved card that meets %s is made once', async (fault, delay) => {
    const { shop, orderId, gateway } = await withCard();
    await gateway.failNext(fault, 'POST /v1/payment_intents');
    await shop.sync();
    expect((await shop.figures(orderId)).paid).toBe(0);
    await shop.later(delay);
    expect(await gateway.ledger()).toMatchObject([{ paid: 250_000 }]);
    expect((await shop.file(orderId)).transactions).toMatchObject([
      { total: 250_000, cardBrand: 'visa', cardLast4: '4242' },
    ]);
  });

  test.each([
    ['succeeded', 'done', 250_000],
    ['requires_payment_method', 'declined', 0],
  ])('a finished session that awaits a voucher stays open until it has %s', async (status, state, sum) => {
    const { shop, orderId, vendorId, gateway } = await linked(CASES[0]);
    await gateway.promise(vendorId);
    await shop.later(2 * DAY);
    expect((await shop.latest(orderId)).state).toBe('open');
    await gateway.setIntentStatus(vendorId, status);
    await shop.later();
    expect([(await shop.latest(orderId)).state, (await shop.figures(orderId)).paid]).toEqual([state, sum]);
  });

  test('a declined card leaves the order unpaid, and staff are told', async () => {
    const { shop, orderId, gateway } = await withCard();
    await gateway.set({ declines: true });
    await shop.sync();
    expect((await shop.file(orderId)).order).toMatchObject({ paid: 0, paymentStatus: 'failed' });
    expect(await shop.alerts()).toEqual(['declined']);
  });

  test('a refund of 50,000 đ says 50000, and when it fails a week later the customer is owed again', async () => {
    const { shop, orderId, gateway } = await paid(stripe);
    await shop.refund(orderId, 50_000);
    await shop.sync();
    const [refund] = await gateway.refunds();
    expect(refund).toMatchObject({ amount: 50_000, currency: 'vnd' });

    await gateway.setStatus(refund.id, 'failed');
    await shop.later(7 * DAY);
    await shop.later();
    expect(await shop.figures(orderId)).toEqual({ ...SETTLED, balance: -50_000 });
    expect(await shop.alerts()).toEqual(['refundFailed']);
    await shop.refund(orderId, 50_000, 'payBack');
    await shop.sync();
    expect(await shop.figures(orderId)).toEqual({ ...SETTLED, refunded: 50_000 });
  });

  test('a payment, a dashboard refund and a lost dispute are all found after 200 days offline', async () => {
    const first = await paid(stripe);
    const { shop, gateway, orderId, vendorId } = await linked(stripe, {}, first.shop);
    await gateway.pay(vendorId);
    const [disputed, refunded] = await gateway.ledger();
    await gateway.refundInDashboard(refunded.id, 40_000);
    await gateway.setStatus(await gateway.dispute(disputed.id), 'lost');
    await shop.later(200 * DAY);
    await shop.later();
    await shop.later();
    expect(await shop.figures(orderId)).toEqual({ ...SETTLED, refunded: 40_000 });
    expect(await shop.figures(first.orderId)).toEqual({ ...SETTLED, refunded: 250_000 });
    expect((await shop.file(orderId)).documents.map(({ kind }) => kind)).toEqual(['invoice', 'creditNote']);
    expect(await shop.alerts()).toEqual(['disputeLost', 'outsideRefund']);
  });

  test.each([
    [{ livemode: true }, 'wrongMode', 0],
    [{ currency: 'usd' }, 'wrongCurrency', 0],
    [{ amount: 200_000 }, 'wrongAmount', 200_000],
  ])('a payment with %j does not settle the order', async (changes, alert, amount) => {
    const { shop, orderId, vendorId, gateway } = await linked(stripe);
    await gateway.pay(vendorId, changes);
    await shop.later();
    expect(await shop.figures(orderId)).toMatchObject({ paid: amount, balance: 250_000 - amount });
    expect(await shop.alerts()).toEqual([alert]);
  });

  test.each([
    ['cancelling', (shop, orderId) => shop.run(moveOrder, { orderId, to: 'cancelled', reason: 'x' })],
    [
      'repricing',
      (shop, orderId) => shop.run(editOrder, { orderId, revision: 1, basket: { lines: [free(99_000)] } }),
    ],
  ])('%s an order closes its link', async (_name, change) => {
    const { shop, orderId, vendorId, gateway } = await linked(stripe);
    await change(shop, orderId);
    await shop.sync();
    expect(await gateway.pay(vendorId)).toBe(false);
    expect((await shop.latest(orderId)).state).toBe('closed');
  });

  test('an order whose link may be paid does not lapse, and an unpaid link costs few reads', async () => {
    const { shop, gateway } = await linked(stripe);
    expect(await cancelExpiredOrders(shop.books, addHours(shop.now(), 100))).toBe(0);
    for (let minutes = 0; minutes < 25 * 60; minutes += 10) await shop.later(10 * MINUTE);
    const reads = (await gateway.requests()).filter((path) => path.includes('/sessions/'));
    expect(reads.length).toBeGreaterThan(24);
    expect(reads.length).toBeLessThan(80);
    expect(await cancelExpiredOrders(shop.books, addHours(shop.now(), 100))).toBe(1);
  });

  test('keys for testing never serve a live order', async () => {
    const shop = await openOnlineShop(['stripe'], { mode: 'live' });
    await expect(shop.connect('stripe', {}, 'live')).rejects.toThrow('wrongKeyMode');
    await shop.order('stripe', 250_000);
    await shop.sync();
    expect(await shop.db.jobs.toArray()).toMatchObject([
      { state: 'failed', failure: { code: 'notConnected' } },
    ]);
    expect(await shop.at('stripe').sessions()).toEqual([]);
  });
});

test('PayPal is refused for đồng, and a pending refund of its own is followed until it fails', async () => {
  const dong = await openOnlineShop([]);
  await expect(dong.order('paypal', 250_000)).rejects.toMatchObject(refusal('gatewayCurrency'));

  const { shop, orderId, gateway } = await paid(CASES[2]);
  await gateway.set({ refundStatus: 'PENDING' });
  await shop.refund(orderId, 50_000);
  await shop.sync();
  expect((await shop.figures(orderId)).pending).toBe(50_000);
  await gateway.setStatus((await shop.file(orderId)).refunds[0].vendorRefundId, 'FAILED');
  await shop.later(7 * DAY);
  expect(await shop.figures(orderId)).toEqual({ ...SETTLED, balance: -50_000 });
  expect(await shop.alerts()).toEqual(['refundFailed']);
});

test('a stuck job holds up its own order and no other', async () => {
  const shop = await openOnlineShop(['momo']);
  await shop.at('momo').failNext(500);
  const stuck = await shop.order('momo', 50_000);
  await shop.sync();
  await shop.run(closeLink, { subjectId: stuck });
  await shop.order('momo', 60_000);
  await shop.sync();
  expect(await shop.jobs()).toEqual(['link waiting', 'closeLink waiting', 'link done']);
  await shop.later();
  expect(await shop.jobs()).toEqual(['link done', 'closeLink done', 'link done']);
  expect((await shop.latest(stuck)).url).toBe('');
});

test('a provider that asks for a pause gets it', async () => {
  const shop = await openOnlineShop(['momo']);
  await shop.at('momo').failNext(429);
  await shop.order('momo', 50_000);
  await shop.sync();
  await shop.order('momo', 60_000);
  await shop.sync();
  expect(await shop.at('momo').requests()).toHaveLength(1);
  await shop.later(5 * SECOND);
  expect(await shop.jobs()).toEqual(['link done', 'link done']);
});

test('MoMo’s own QR code is kept, and a refund goes out once whatever its query calls an unknown id', async () => {
  const { shop, orderId, vendorId, gateway } = await paid(CASES[1]);
  expect((await shop.latest(orderId)).qrCode).toBe(`momo://app?action=payWithApp&sid=${vendorId}`);
  await gateway.set({ unknownRefundCode: 99 });
  await shop.refund(orderId, 50_000);
  await shop.later();
  expect(await shop.figures(orderId)).toMatchObject({ refunded: 50_000, pending: 0 });
  expect(await gateway.ledger()).toMatchObject([{ refunded: 50_000 }]);
});
