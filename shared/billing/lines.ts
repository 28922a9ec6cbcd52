import en from '@resources/translations/en/lines.json';
import vi from '@resources/translations/vi/lines.json';
import { type Minor, dec, round, toMajor, toMinor } from '../money/money';
import { type Discount, discountOn } from '../pricing/discount';
import { price } from '../pricing/price';
import type { Goods } from '../selling/goods';
import type { Language, Shop } from '../shop/shop';
import type { CreditPart } from './credit';
import { type PlanTerms, periodsInBill, withoutOffer } from './plan';

const WORDS = { en, vi };

/** How many seats or boxes a line has in each of its periods. */
export function quantityEach({ quantity, periods = 1 }: Pick<Goods, 'quantity' | 'periods'>): string {
  return dec(quantity).div(periods).toFixed();
}

/** The opening discount for some periods as a fixed amount, so that a credit on the same line does not change it. */
export function planDiscount(
  terms: PlanTerms,
  quantity: string,
  { first, periods }: { first: number; periods: number },
  currency: string,
): Discount | null {
  const discounted = Math.max(0, Math.min(periods, terms.discountBills - first));
  const each = discountOn(toMinor(dec(terms.price).times(quantity), currency), terms.discount);
  const whole = toMinor(dec(terms.price).times(quantity).times(periods), currency);
  return each * discounted > 0 ? { type: 'amount', amount: Math.min(whole, each * discounted) } : null;
}

/** The line for a plan's next bill, from its goods for one period. */
export function billLine<Line extends Goods>(
  goods: Line,
  terms: PlanTerms,
  billsRaised: number,
  currency: string,
): Line {
  const periods = periodsInBill(terms, billsRaised);
  return {
    ...goods,
    unitPrice: terms.price,
    quantity: dec(goods.quantity).times(periods).toFixed(),
    discount: planDiscount(terms, goods.quantity, { first: billsRaised, periods }, currency),
    ...(periods > 1 && { periods }),
  };
}

/** A line with an amount and no goods, such as a set-up fee or an adjustment, that goes with a plan's line. */
function sideLine<Line extends Goods>(line: Line, changes: Partial<Line>): Line {
  const { plan: _plan, period: _period, periods: _periods, credits: _credits, ...plain } = line;
  const money = { variantId: null, kind: 'service', unit: 'piece', quantity: '1', cost: null } as const;
  delete plain.pack;
  delete plain.unitName;
  return {
    ...plain,
    ...money,
    tracksStock: false,
    shippingCharge: 0,
    discount: null,
    surcharge: 0,
    ...changes,
  } as Line;
}

interface Prices {
  currency: string;
  pricesIncludeTax: boolean;
  language: Language;
}

/**
 * Applies credit to a line, never taking it below zero. Credit at the line's tax rate becomes the line's adjustment.
 * Credit at another rate gets its own line, so that its tax is reversed at the rate that was charged.
 */
export function withCredits(
  line: Goods,
  credits: readonly CreditPart[],
  { currency, pricesIncludeTax, language }: Prices,
): { lines: Goods[]; left: CreditPart[] } {
  const totalOf = (lines: readonly Goods[]): Minor =>
    price({ currency, pricesIncludeTax, lines }).totals.total;
  const variantTitle = WORDS[language].adjustment;
  const less = (lines: readonly Goods[], { taxRate }: CreditPart, amount: Minor): Goods[] => {
    const isNew = lines.every((other) => other.taxRate !== taxRate);
    const own = sideLine(line, { variantTitle, sku: '', unitPrice: '0', taxClassId: null, taxRate });
    return (isNew ? [...lines, own] : lines).map((other) =>
      other.taxRate === taxRate ? { ...other, surcharge: other.surcharge - amount } : other,
    );
  };

  let lines: Goods[] = [{ ...line, surcharge: 0 }];
  const used: CreditPart[] = [];
  const left: CreditPart[] = [];
  for (const part of credits) {
    const owed = totalOf(lines);
    const rate = pricesIncludeTax ? 0 : (part.taxRate ?? 0);
    const asQuoted = (amount: Minor): Minor => round(dec(amount).times(100).div(dec(rate).plus(100)));
    let amount = asQuoted(Math.min(part.amount, owed));
    while (amount > 0 && totalOf(less(lines, part, amount)) < 0) amount -= 1;
    if (amount > 0) lines = less(lines, part, amount);
    const spent =
      amount === asQuoted(part.amount) ? part.amount : Math.min(part.amount, owed - totalOf(lines));
    if (spent > 0) used.push({ ...part, amount: spent });
    if (spent < part.amount) left.push({ ...part, amount: part.amount - spent });
  }
  const [paid = line, ...adjustments] = lines;
  return { lines: [{ ...paid, credits: used }, ...adjustments], left };
}

/** The first bill of each plan in a basket, for `together` periods at a time, and its set-up fee. */
export function withFirstBills<Line extends Goods & { id: string }>(
  lines: readonly Line[],
  together: number,
  offersUsed: readonly string[],
  { currency, language }: Shop,
): Line[] {
  const first = lines.map((line): Line => {
    if (!line.plan) return line;
    const terms = { ...line.plan, price: line.unitPrice, ...(together > 1 && { billedTogether: together }) };
    const plan = offersUsed.some((productId) => productId === line.productId) ? withoutOffer(terms) : terms;
    if (plan.trial) return { ...line, plan, unitPrice: '0' };
    const bill = billLine(line, plan, 0, currency);
    return { ...bill, plan, discount: line.discount ?? bill.discount };
  });
  const fees = lines.flatMap((line) => {
    if (!line.plan?.setupFee) return [];
    const unitPrice = toMajor(line.plan.setupFee, currency);
    return [
      { ...sideLine(line, {}), id: `${line.id}-fee`, variantTitle: WORDS[language].setupFee, unitPrice },
    ];
  });
  return [...first, ...fees];
}
