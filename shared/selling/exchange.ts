import type { Product } from '../catalogue/product';
import { type Minor, dec, round, toMinor } from '../money/money';
import type { OrderFile } from '../orders/order';
import { type Coupon, couponCovers } from '../pricing/coupon';
import { quoted } from '../pricing/price';
import { returnableOf } from '../refunds/credit';
import type { Return } from '../refunds/request';
import type { Goods } from './goods';

/** The discount that a customer had on goods being exchanged, which carries over to the replacement goods. */
export interface Saving {
  productId: string | null;
  name: string;
  /** What the returned goods would cost today. */
  worth: Minor;
  /** How much less than `worth` the customer paid. */
  amount: Minor;
  /** The part of `amount` that came from order-wide discounts, which can carry over to other products. */
  ofOrder: Minor;
  ofCoupon: Minor;
  coupon: Coupon | null;
}

export function savingsOn(
  { order, items }: Pick<OrderFile, 'order' | 'items'>,
  { lines }: Pick<Return, 'lines'>,
  products: readonly Product[],
): Saving[] {
  return lines.flatMap(({ id, quantity }) => {
    const item = items.find((candidate) => candidate.id === id);
    if (!item || item.plan || item.period || returnableOf(item) === '0') return [];
    const { productId, name, amounts, credited, surcharge } = item;
    const variant = products.flatMap(({ variants }) => variants).find((other) => other.id === item.variantId);
    const listed = variant && !variant.asksPrice ? variant.price : item.unitPrice;
    const worth = toMinor(dec(listed).times(quantity), order.currency);
    const share = (amount: Minor, of = item.quantity): Minor => round(dec(amount).times(quantity).div(of));
    const charged = quoted(amounts, order.pricesIncludeTax) - quoted(credited, order.pricesIncludeTax);
    const amount = Math.min(worth, worth - share(charged, returnableOf(item)) + share(surcharge));
    const wide = { ofOrder: share(amounts.manualDiscount), ofCoupon: share(amounts.couponDiscount) };
    return amount > 0 ? [{ productId, name, worth, amount, ...wide, coupon: order.coupon }] : [];
  });
}

/**
 * Discounts the new goods of an exchange by the same share as the returned ones, up to the same amount. Another size
 * or colour of a product keeps its whole saving, and comes first. Another product keeps only the order-wide discounts.
 */
export function withSavings<Line extends Goods>(
  lines: readonly Line[],
  savings: readonly Saving[],
  currency: string,
): Line[] {
  const taken = lines.map((line) => ({
    line,
    discount: 0,
    uncovered:
      line.discount || line.plan
        ? 0
        : toMinor(dec(line.priceList?.regularPrice ?? line.unitPrice).times(line.quantity), currency),
  }));
  const unspent = savings.map((saving) => ({ saving, left: saving.worth }));
  for (const wantsSame of [true, false]) {
    for (const source of unspent) {
      const { productId, name, worth, amount, ofOrder, ofCoupon, coupon } = source.saving;
      for (const target of taken) {
        const { line } = target;
        const isSame = line.productId === productId && (productId !== null || line.name === name);
        const wide = ofOrder + (coupon && couponCovers(coupon, line) ? ofCoupon : 0);
        const saved = isSame ? amount : Math.min(amount, wide);
        if (isSame !== wantsSame || saved === 0) continue;
        const covered = Math.min(source.left, target.uncovered);
        target.discount += round(dec(saved).times(covered).div(worth));
        target.uncovered -= covered;
        source.left -= covered;
      }
    }
  }
  return taken.map(({ line, discount }) => {
    // Subtract what a price list already takes off, so that it is not given twice.
    const listed = dec(line.priceList?.regularPrice ?? line.unitPrice).minus(line.unitPrice);
    const amount = discount - toMinor(listed.times(line.quantity), currency);
    return amount > 0 ? { ...line, discount: { type: 'amount', amount } } : line;
  });
}
