import { type Minor, dec, round, sumBy } from '../money/money';
import type { Delivery } from '../orders/order';
import type { Goods } from '../selling/goods';

export function classCharges(goods: readonly Goods[]): Minor {
  return sumBy(goods, (line) =>
    round(dec(line.shippingCharge).times(line.unit === 'kg' ? 1 : line.quantity)),
  );
}

/** The typed fee if there is one. Otherwise the method's fee, unless delivery is free, plus the class charges. */
export function shippingCharge({ fee, method }: Delivery, goods: readonly Goods[], spend: Minor): Minor {
  if (fee !== null) return fee;
  const isFree = !method || (method.freeFrom !== null && spend >= method.freeFrom);
  return (isFree ? 0 : method.fee) + classCharges(goods);
}
