import en from '@resources/translations/en/lines.json';
import vi from '@resources/translations/vi/lines.json';
import { type Minor, dec, toMajor, toMinor } from '../money/money';
import { type Discount, discountOn } from '../pricing/discount';
import type { Goods } from '../selling/goods';
import type { Shop } from '../shop/shop';
import type { PlanTerms } from './plan';

/** What a bill takes off its line, as a sum, so that a credit on the same line does not change it. */
export function planDiscount(
  terms: PlanTerms,
  quantity: string,
  billIndex: number,
  currency: string,
): Discount | null {
  const amount =
    billIndex < terms.discountBills
      ? discountOn(toMinor(dec(terms.price).times(quantity), currency), terms.discount)
      : 0;
  return amount > 0 ? { type: 'amount', amount } : null;
}

/** Sets a credit against a line as its adjustment. A line never goes below nothing. */
export function withCredit<Line extends Goods>(line: Line, credit: Minor, currency: string): Line {
  const subtotal = toMinor(dec(line.unitPrice).times(line.quantity), currency);
  const discount = discountOn(subtotal, line.discount);
  return {
    ...line,
    discount: discount > 0 ? { type: 'amount', amount: discount } : null,
    surcharge: 0 - Math.min(credit, subtotal - discount),
  };
}

/** The first bill of each plan in a basket. `multiplier` makes every period that many times as long. */
export function withFirstBills<Line extends Goods & { id: string }>(
  lines: readonly Line[],
  multiplier: number,
  { currency, language }: Shop,
): Line[] {
  const words = { en, vi }[language];
  const first = lines.map((line): Line => {
    if (!line.plan) return line;
    const plan = {
      ...line.plan,
      count: line.plan.count * multiplier,
      price: dec(line.unitPrice).times(multiplier).toFixed(),
    };
    if (plan.trial) return { ...line, plan, unitPrice: '0' };
    return {
      ...line,
      plan,
      unitPrice: plan.price,
      discount: line.discount ?? planDiscount(plan, line.quantity, 0, currency),
    };
  });
  const fees = lines.flatMap(({ plan, ...line }) => {
    if (!plan?.setupFee) return [];
    const fee = {
      id: `${line.id}-fee`,
      variantTitle: words.setupFee,
      variantId: null,
      kind: 'service',
      unit: 'piece',
      quantity: '1',
      unitPrice: toMajor(plan.setupFee, currency),
    };
    return [
      {
        ...line,
        ...fee,
        cost: null,
        tracksStock: false,
        shippingCharge: 0,
        discount: null,
        surcharge: 0,
      } as Line,
    ];
  });
  return [...first, ...fees];
}
