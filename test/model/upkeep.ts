import { makeCustomerLink, revokeCustomerLinks } from '@renderer/books/commands/customerLinks';
import { saveCustomer } from '@renderer/books/commands/customers';
import { eraseCustomer } from '@renderer/books/commands/erasure';
import { cancelExpiredOrders } from '@renderer/books/commands/expiry';
import { forgetNickname, teachNickname } from '@renderer/books/commands/nicknames';
import { saveBillingAddress } from '@renderer/books/commands/orders';
import { saveCoupon, saveTaxClass } from '@renderer/books/commands/rates';
import { runBilling } from '@renderer/books/commands/renewals';
import { markReviewed } from '@renderer/books/commands/reviews';
import { closeShift, moveCash, openShift } from '@renderer/books/commands/shifts';
import { enterStock } from '@renderer/books/commands/stock';
import { refreshOpenOrders } from '@renderer/books/commands/upkeep';
import { writeCheckpoint } from '@renderer/books/db/checkpoint';
import { API_ACTOR } from '@shared/staff/staff';
import { expect } from 'vitest';
import { percent } from '../support/money';
import { DAY, bump, shopDay } from './paper';

export function upkeepActions(shop) {
  const { roll, pick, paper, rows, run, link } = shop;
  const stocked = () => pick(Object.keys(paper.shelf));
  const enter = (variantId, kind, quantity) =>
    run(enterStock, { variantId, kind, quantity: String(quantity), reason: 'Why' });
  const whileLinked = () => shop.some('shop', () => link.isUp);

  return {
    async customerLink() {
      const customerId = shop.some('customers').id;
      await shop.run(makeCustomerLink, {
        customerId,
        token: shop.rows.entries.toString(16).padStart(32, '0'),
      });
      if (shop.roll(2)) await shop.run(revokeCustomerLinks, { customerId });
    },
    billingAddress: () =>
      shop.run(saveBillingAddress, {
        orderId: shop.some('orders', ({ status }) => status === 'confirmed').id,
        billingAddress: { street: `${shop.roll(9)} Hàm Long`, country: 'VN' },
      }),
    async daysPass() {
      paper.now += pick([1, 2, 4, 16, 31]) * DAY;
      shop.step.who = 'nobody';
      for (const till of [shop.a, shop.b, shop.a, shop.b]) {
        if (link.isUp) await till.sync();
        await refreshOpenOrders(till.books, shop.at());
        await runBilling(till.books, shop.at());
        await cancelExpiredOrders(till.books, shop.at());
      }
      const unbilled = rows
        .all('subscriptions')
        .filter(({ status, renewsAt }) => status !== 'paused' && renewsAt && renewsAt <= shop.at());
      if (link.isUp) expect(unbilled, 'every period that has begun is billed').toEqual([]);
    },
    async connection() {
      link.isUp = !link.isUp || roll(2) === 0;
    },
    async receive() {
      const [variantId, quantity] = [stocked(), pick([20, -3])];
      await enter(variantId, quantity > 0 ? 'receive' : 'adjust', quantity);
      paper.shelf[variantId] += quantity;
    },
    async goMissing() {
      const variantId = stocked();
      paper.shelf[variantId] -= 2;
      bump(paper.missing, variantId, 2);
    },
    async count() {
      const variantId = stocked();
      await enter(variantId, 'count', paper.shelf[variantId]);
      paper.missing[variantId] = 0;
      paper.counted.delete(variantId);
    },
    async moveCash() {
      const [direction, amount] = [pick(['paidIn', 'paidOut']), 5000];
      await run(moveCash, { direction, amount, reason: 'Ice' });
      bump(paper.holds, shop.step.till.id, direction === 'paidIn' ? amount : -amount);
    },
    async changeShift() {
      const drawer = shop.step.till.id;
      const cash = paper.holds[drawer] ?? 0;
      const counted = Math.max(0, cash - pick([0, 0, 500]));
      const { shiftId } = await run(closeShift, { counted });
      bump(paper.slips, 'cashDifference', cash - counted);
      expect(rows.get('shifts', shiftId).closing.report.expectedCash).toBe(cash);
      await run(openShift, { float: 20_000 });
      paper.holds[drawer] = 20_000;
    },
    async changeRate() {
      whileLinked();
      const from = shopDay(new Date(paper.now + 2 * DAY).toISOString());
      const rates = [
        ...paper.rates.filter((rate) => rate.from < from),
        { from, percent: pick(['5', '8', '10']) },
      ];
      await run(saveTaxClass, { id: 'vat', name: 'VAT', rates });
      paper.rates = rates;
      await shop.sync();
    },
    async newCoupon() {
      whileLinked();
      const code = `C${rows.entries}`;
      const coupon = {
        id: code,
        code,
        discount: percent(20),
        ...pick([{ usageLimit: 1 }, { usageLimit: 3, limitPerCustomer: 1 }]),
      };
      await run(saveCoupon, coupon);
      shop.coupons.push(coupon);
    },
    async newCustomer() {
      const id = `c${shop.customers.length + shop.erased.size}`;
      await run(saveCustomer, { id, name: id });
      shop.customers.push(id);
    },
    async erase() {
      shop.some('shop', () => link.isUp && shop.customers.length > 3);
      await shop.sync();
      const id = pick(shop.customers.slice(-2));
      await eraseCustomer(shop.step.till.books, id, {
        at: shop.at(),
        actor: { type: 'admin', id: API_ACTOR },
      });
      shop.customers.splice(shop.customers.indexOf(id), 1);
      shop.erased.add(id);
      await shop.sync();
      for (const { db } of [shop.a, shop.b])
        for (const { customer } of await db.orders.toArray())
          expect(customer.name === '—').toBe(shop.erased.has(customer.id));
    },
    checkpoint: () => writeCheckpoint(shop.step.till.books),
    async nickname() {
      const [nickname, productId] = [pick(['đầm hoa', 'Dam Hoa']), pick(shop.goods).id];
      const isForgotten = roll(3) === 0;
      await (isForgotten
        ? run(forgetNickname, { id: 'damhoa' })
        : run(teachNickname, { nickname, productId }));
      expect(await shop.step.till.db.nicknames.toArray()).toMatchObject(
        isForgotten ? [] : [{ nickname, productId }],
      );
    },
    review: () => run(markReviewed, { keys: [`emptyParcel|${rows.entries}`] }),
  };
}
