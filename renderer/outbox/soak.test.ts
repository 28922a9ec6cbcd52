import { toMinor } from '@shared/money/money';
import { DAY, SECOND } from '@shared/online/timing';
import { free } from '@test/support/books';
import { add } from '@test/support/money';
import { openOnlineShop } from '@test/support/online';
import { expect, test } from 'vitest';
import { chargeCard } from '../books/commands/gateways';
import { lists } from '../books/db/indexes';

const LOT = 25;

/** 1,000 payments and refunds in all. Each gateway takes a currency that it has. */
test.each([
  { providers: ['stripe', 'momo'], currency: 'VND', unit: 1000, lots: 16, seed: 20_261_218 },
  { providers: ['paypal', 'stripe'], currency: 'USD', unit: 1, lots: 9, seed: 77 },
])(
  'under faults and restarts the books in $currency end equal to the gateways',
  { timeout: 400_000 },
  async ({ providers, currency, unit, lots, seed }) => {
    const shop = await openOnlineShop(providers, { currency });
    const customerId = await shop.customer('Lan');
    let state = seed;
    const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
    for (const provider of providers) await shop.at(provider).failAtRandom(seed, 0.15);

    const count = (table, list) => shop.db[table].where('index').startsWith(list).count();
    async function until(isSettled) {
      for (await shop.sync(); !(await isSettled()); await shop.later(20 * SECOND))
        if (below(4) === 0) await shop.reopen();
    }
    const sent = () => until(async () => (await count('jobs', lists.jobs('waiting'))) === 0);

    const expected = { paid: 0, refunded: 0, movements: 0 };
    for (let lot = 0; lot < lots; lot += 1) {
      const [card] = await shop.db.cards.toArray();
      const orders = [];
      for (let index = 0; index < LOT; index += 1) {
        const [provider, price] = [providers[below(2)], (20 + below(400)) * unit];
        const byCard = card && provider === 'stripe' && below(2) === 0;
        const orderId = byCard
          ? (await shop.sell([free(price)], { rest: 'later', customerId })).orderId
          : await shop.order(provider, price, { customerId, savesCard: !card });
        if (byCard) await shop.run(chargeCard, { subject: { type: 'order', id: orderId }, cardId: card.id });
        orders.push({ orderId, provider, byCard, total: toMinor(price, currency) });
      }
      await sent();
      for (const { orderId, provider, byCard } of orders)
        if (!byCard) await shop.at(provider).pay((await shop.latest(orderId)).vendorId);
      await until(async () => (await count('gatewayPayments', lists.watched)) === 0);

      const amounts = orders.slice(0, 15).map(({ total }) => 1000 + below(total - 1000));
      for (const [index, amount] of amounts.entries()) await shop.refund(orders[index].orderId, amount);
      await shop.sync();
      // Long enough for every idempotency key to be forgotten.
      await shop.wait(below(2) * 50 * DAY);
      await sent();
      expected.paid += add(orders.map(({ total }) => total));
      expected.refunded += add(amounts);
      expected.movements += orders.length + amounts.length;
    }

    expect([await shop.db.alerts.toArray(), await count('jobs', lists.jobs('failed'))]).toEqual([[], 0]);
    const transactions = await shop.db.transactions.toArray();
    const ours = transactions
      .filter(({ type }) => type === 'charge')
      .map(({ id, vendorChargeId, total }) => ({
        id: vendorChargeId,
        paid: total,
        refunded: add(transactions.filter(({ meta }) => meta.chargeId === id).map((refund) => refund.total)),
      }));
    const theirs = (await Promise.all(providers.map((provider) => shop.at(provider).ledger()))).flat();
    const byId = (a, b) => a.id.localeCompare(b.id);
    expect(ours.toSorted(byId)).toEqual(theirs.toSorted(byId));
    expect({
      paid: add(ours.map(({ paid }) => paid)),
      refunded: add(ours.map(({ refunded }) => refunded)),
      movements: transactions.length,
    }).toEqual(expected);

    const faults = await Promise.all(providers.map((provider) => shop.at(provider).faultCounts()));
    expect(Object.keys(Object.assign({}, ...faults))).toEqual(
      expect.arrayContaining(['loseReply', 'malformed', '429', '500']),
    );
  },
);
