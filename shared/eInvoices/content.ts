import { z } from 'zod';
import { unitText } from '../catalogue/units';
import type { IssuedDocument } from '../documents/document';
import { allocate } from '../money/allocate';
import { type Minor, dec, round, sum, sumBy } from '../money/money';
import { type Taxed, discountTotal, gross } from '../pricing/price';
import type { TaxRate } from '../tax/taxClass';
import type { TaxedAs } from '../tax/taxpayer';
import type { EInvoiceTerms } from './eInvoice';

/** The law requires e-invoices to be in Vietnamese, whatever the shop's language. */
const NAMES = {
  shipping: 'Phí giao hàng',
  discount: 'Chiết khấu thương mại',
  rounding: 'Làm tròn tiền',
  piece: 'Cái',
  service: 'Lần',
};

const lineSchema = z.object({
  kind: z.enum(['goods', 'gift', 'discount']),
  name: z.string(),
  sku: z.string(),
  unit: z.string(),
  quantity: z.string().nullable(),
  /** Before tax and before the VAT cut. On a discount line, the amount and the tax are negative. */
  amount: z.number().int(),
  tax: z.number().int(),
  /** Null is exempt, and so is every line of a household's invoice. Cash rounding is `undeclared`. */
  rate: z.string().nullable(),
  cutRate: z.string().nullable(),
});
export type EInvoiceLine = z.output<typeof lineSchema>;

/** `total` is the amounts plus the taxes, less the VAT `cut`. An adjustment subtracts its whole total. */
export const contentSchema = z.object({
  lines: z.array(lineSchema),
  cut: z.number().int(),
  total: z.number().int(),
});
export type EInvoiceContent = z.output<typeof contentSchema>;

export const UNDECLARED = 'undeclared';

export function lineClass({ category = '', productType }: TaxedAs): string {
  return `${productType === 'service' ? 'service' : ''}:${category}`;
}

/** Whether this is the invoice for the delivery fee of a refused parcel. */
export function isFeeInvoice({ kind, lines }: IssuedDocument): boolean {
  return kind === 'invoice' && lines.length === 0;
}

interface Part extends Taxed, Pick<EInvoiceLine, 'name' | 'sku' | 'unit' | 'quantity' | 'cutRate'> {
  discount: Minor;
  rate: TaxRate;
}

/** The first document's lines, less those of the credit notes that follow it. */
function partsOf(documents: readonly IssuedDocument[], { isVat, cutRates }: EInvoiceTerms): Part[] {
  const parts = new Map<string, Part>();
  for (const document of documents) {
    const { lines, totals, pricesIncludeTax } = document;
    const sign = document.kind === documents[0]?.kind ? 1 : -1;
    const add = (key: string, part: Part): void => {
      const earlier = parts.get(key) ?? { ...part, quantity: null, net: 0, tax: 0, discount: 0 };
      parts.set(key, {
        ...earlier,
        quantity:
          part.quantity === null
            ? earlier.quantity
            : dec(part.quantity)
                .times(sign)
                .plus(earlier.quantity ?? 0)
                .toFixed(),
        net: earlier.net + sign * part.net,
        tax: earlier.tax + sign * part.tax,
        discount: earlier.discount + sign * part.discount,
      });
    };
    for (const line of lines) {
      const { name, sku, quantity, unitPrice, amounts, taxRate: rate } = line;
      const quoted = documents[0]?.kind === 'invoice' ? discountTotal(amounts) : 0;
      const discount =
        isVat && pricesIncludeTax
          ? round(
              dec(quoted)
                .times(100)
                .div(dec(rate ?? 0).plus(100)),
            )
          : quoted;
      const cutRate = cutRates[lineClass(line)] ?? null;
      // A gift gets its own line, separate from paid units of the same goods.
      const key = [name, sku, unitPrice, rate, amounts.total === 0].join('\n');
      add(key, {
        name,
        sku,
        unit: unitText(line) || (line.productType === 'service' ? NAMES.service : NAMES.piece),
        quantity,
        net: amounts.net,
        tax: amounts.tax,
        discount,
        rate,
        cutRate,
      });
    }
    // A credit note does not store its shipping's tax rate, so find the rate whose subtotal the lines do not explain.
    const rate = totals.taxes.find(
      (subtotal) =>
        gross(subtotal) !== sumBy(lines, (line) => (line.taxRate === subtotal.rate ? line.amounts.total : 0)),
    )?.rate;
    const shipping = {
      name: NAMES.shipping,
      sku: '',
      unit: '',
      quantity: null,
      discount: 0,
      cutRate: cutRates[''] ?? null,
    };
    if (gross(totals.shipping) !== 0) add('', { ...shipping, ...totals.shipping, rate: rate ?? null });
  }
  return [...parts.values()].filter((part) => gross(part) !== 0 || dec(part.quantity ?? 0).gt(0));
}

/** The sum that comes to `total` once a fifth of the VAT percentage has been taken off it. */
function beforeCut(total: Minor, cutRate: string | null): Minor {
  const cutOf = (amount: Minor): Minor =>
    round(
      dec(amount)
        .times(cutRate ?? 0)
        .div(500),
    );
  const near = round(
    dec(total)
      .times(500)
      .div(dec(500).minus(cutRate ?? 0)),
  );
  return [near, near - 1, near + 1].find((amount) => amount - cutOf(amount) === total) ?? near;
}

/** Splits `tax` into whole amounts per line. Providers require each to be within one đồng of the line's exact tax. */
function spreadTax(amounts: readonly Minor[], rate: string, tax: Minor): Minor[] {
  const exact = amounts.map((amount) => dec(amount).times(rate).div(100));
  const taxes = exact.map((value) => value.floor().toNumber());
  const fractionOf = (at: number): number => exact[at]?.minus(taxes[at] ?? 0).toNumber() ?? 0;
  const order = [...amounts.keys()]
    .filter((at) => amounts[at] !== 0)
    .sort((a, b) => fractionOf(b) - fractionOf(a));
  const missing = tax - sum(taxes);
  const changed = order.slice(0, Math.abs(missing));
  return taxes.map((value, at) => value + (changed.includes(at) ? Math.sign(missing) : 0));
}

/** The e-invoice lines for parts that have the same tax rate. */
function linesOf(parts: readonly Part[], isVat: boolean): EInvoiceLine[] {
  const { rate = null, cutRate = null } = { ...parts[0], ...(!isVat && { rate: null }) };
  const total = sumBy(parts, gross);
  const ours = isVat ? sumBy(parts, ({ tax }) => tax) : 0;
  // Our credit notes round line by line, and can be further from the rate than a provider allows.
  const isNear = dec(total - ours)
    .times(rate ?? 0)
    .div(100)
    .minus(ours)
    .abs()
    .lte(1);
  const tax = isNear
    ? ours
    : round(
        dec(total)
          .times(rate ?? 0)
          .div(dec(rate ?? 0).plus(100)),
      );
  const own = parts.map((part) => (isVat ? part.net : gross(part)));
  const shares = allocate(
    beforeCut(total - tax, cutRate) - sum(own),
    own.map((amount) => Math.max(0, amount)),
  );
  const lines = parts.flatMap(({ name, sku, unit, quantity, discount }, at): EInvoiceLine[] => {
    const amount = (own[at] ?? 0) + (shares[at] ?? 0);
    const line = { name, sku, unit, quantity: quantity === '0' ? null : quantity, tax: 0, rate, cutRate };
    if (amount < 0) return [{ ...line, kind: 'discount', quantity: null, amount }];
    return [
      amount === 0
        ? { ...line, kind: 'gift', amount }
        : { ...line, kind: 'goods', amount: amount + Math.max(0, discount) },
    ];
  });
  const discount = sum(own) + sum(shares) - sumBy(lines, ({ amount }) => amount);
  if (discount < 0)
    lines.push({
      kind: 'discount',
      name: NAMES.discount,
      sku: '',
      unit: '',
      quantity: null,
      amount: discount,
      tax: 0,
      rate,
      cutRate,
    });
  const taxes = spreadTax(
    lines.map(({ amount }) => amount),
    rate ?? '0',
    tax,
  );
  return lines.map((line, at) => ({ ...line, tax: taxes[at] ?? 0 }));
}

/** An e-invoice's content, calculated so that its total exactly matches that of our own documents. */
export function contentOf(documents: readonly IssuedDocument[], terms: EInvoiceTerms): EInvoiceContent {
  const parts = partsOf(documents, terms);
  const keyOf = ({ rate, cutRate }: Part): string | null => (terms.isVat ? rate : cutRate);
  const lines = [...new Set(parts.map(keyOf))].flatMap((key) =>
    linesOf(
      parts.filter((part) => keyOf(part) === key),
      terms.isVat,
    ),
  );
  const signed = (amountOf: (document: IssuedDocument) => Minor): Minor =>
    sumBy(documents, (document) => (document.kind === documents[0]?.kind ? 1 : -1) * amountOf(document));
  const [rounding, total] = [signed(({ totals }) => totals.rounding), signed(({ totals }) => totals.total)];
  if (rounding !== 0)
    lines.push({
      kind: rounding < 0 ? 'discount' : 'goods',
      name: NAMES.rounding,
      sku: '',
      unit: '',
      quantity: null,
      amount: rounding,
      tax: 0,
      rate: terms.isVat ? UNDECLARED : null,
      cutRate: null,
    });
  const cut = sumBy([...new Set(lines.map(({ cutRate }) => cutRate))], (rate) =>
    round(
      dec(sumBy(lines, (line) => (line.cutRate === rate ? line.amount : 0)))
        .times(rate ?? 0)
        .div(500),
    ),
  );
  return { lines, cut, total };
}
