import { refundOrder } from '@renderer/books/commands/payments';
import { changePlan } from '@renderer/books/commands/subscriptions';
import { dueInvoicesOf, latestPlanOf } from '@renderer/books/queries/billing';
import { on, subscribe } from './billing';
import { openVerifiedShop } from './books';

const VAT = { id: 'vat', name: 'VAT', rates: [{ from: '2000-01-01', percent: '10' }] };
export const openUsd = (settings = {}) =>
  openVerifiedShop({ currency: 'USD', pricesIncludeTax: false, taxClasses: [VAT], ...settings });

/** A subscription from 1 January 2027, with the short ways that these cases need. */
export async function bought(price, plan = {}, more = {}) {
  const sale = await subscribe(price, plan, { ...more, shop: more.shop ?? (await openUsd()) });
  const { shop, subscriptionId } = sale;
  const latest = () => latestPlanOf(shop.db, subscriptionId);
  return {
    ...sale,
    latest,
    totals: async () =>
      (await dueInvoicesOf(shop.db, (await latest()).id)).flatMap(({ status, quote }) =>
        status === 'cancelled' ? [] : [quote.totals.total],
      ),
    change: async ({ id: productId, variantId }, day = '2027-01-01') =>
      shop.run(changePlan, { subscriptionId: (await latest()).id, productId, variantId }, on(day)),
  };
}

export const monthly = (shop, price, plan = {}, more = {}) =>
  shop.product(`Plan at ${price}`, price, { kind: 'service', plan: { interval: 'month', ...plan }, ...more });
export const refund = (shop, orderId, amount, day, stopsSubscription?) =>
  shop.run(refundOrder, { orderId, request: { type: 'amount', amount }, stopsSubscription }, on(day));
export const giveBack = async (shop, orderId, position, quantity, day, stopsSubscription?) => {
  const lines = [{ id: (await shop.file(orderId)).items[position].id, quantity: String(quantity) }];
  return shop.run(refundOrder, { orderId, request: { type: 'lines', lines }, stopsSubscription }, on(day));
};
