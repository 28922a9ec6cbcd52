import { payDueInvoices } from '@renderer/books/commands/dueInvoices';
import { runBilling } from '@renderer/books/commands/renewals';
import { dueInvoicesOf, unpaidBy } from '@renderer/books/queries/billing';
import { cash, openShop } from './books';

export const START = '2027-01-01T03:00:00.000Z';
export const on = (day) => ({ at: `${day}T03:00:00.000Z` });

export async function subscribe(price, plan = {}, { shop, oneOff = [], product = {}, ...basket } = {}) {
  shop ??= await openShop({ currency: 'USD' });
  const customerId = basket.customerId ?? (await shop.customer('Lan', { email: 'lan@example.test' }));
  const goods = await shop.product('Plan', price, {
    kind: 'service',
    plan: { interval: 'month', ...plan },
    ...product,
  });
  const { orderId, total } = await shop.sell(
    [...oneOff, goods.line()],
    { customerId, ...basket },
    { at: START },
  );
  const { subscriptionId } = (await shop.file(orderId)).order;
  const dues = () => dueInvoicesOf(shop.db, subscriptionId);
  return {
    shop,
    customerId,
    orderId,
    total,
    subscriptionId,
    dues,
    read: (id = subscriptionId) => shop.db.subscriptions.get(id),
    act: (command, input, day) => shop.run(command, { subscriptionId, ...input }, on(day)),
    bill: (day) => runBilling(shop.books, on(day).at),
    payAll: async (day) =>
      shop.run(
        payDueInvoices,
        {
          dueIds: (await unpaidBy(shop.db, customerId, (await shop.db.shop.get('shop')).mode)).map(
            ({ id }) => id,
          ),
          tenders: [cash()],
        },
        on(day),
      ),
  };
}
