import { allocate } from '../money/allocate';
import { type Minor, dec, round, sum, sumBy, toMinor } from '../money/money';
import type { TaxRate } from '../tax/taxClass';
import { type Discount, discountOn } from './discount';

export interface LineToPrice {
  unitPrice: string;
  quantity: string;
  taxRate: TaxRate;
  /** An extra charge on the line, such as gift wrapping. */
  surcharge?: Minor;
  discount?: Discount | null;
  outsideCoupon?: boolean;
}

export interface DocumentToPrice {
  currency: string;
  pricesIncludeTax: boolean;
  lines: readonly LineToPrice[];
  coupon?: Discount | null;
  discount?: Discount | null;
  shipping?: { amount: Minor; taxRate: TaxRate } | null;
}

export interface Taxed {
  net: Minor;
  tax: Minor;
}

/** Subtotal and discounts are in the shop's prices: with tax where its prices include tax. */
interface Discounted {
  subtotal: Minor;
  lineDiscount: Minor;
  couponDiscount: Minor;
  manualDiscount: Minor;
}

export interface LineAmounts extends Discounted, Taxed {
  total: Minor;
}

export interface TaxSubtotal extends Taxed {
  rate: TaxRate;
}

export interface Totals extends Discounted {
  shipping: Taxed;
  /** All tax, including tax on shipping. */
  tax: Minor;
  taxes: TaxSubtotal[];
  rounding: Minor;
  total: Minor;
}

export interface Priced {
  lines: LineAmounts[];
  totals: Totals;
}

export function gross({ net, tax }: Taxed): Minor {
  return net + tax;
}

/** An amount as the shop quotes it. */
export function quoted(part: Taxed, pricesIncludeTax: boolean): Minor {
  return pricesIncludeTax ? gross(part) : part.net;
}

export function discountTotal(amounts: Discounted): Minor {
  return amounts.lineDiscount + amounts.couponDiscount + amounts.manualDiscount;
}

function spread(discount: Discount | null | undefined, weights: readonly Minor[]): Minor[] {
  return allocate(discountOn(sum(weights), discount), weights);
}

function discountLines({ lines, currency, coupon, discount }: DocumentToPrice): Discounted[] {
  const own = lines.map((line) => {
    const subtotal = toMinor(dec(line.unitPrice).times(line.quantity), currency) + (line.surcharge ?? 0);
    return { subtotal, lineDiscount: discountOn(subtotal, line.discount) };
  });
  const remaining = own.map(({ subtotal, lineDiscount }) => subtotal - lineDiscount);
  const coupons = spread(
    coupon,
    remaining.map((amount, index) => (lines[index]?.outsideCoupon ? 0 : amount)),
  );
  const manuals = spread(
    discount,
    remaining.map((amount, index) => amount - (coupons[index] ?? 0)),
  );
  return own.map((line, index) => ({
    ...line,
    couponDiscount: coupons[index] ?? 0,
    manualDiscount: manuals[index] ?? 0,
  }));
}

/** Tax is rounded once per rate and spread back: rounding each line would drift from the legal total. */
function applyTax(parts: readonly { amount: Minor; taxRate: TaxRate }[], included: boolean): TaxSubtotal[] {
  const taxed = parts.map(({ amount, taxRate }) => ({ rate: taxRate, net: amount, tax: 0 }));
  for (const rate of new Set(parts.map(({ taxRate }) => taxRate))) {
    if (rate === null) continue;
    const group = taxed.filter((part) => part.rate === rate);
    const amounts = group.map(({ net }) => net);
    const tax = round(
      dec(sum(amounts))
        .times(rate)
        .div(included ? dec(rate).plus(100) : 100),
    );
    const shares = allocate(tax, amounts);
    for (const [index, part] of group.entries()) {
      part.tax = shares[index] ?? 0;
      if (included) part.net -= part.tax;
    }
  }
  return taxed;
}

/** Adds lines and shipping up into totals, with the highest tax rate first and exempt last. */
export function totalUp(
  lines: readonly (Discounted & TaxSubtotal)[],
  shipping: TaxSubtotal,
  rounding: Minor,
): Totals {
  const parts = gross(shipping) === 0 ? lines : [...lines, shipping];
  const taxes = [...new Set(parts.map(({ rate }) => rate))]
    .toSorted((a, b) => dec(b ?? -1).comparedTo(a ?? -1))
    .map((rate) => {
      const group = parts.filter((part) => part.rate === rate);
      return { rate, net: sumBy(group, ({ net }) => net), tax: sumBy(group, ({ tax }) => tax) };
    });
  return {
    subtotal: sumBy(lines, (line) => line.subtotal),
    lineDiscount: sumBy(lines, (line) => line.lineDiscount),
    couponDiscount: sumBy(lines, (line) => line.couponDiscount),
    manualDiscount: sumBy(lines, (line) => line.manualDiscount),
    shipping: { net: shipping.net, tax: shipping.tax },
    tax: sumBy(taxes, ({ tax }) => tax),
    taxes,
    rounding,
    total: round(dec(sumBy(taxes, gross) + rounding)),
  };
}

/** Taxes lines whose discounts are settled, and adds them up with the shipping. */
export function withTax(
  lines: readonly (Discounted & { taxRate: TaxRate })[],
  shipping: DocumentToPrice['shipping'],
  pricesIncludeTax: boolean,
): Priced {
  const goods = lines.map((line) => ({ amount: line.subtotal - discountTotal(line), taxRate: line.taxRate }));
  const untaxed = { rate: null, net: 0, tax: 0 };
  const taxed = applyTax([...goods, shipping ?? { amount: 0, taxRate: null }], pricesIncludeTax);
  const rated = lines.map(({ taxRate: _rate, ...line }, index) => ({
    ...line,
    ...(taxed[index] ?? untaxed),
  }));
  return {
    lines: rated.map(({ rate: _rate, ...line }) => ({ ...line, total: gross(line) })),
    totals: totalUp(rated, taxed.at(-1) ?? untaxed, 0),
  };
}

/** Line discount, then coupon, then manual discount, then tax. The parts add up to the total exactly. */
export function price(document: DocumentToPrice): Priced {
  const lines = discountLines(document).map((line, index) => ({
    ...line,
    taxRate: document.lines[index]?.taxRate ?? null,
  }));
  return withTax(lines, document.shipping, document.pricesIncludeTax);
}
