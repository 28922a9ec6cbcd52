import { withUnit } from '../catalogue/units';
import { dec } from '../money/money';
import type { Item, Order } from '../orders/order';

const UNWEIGHED_GRAMS = 200;
const UNMEASURED_CM = 10;

type Side = 'lengthCm' | 'widthCm' | 'heightCm';

/** Carriers require a weight and a size, so goods that have none get small defaults. */
export function sizeOf(items: readonly Item[], weightGrams: number): Record<Side | 'weightGrams', number> {
  const longest = (side: Side): number =>
    Math.max(
      0,
      ...items.map(({ measures }) =>
        dec(measures?.[side] ?? 0)
          .ceil()
          .toNumber(),
      ),
    ) || UNMEASURED_CM;
  return {
    weightGrams: weightGrams || UNWEIGHED_GRAMS,
    lengthCm: longest('lengthCm'),
    widthCm: longest('widthCm'),
    heightCm: longest('heightCm'),
  };
}

export function goodsText(goods: readonly Pick<Item, 'name' | 'quantity' | 'unit'>[]): string {
  return goods.map((item) => `${withUnit(item.quantity, item)} x ${item.name}`).join('; ');
}

/** The courier's note, in Vietnamese: any goods to collect in an exchange, and the buyer's request. */
export function courierNote({ bringBack, customerNote }: Order): string {
  return [bringBack && `Đổi hàng, thu về: ${goodsText(bringBack.goods)}`, customerNote]
    .filter(Boolean)
    .join('. ');
}
