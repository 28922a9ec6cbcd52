import fc from 'fast-check';
import { expect } from 'vitest';

export const SEEDED = { seed: 20_261_217, numRuns: 300 };

export const add = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

export const percent = (value) => ({ type: 'percent', percent: String(value) });
export const off = (amount) => ({ type: 'amount', amount });

const decimal = (max, places) =>
  fc.integer({ min: 1, max }).map((units) => (units / 10 ** places).toFixed(places));
export const anyTaxRate = fc.constantFrom(null, '0', '5', '8', '10', '21', '7.25');
export const anyDiscount = fc.option(fc.oneof(decimal(10_000, 2).map(percent), fc.nat(50_000).map(off)));

export const anyDocument = fc.record({
  currency: fc.constantFrom('VND', 'USD', 'KWD'),
  pricesIncludeTax: fc.boolean(),
  lines: fc.array(
    fc.record({
      unitPrice: fc.oneof(decimal(500_000, 0), decimal(9_999_999, 5), fc.constant('0')),
      quantity: fc.oneof(decimal(12, 0), decimal(5000, 3)),
      taxRate: anyTaxRate,
      surcharge: fc.oneof(fc.constant(0), fc.nat(999)),
      discount: anyDiscount,
      outsideCoupon: fc.boolean(),
    }),
    { minLength: 1, maxLength: 8 },
  ),
  coupon: anyDiscount,
  discount: anyDiscount,
  shipping: fc.option(fc.record({ amount: fc.nat(60_000), taxRate: anyTaxRate })),
});

/** The one check that every priced thing must pass, with no tolerance. */
export function expectAddsUp(lines, totals, pricesIncludeTax) {
  const discounts = (part) => part.lineDiscount + part.couponDiscount + part.manualDiscount;
  const shown = (part) => part.net + (pricesIncludeTax ? part.tax : 0);
  for (const line of lines) {
    expect(Object.values(line).every(Number.isSafeInteger)).toBe(true);
    expect(line.subtotal - discounts(line)).toBe(shown(line));
    expect(line.net + line.tax).toBe(line.total);
  }
  for (const field of ['subtotal', 'lineDiscount', 'couponDiscount', 'manualDiscount']) {
    expect(add(lines.map((line) => line[field]))).toBe(totals[field]);
  }
  expect(add(lines.map(({ tax }) => tax)) + totals.shipping.tax).toBe(totals.tax);
  expect(add(totals.taxes.map(({ net, tax }) => net + tax)) + totals.rounding).toBe(totals.total);
  expect(
    totals.subtotal -
      discounts(totals) +
      shown(totals.shipping) +
      (pricesIncludeTax ? 0 : totals.tax) +
      totals.rounding,
  ).toBe(totals.total);
}
