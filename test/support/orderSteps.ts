import { moveOrder } from '@renderer/books/commands/orders';
import { refundOrder } from '@renderer/books/commands/payments';
import { editOrder } from '@renderer/books/commands/sales';
import { balanceOf } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';

export async function walk(shop, orderId, ...statuses) {
  for (const to of statuses) await shop.run(moveOrder, { orderId, to, reason: 'Because' });
}

export async function edit(shop, orderId, change, options?) {
  const file = await shop.file(orderId);
  const basket = basketOf(file);
  return shop.run(
    editOrder,
    { orderId, revision: file.order.revision, basket: { ...basket, ...change(basket) } },
    options,
  );
}

export const everything = async (shop, orderId, more = {}) => ({
  type: 'lines',
  lines: (await shop.file(orderId)).items.map(({ id, quantity }) => ({ id, quantity })),
  ...more,
});
export const byAmount = (shop, orderId, amount) =>
  shop.run(refundOrder, { orderId, request: { type: 'amount', amount } });
export const balance = async (shop, orderId) => balanceOf((await shop.file(orderId)).order);
