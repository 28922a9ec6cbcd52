import { dec } from '../money/money';
import { returnableOf } from '../refunds/credit';
import { Refusal, found } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Moment } from '../shop/moment';
import { recount } from './balance';
import { record } from './history';
import {
  type Item,
  type OrderFile,
  type Sold,
  type Pieces,
  isWholeParcelOut,
  quantityIn,
  withOrder,
} from './order';

/** The goods that a check-in would find, each with the quantity that is awaited. */
export function goodsComingBack({ order, items }: Sold, isWhole = isWholeParcelOut(order)): Item[] {
  return items.flatMap((item) => {
    const quantity = quantityIn(order.comingBack, item.id).plus(isWhole ? returnableOf(item) : 0);
    return item.kind === 'physical' && quantity.gt(0) ? [{ ...item, quantity: quantity.toFixed() }] : [];
  });
}

/** Refuses quantities that are not a part of these goods. */
export function requireAmong(goods: readonly Item[], part: readonly Pieces[]): void {
  for (const { id, quantity } of part.filter((line) => dec(line.quantity).gt(0))) {
    const item = found(goods.find((other) => other.id === id));
    const name = goodsName(item);
    if (dec(quantity).gt(item.quantity))
      throw new Refusal('returnTooMany', { name, quantity: item.quantity });
    if (item.unit === 'piece' && dec(item.quantity).isInteger() && !dec(quantity).isInteger())
      throw new Refusal('quantityNotWhole', { name, quantity });
  }
}

/** Goods returned by post go back into stock only at check-in. Damaged goods are not restocked. */
export function checkIn(file: OrderFile, damaged: readonly Pieces[], moment: Moment): OrderFile {
  const { order } = file;
  const isWhole = isWholeParcelOut(order);
  if (!isWhole && order.comingBack.length === 0) throw new Refusal('noParcelToCheckIn');
  const goods = goodsComingBack(file);
  requireAmong(goods, damaged);
  const items = file.items.map((item) => {
    const back = quantityIn(order.comingBack, item.id).plus(isWhole ? returnableOf(item) : 0);
    if (back.isZero()) return item;
    return {
      ...item,
      returned: isWhole ? item.quantity : item.returned,
      restocked: back.minus(quantityIn(damaged, item.id)).plus(item.restocked).toFixed(),
    };
  });
  const checked = withOrder(
    { ...file, items },
    { comingBack: [], ...(isWhole && { checkedInAt: moment.at }) },
  );
  const noted = goods
    .filter(({ id }) => quantityIn(damaged, id).gt(0))
    .reduce(
      (next, item) =>
        record(
          next,
          {
            action: 'goods_damaged',
            goods: goodsName(item),
            quantity: quantityIn(damaged, item.id).toFixed(),
          },
          moment,
        ),
      record(checked, { action: 'parcel_checked_in' }, moment),
    );
  return recount(noted, moment);
}
