import { SEEDED, anyDocument, expectAddsUp, off, percent } from '@test/support/money';
import { publicData, readPublic } from '@test/support/publicData';
import fc from 'fast-check';
import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { dec, sum, toMinor } from '../money/money';
import { plainTender, settle } from '../payments/tender';
import { price } from './price';

function priced(document) {
  const whole = { currency: 'USD', pricesIncludeTax: false, ...document };
  const result = price(whole);
  expectAddsUp(result.lines, result.totals, whole.pricesIncludeTax);
  return result;
}

const line = (quantity, unitPrice, more = {}) => ({
  quantity: String(quantity),
  unitPrice: String(unitPrice),
  taxRate: null,
  ...more,
});

test('a coupon, tax and shipping are each counted once', () => {
  const { lines, totals } = priced({
    lines: [line(2, 100, { taxRate: '5' }), line(2, 50, { taxRate: '5' })],
    coupon: percent(20),
    shipping: { amount: 1000, taxRate: null },
  });
  expect(lines.map(({ net }) => net)).toEqual([16_000, 8000]);
  expect(totals).toMatchObject({ tax: 1200, total: 26_200 });
});

test('2.30 less 5% is the same on the line and in the total', () => {
  const { lines, totals } = priced({ lines: [line(1, '2.30', { discount: percent(5) })] });
  expect([lines[0].total, totals.total]).toEqual([218, 218]);
});

test('discounts apply in order: line, coupon, manual', () => {
  const { totals } = priced({
    lines: [line(1, 100, { discount: off(2000) }), line(1, 20, { outsideCoupon: true })],
    coupon: percent(50),
    discount: percent(10),
  });
  expect(totals).toMatchObject({
    lineDiscount: 2000,
    couponDiscount: 4000,
    manualDiscount: 600,
    total: 5400,
  });
});

test('tax inside prices leaves the shelf price unchanged', () => {
  const { totals } = priced({
    currency: 'VND',
    pricesIncludeTax: true,
    lines: [line('0.375', 320_000, { taxRate: '8' })],
  });
  expect(totals).toMatchObject({ total: 120_000, taxes: [{ rate: '8', net: 111_111, tax: 8889 }] });
});

test('parts add up exactly with 0, 2 and 3 decimals, and tax is rounded once per rate', () => {
  fc.assert(
    fc.property(anyDocument, (document) => {
      const { lines, totals } = priced(document);
      expect(lines.every(({ net, tax }) => net >= 0 && tax >= 0)).toBe(true);
      for (const { rate, net, tax } of totals.taxes) {
        const hundredths = BigInt(Math.round(Number(rate) * 100));
        const [base, divisor] = document.pricesIncludeTax
          ? [BigInt(net + tax), 10_000n + hundredths]
          : [BigInt(net), 10_000n];
        expect(BigInt(tax)).toBe((2n * base * hundredths + divisor) / (2n * divisor));
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

const LISTS = ['InvoiceLine', 'CreditNoteLine', 'AllowanceCharge', 'TaxTotal', 'TaxSubtotal'];
const xml = new XMLParser({
  removeNSPrefix: true,
  parseTagValue: false,
  isArray: (name) => LISTS.includes(name),
});

test
  .skipIf(!publicData)
  .each(['example5', 'example8', 'negative', 'discounts-and-fees', 'cash-rounding', 'credit-note'])(
  'reproduces the EN 16931 invoice %s',
  (name) => {
    const parsed = xml.parse(readPublic(`invoices/en16931-${name}.xml`));
    const invoice = parsed.Invoice ?? parsed.CreditNote;
    const currency = invoice.DocumentCurrencyCode;
    const minor = (major = '0') => toMinor(major, currency);
    const rateOf = (category) => (category.ID === 'E' ? null : dec(category.Percent).toFixed());
    const adjustments = (owner, isCharge) =>
      (owner.AllowanceCharge ?? []).filter(({ ChargeIndicator }) => ChargeIndicator === String(isCharge));
    const amountOf = (rows) => sum(rows.map(({ Amount }) => minor(Amount)));
    const rows = invoice.InvoiceLine ?? invoice.CreditNoteLine;
    const [allowances, charges] = [adjustments(invoice, false), adjustments(invoice, true)];

    // An allowance on one rate's goods is a coupon with a scope; a charge on the document is shipping.
    const { lines, totals } = priced({
      currency,
      lines: rows.map((row) => ({
        quantity: row.InvoicedQuantity ?? row.CreditedQuantity,
        unitPrice: dec(row.Price.PriceAmount)
          .div(row.Price.BaseQuantity ?? 1)
          .toFixed(),
        taxRate: rateOf(row.Item.ClassifiedTaxCategory),
        surcharge: amountOf(adjustments(row, true)),
        discount: off(amountOf(adjustments(row, false))),
        outsideCoupon: allowances.some(
          ({ TaxCategory }) => rateOf(TaxCategory) !== rateOf(row.Item.ClassifiedTaxCategory),
        ),
      })),
      coupon: off(amountOf(allowances)),
      shipping:
        charges.length > 0 ? { amount: amountOf(charges), taxRate: rateOf(charges[0].TaxCategory) } : null,
    });

    const stated = invoice.LegalMonetaryTotal;
    expect(lines.map(({ subtotal, lineDiscount }) => subtotal - lineDiscount)).toEqual(
      rows.map((row) => minor(row.LineExtensionAmount)),
    );
    const taxes = invoice.TaxTotal.flatMap(({ TaxSubtotal = [] }) => TaxSubtotal).map((row) => ({
      rate: rateOf(row.TaxCategory),
      net: minor(row.TaxableAmount),
      tax: minor(row.TaxAmount),
    }));
    expect(new Set(totals.taxes)).toEqual(new Set(taxes));
    expect([totals.total - totals.tax, totals.total]).toEqual([
      minor(stated.TaxExclusiveAmount),
      minor(stated.TaxInclusiveAmount),
    ]);
    const due = totals.total - minor(stated.PrepaidAmount);
    const rounding = currency === 'SEK' ? settle(due, [plainTender('cash', due + 100)], 100).rounding : 0;
    expect([rounding, due + rounding]).toEqual([
      minor(stated.PayableRoundingAmount),
      minor(stated.PayableAmount),
    ]);
  },
);
