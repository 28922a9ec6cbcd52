import { dec } from '../money/money';
import { type BringBack, type OrderFile, quantityIn, withOrder } from '../orders/order';
import { goodsName } from '../selling/goods';
import { isAdjustment } from './credit';
import type { Return } from './request';

/** Takes goods off an order. They go back on the shelf, are written off, or are awaited by post. */
export function returnGoods(
  file: OrderFile,
  { lines, restock, byPost }: Pick<Return, 'lines' | 'restock' | 'byPost'>,
): OrderFile {
  const hasLeft = file.order.shippedAt !== null;
  const isAwaited = byPost && hasLeft;
  // Goods that never left are on the shelf whatever was ticked.
  const shelved = !hasLeft || (restock && !isAwaited);
  const items = file.items.map((item) => {
    const quantity = lines.find(({ id }) => id === item.id)?.quantity;
    if (quantity === undefined || isAdjustment(item)) return item;
    const add = (to: string): string => dec(to).plus(quantity).toFixed();
    return {
      ...item,
      returned: add(item.returned),
      restocked: shelved ? add(item.restocked) : item.restocked,
    };
  });
  if (!isAwaited) return { ...file, items };
  const comingBack = items.flatMap(({ id, kind }) => {
    const quantity = quantityIn(file.order.comingBack, id).plus(quantityIn(lines, id));
    return kind === 'physical' && quantity.gt(0) ? [{ id, quantity: quantity.toFixed() }] : [];
  });
  return withOrder({ ...file, items }, { comingBack });
}

/** The goods that an exchange's courier must collect. Null when the returned goods are not with the buyer. */
export function bringBackFrom({ order, items }: OrderFile, { lines, byPost }: Return): BringBack | null {
  const goods = items
    .filter(({ id, kind }) => kind === 'physical' && quantityIn(lines, id).gt(0))
    .map((item) => ({
      name: goodsName(item),
      unit: item.unit,
      ...(item.unitName && { unitName: item.unitName }),
      quantity: quantityIn(lines, item.id).toFixed(),
    }));
  return byPost && order.shippedAt !== null && goods.length > 0
    ? { orderId: order.id, orderNumber: order.number, goods }
    : null;
}
