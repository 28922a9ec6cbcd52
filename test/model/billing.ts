import {
  cancelDueInvoice,
  orderToDueInvoice,
  payDueInvoices,
  raiseDueInvoice,
} from '@renderer/books/commands/dueInvoices';
import {
  cancelSubscription,
  changePlan,
  editSubscription,
  pauseSubscription,
  resumeSubscription,
} from '@renderer/books/commands/subscriptions';
import { delivery } from '../support/books';
import { DAY, shopDay } from './paper';
import { notePayment, ringUp, tenderFor } from './trade';

export function billingActions(shop) {
  const { roll, pick, paper, plans, goods, rows, run, some } = shop;
  const inState = (...states) => some('subscriptions', ({ status }) => states.includes(status) || !roll(12));
  const unpaid = () => some('dueInvoices', ({ status }) => status === 'due');
  /** Tills that are apart cannot keep a limit between them, so plans and coupons are sold only while they are linked. */
  const someBasket = () => {
    const plan = some('products', ({ plan: terms }) => terms && shop.link.isUp);
    const product = plans.find(({ id }) => id === plan.id);
    const [seats, multiplier] = pick([
      [1, 1],
      [1, 1],
      [5, 1],
      [1, 3],
    ]);
    return {
      lines: [product.line(seats), ...(roll(3) ? [] : [pick(goods).line()])],
      multiplier,
      customerId: pick(shop.customers.slice(-3)),
      delivery: product.isSeeded ? delivery({ fee: 3000 }) : null,
      couponCode: roll(3) ? '' : (pick(shop.coupons.slice(-2))?.code ?? ''),
    };
  };
  const give = (due) => {
    const notes = paper.subscriptions.get(due.renewal?.subscriptionId);
    if (notes)
      notes.givenDays += (Date.parse(due.renewal.period.to) - Date.parse(due.renewal.period.from)) / DAY;
  };

  return {
    subscribe: () => ringUp(shop, someBasket()),
    raiseDue: () => run(raiseDueInvoice, { basket: someBasket() }),
    /** A customer tries the newest code on two bills, before paying either. */
    async raiseTwoDues() {
      const customerId = pick(shop.customers.slice(-3));
      for (const basket of [someBasket(), someBasket()])
        await run(raiseDueInvoice, {
          basket: { ...basket, customerId, couponCode: shop.coupons.at(-1)?.code ?? '' },
        }).catch((error) => {
          if (!error.code?.startsWith('coupon')) throw error;
        });
    },
    makeDue: () =>
      run(orderToDueInvoice, { orderId: some('orders', ({ status }) => status === 'pending').id }),
    async payDues() {
      const { customerId, id } = unpaid();
      const all = rows
        .all('dueInvoices')
        .filter((due) => due.status === 'due' && due.customerId === customerId);
      const tender = tenderFor(shop);
      const tenders = [
        tender.method === 'cash' ? tender : { ...tender, amount: 20_000, unverified: !roll(2) },
      ];
      const dueIds = roll(2) ? [id] : all.map((due) => due.id);
      notePayment(shop, tenders, (await run(payDueInvoices, { dueIds, tenders })).change);
    },
    async waive() {
      const due = unpaid();
      await run(cancelDueInvoice, { dueId: due.id });
      give(due);
    },
    pause: () => run(pauseSubscription, { subscriptionId: inState('active', 'trialing').id }),
    async resume() {
      const { id, pausedAt } = inState('paused');
      await run(resumeSubscription, { subscriptionId: id });
      if (shopDay(pausedAt) !== shopDay(shop.at()))
        paper.subscriptions.get(id).pausedDays += (paper.now - Date.parse(pausedAt)) / DAY;
    },
    async stop() {
      const { id } = inState('active', 'awaiting_renewal', 'paused');
      shop.step.isStopping = true;
      await run(cancelSubscription, {
        subscriptionId: id,
        when: pick(['now', 'periodEnd']),
        reason: 'Moving',
        refundsUnused: !roll(2),
        cancelsUnpaid: !roll(2),
      });
    },
    changePlan() {
      const { id } = some(
        'subscriptions',
        ({ status }) => shop.link.isUp && (status === 'active' || status === 'trialing'),
      );
      const { id: productId, variantId } = pick(plans);
      return run(changePlan, { subscriptionId: id, productId, variantId });
    },
    async reprice() {
      const { id } = some('subscriptions', ({ startedAt, endedAt }) => startedAt && !endedAt);
      const price = paper.subscriptions.get(id).price === 18_000 ? 44_000 : 18_000;
      await run(editSubscription, { subscriptionId: id, price: String(price / paper.scale) });
      shop.step.repriced = { id, price };
    },
  };
}
