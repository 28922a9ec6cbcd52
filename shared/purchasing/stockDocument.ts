import type { Decimal } from 'decimal.js';
import { z } from 'zod';
import type { Product } from '../catalogue/product';
import {
  type StockItem,
  checkedQuantity,
  inBaseUnits,
  inPacks,
  stockIdOf,
  stockItemOf,
} from '../catalogue/units';
import { amountSchema, decimalSchema, idSchema, optionalText, percentSchema } from '../input';
import { allocate } from '../money/allocate';
import { type Minor, dec, round, sum, sumBy, toMinor } from '../money/money';
import type { Tally } from '../orders/tallies';
import { type Discount, discountOn, discountSchema } from '../pricing/discount';
import { Refusal, found } from '../refusal';
import { MAX_LINES } from '../selling/basket';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { supplierTallyId } from './supplier';

export const STOCK_DOCUMENT_KINDS = ['purchase', 'supplierReturn', 'writeOff'] as const;
export type StockDocumentKind = (typeof STOCK_DOCUMENT_KINDS)[number];

/** The kinds of document that staff enter as a sheet of lines. */
export const SHEET_KINDS = [...STOCK_DOCUMENT_KINDS, 'purchaseOrder'] as const;

export const WRITE_OFF_REASONS = ['damaged', 'expired', 'lost', 'ownUse', 'gift', 'other'] as const;
export type WriteOffReason = (typeof WRITE_OFF_REASONS)[number];

// Quantity and cost are validated later, once the item is looked up, so that a refusal can name the line.
const lineRequestSchema = z.object({
  productId: idSchema,
  variantId: idSchema,
  quantity: z.string().max(40),
  unitCost: z.string().max(40).default('0'),
  discount: amountSchema.default(0),
  taxRate: percentSchema.nullable().default(null),
  /** The supplier's name for the item, so that their next file is matched automatically. */
  alias: optionalText(700).optional(),
});
export type LineRequest = z.output<typeof lineRequestSchema>;

export const linesSchema = z.array(lineRequestSchema).max(MAX_LINES);

export const chargesSchema = z.object({
  discount: discountSchema.nullable().default(null),
  freight: amountSchema.default(0),
  /** If null, tax is calculated from the lines' rates. */
  tax: amountSchema.nullable().default(null),
  /** Tax that the shop claims back is owed to the supplier, but is no part of the goods' cost. */
  isTaxDeducted: z.boolean().default(false),
});
export type Charges = z.output<typeof chargesSchema>;

export interface OrderedLine
  extends StockItem, Pick<LineRequest, 'quantity' | 'unitCost' | 'discount' | 'alias'> {
  /** Quantity times cost, less the line's own discount. */
  amount: Minor;
}

export interface StockLine extends OrderedLine {
  /** The amount less its share of the document's discount, and its share of the tax. */
  net: Minor;
  tax: Minor;
  /** The change in stock value, including the line's share of freight and of tax that is not deducted. */
  value: Minor;
}

export interface StockTotals {
  subtotal: Minor;
  discount: Minor;
  freight: Minor;
  tax: Minor;
  total: Minor;
}

/** A delivery, a return to a supplier or a write-off, frozen when it was booked. Its amounts are never negative. */
export interface StockDocument extends Fact {
  kind: StockDocumentKind;
  number: string;
  sequence: number;
  mode: Mode;
  day: Day;
  supplier: { id: string; name: string } | null;
  lines: StockLine[];
  totals: StockTotals;
  isTaxDeducted: boolean;
  /** The amount paid when it was booked. Later payments go to the supplier's account. */
  paid: Minor;
  /** The supplier's own number for it. */
  reference: string;
  /** The seller's tax code with the e-invoice's form, symbol and number, or empty. */
  invoiceKey: string;
  /** The purchase order that a delivery fills, or the delivery that a return is from. */
  source: { id: string; number: string } | null;
  reason: WriteOffReason | null;
  note: string;
}

/** Looks the lines up and checks them. One with a quantity of zero is left out. */
export function checkedLines(
  requests: readonly LineRequest[],
  products: ReadonlyMap<string, Product>,
  currency: string,
): (OrderedLine & Pick<LineRequest, 'taxRate'>)[] {
  const lines = requests.flatMap(({ productId, variantId, ...request }) => {
    const product = found(products.get(productId));
    const item = stockItemOf(product, found(product.variants.find(({ id }) => id === variantId)));
    const { name } = item;
    const quantity = checkedQuantity(request.quantity, item);
    if (quantity === '0') return [];
    if (!decimalSchema.safeParse(request.unitCost).success)
      throw new Refusal('badLine', { context: 'cost', name });
    const gross = toMinor(dec(quantity).times(request.unitCost), currency);
    if (request.discount > gross)
      throw new Refusal('discountTooLarge', { context: 'line', name, amount: gross });
    return [{ ...request, ...item, quantity, amount: gross - request.discount }];
  });
  if (lines.length === 0) throw new Refusal('noLines');
  return lines;
}

type Taxable = { amount: Minor; taxRate: string | null };

function taxOn({ amount, taxRate }: Taxable): Decimal {
  return dec(amount)
    .times(taxRate ?? 0)
    .div(100);
}

export function totalsOf(
  lines: readonly Taxable[],
  charges: Pick<Charges, 'freight' | 'tax'> & { discount: Discount | null },
): StockTotals {
  const subtotal = sumBy(lines, ({ amount }) => amount);
  const discount = discountOn(subtotal, charges.discount);
  const taxed = lines.reduce((total, line) => (line.taxRate ? total.plus(taxOn(line)) : total), dec(0));
  const tax = charges.tax ?? (subtotal > 0 ? round(taxed.times(subtotal - discount).div(subtotal)) : 0);
  const { freight } = charges;
  return {
    subtotal,
    discount,
    freight,
    tax,
    total: round(
      dec(subtotal - discount)
        .plus(freight)
        .plus(tax),
    ),
  };
}

/** Spreads discount and freight by the lines' amounts, and tax by their rates. The parts add up exactly. */
export function spreadCharges(
  ordered: readonly (OrderedLine & Taxable)[],
  charges: Charges,
): Pick<StockDocument, 'lines' | 'totals' | 'isTaxDeducted'> {
  const totals = totalsOf(ordered, charges);
  if (charges.discount?.type === 'amount' && charges.discount.amount > totals.subtotal)
    throw new Refusal('discountTooLarge', { amount: totals.subtotal });
  const weights = ordered.map(({ amount }) => (totals.subtotal > 0 ? amount : 1));
  const byRate = ordered.map((line) => round(taxOn(line)));
  const discounts = allocate(totals.discount, weights);
  const freights = allocate(totals.freight, weights);
  const taxes = allocate(totals.tax, sum(byRate) > 0 ? byRate : weights);
  const { isTaxDeducted } = charges;
  const lines = ordered.map(({ taxRate: _rate, ...line }, at): StockLine => {
    const [net, tax] = [line.amount - (discounts[at] ?? 0), taxes[at] ?? 0];
    return { ...line, net, tax, value: net + (freights[at] ?? 0) + (isTaxDeducted ? 0 : tax) };
  });
  return { lines, totals, isTaxDeducted };
}

/** Some lines' quantities in base units, by the id of the stock level that they draw on. */
export function quantitiesIn(lines: readonly (StockItem & { quantity: string })[]): Map<string, Decimal> {
  const quantities = new Map<string, Decimal>();
  for (const line of lines)
    quantities.set(
      stockIdOf(line),
      inBaseUnits(line.quantity, line).plus(quantities.get(stockIdOf(line)) ?? 0),
    );
  return quantities;
}

/** The first line that would return more than is left of a delivery, with the quantity that is left. */
export function overReturned(
  purchase: StockDocument,
  earlier: readonly StockDocument[],
  lines: readonly StockLine[],
): { name: string; quantity: string } | null {
  const [bought, asked] = [quantitiesIn(purchase.lines), quantitiesIn(lines)];
  const gone = quantitiesIn(earlier.flatMap((document) => document.lines));
  for (const line of lines) {
    const id = stockIdOf(line);
    const left = dec(bought.get(id) ?? 0).minus(gone.get(id) ?? 0);
    if (left.lt(asked.get(id) ?? 0)) return { name: line.name, quantity: inPacks(left.toFixed(), line) };
  }
  return null;
}

/** What a document adds to the shop's debt to its supplier. */
export function debtFromDocument({ kind, totals }: StockDocument): Minor {
  return kind === 'purchase' ? totals.total : 0 - totals.total;
}

export function stockDocumentSums(document: StockDocument): Tally[] {
  const debt = debtFromDocument(document);
  return document.supplier
    ? [{ id: supplierTallyId(document.supplier.id), counts: { debt, bought: debt } }]
    : [];
}
