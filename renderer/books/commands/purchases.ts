import type { Product } from '@shared/catalogue/product';
import { type StockItem, isTracked, stockIdOf } from '@shared/catalogue/units';
import { idSchema, optionalText } from '@shared/input';
import { type Minor, dec, sumBy, toMajor } from '@shared/money/money';
import { stillToCome } from '@shared/purchasing/purchaseOrder';
import {
  type LineRequest,
  type StockDocument,
  WRITE_OFF_REASONS,
  chargesSchema,
  checkedLines,
  linesSchema,
  overReturned,
  quantitiesIn,
  spreadCharges,
} from '@shared/purchasing/stockDocument';
import { type SupplierMoney, supplierMoneySchema, supplierRequestSchema } from '@shared/purchasing/supplier';
import { Refusal, found } from '@shared/refusal';
import { newFact } from '@shared/shop/moment';
import { stockMode } from '@shared/shop/shop';
import { costOf, costText } from '@shared/stock/cost';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { guarded } from '../db/command';
import type { Ledger } from '../db/ledger';
import { bookedInvoice, documentsFrom } from '../queries/purchases';
import { readRows } from '../queries/rows';
import { moveStock } from './orderFile';
import { startTracking } from './products';
import { recordSupplierMoney, supplierFor } from './suppliers';

type Products = ReadonlyMap<string, Product>;

async function productsOn({ tables }: Ledger, lines: readonly LineRequest[]): Promise<Products> {
  const products = await readRows(tables, 'products', [...new Set(lines.map(({ productId }) => productId))]);
  return new Map(products.map((product) => [product.id, product]));
}

function requireTracked(products: Products, lines: readonly StockItem[]): void {
  const untracked = lines.find(
    (line) => !isTracked(found(products.get(line.productId)), { id: stockIdOf(line) }),
  );
  if (untracked) throw new Refusal('stockNotTracked', { context: 'named', name: untracked.name });
}

export interface Booked {
  id: string;
  number: string;
  total: Minor;
  paid: Minor;
  supplierId: string | null;
}

type Content = Pick<StockDocument, 'kind' | 'lines' | 'totals' | 'isTaxDeducted' | 'note'> &
  Partial<StockDocument>;

/** Numbers and writes a document, with one movement for each variant on it and the money that goes with it. */
async function book(
  ledger: Ledger,
  content: Content,
  products: Products,
  money: SupplierMoney | null,
): Promise<Booked> {
  const moment = await ledger.moment();
  const { currency, timeZone } = moment.shop;
  const { kind, lines, totals } = content;
  const [mode, paid] = [stockMode(moment.shop), money?.amount ?? 0];
  const supplier = content.supplier ? { id: content.supplier.id, name: content.supplier.name } : null;
  if (paid > totals.total)
    throw new Refusal('paymentTooLarge', { context: 'supplier', amount: totals.total });
  if (kind !== 'writeOff' && !supplier && paid < totals.total)
    throw new Refusal('needsSupplier', { context: 'unpaid' });
  const document: StockDocument = {
    ...newFact(moment),
    ...moment.takeNumber(kind, mode),
    mode,
    day: shopDay(moment.at, timeZone),
    reference: '',
    invoiceKey: '',
    source: null,
    reason: null,
    ...content,
    supplier,
    paid,
  };
  const { id, number } = document;
  await ledger.put('stockDocuments', [document]);

  const sign = kind === 'purchase' ? 1 : -1;
  const changes = [...quantitiesIn(lines)].map(([variantId, quantity]) => {
    const own = lines.filter((line) => stockIdOf(line) === variantId);
    const [{ name, productId }, value] = [found(own[0]), sumBy(own, (line) => line.value)];
    const costing = {
      unitCost: costText(dec(toMajor(value, currency)).div(quantity)),
      listCost: products.get(productId)?.variants.find((variant) => variant.id === variantId)?.cost ?? null,
    };
    const change = { onHand: quantity.times(sign).toFixed(), reserved: '0', toPack: '0', counted: null };
    return {
      variantId,
      name,
      kind,
      ...change,
      value: sign * value || 0,
      ...(kind !== 'writeOff' && { costing }),
    };
  });
  await moveStock(ledger, changes, { reason: '', order: null, document: { id, number } }, moment);
  const type = kind === 'purchase' ? 'payment' : 'refund';
  if (money) await recordSupplierMoney(ledger, money, { supplier, type, document: { id, number }, note: '' });
  return { id, number, total: totals.total, paid, supplierId: supplier?.id ?? null };
}

const noteSchema = optionalText(500).default('');

const tradeSchema = chargesSchema.extend({
  supplier: supplierRequestSchema.nullable().default(null),
  lines: linesSchema,
  payment: supplierMoneySchema.nullable().default(null),
  reference: optionalText(60).default(''),
  /** The purchase order that a delivery fills, or the delivery that a return is from. It names the supplier. */
  sourceId: idSchema.nullable().default(null),
  note: noteSchema,
});

/** Goods that are bought are counted from then on, even if their stock was not tracked before. */
export const bookPurchase = guarded(
  'stock',
  'bookPurchase',
  tradeSchema.extend({ invoiceKey: optionalText(100).default('') }),
  async (ledger, { payment, reference, invoiceKey, sourceId, note, ...input }): Promise<Booked> => {
    const { tables } = ledger;
    const [{ shop }, products] = await Promise.all([ledger.moment(), productsOn(ledger, input.lines)]);
    const priced = spreadCharges(checkedLines(input.lines, products, shop.currency), input);
    const earlier = await bookedInvoice(tables, invoiceKey);
    if (earlier) throw new Refusal('invoiceBooked', { number: earlier.number });
    await startTracking(
      ledger,
      [...new Set(priced.lines.map(({ productId }) => found(products.get(productId))))],
      priced.lines,
    );

    const order = sourceId === null ? null : found(await tables.purchaseOrders.get(sourceId));
    const supplier = order
      ? found(await tables.suppliers.get(order.supplier.id))
      : input.supplier && (await supplierFor(ledger, input.supplier));
    if (order?.isOpen) {
      const left = stillToCome(order, [...(await documentsFrom(tables, order.id)), priced]);
      if (left.every((line) => line.leftInBaseUnits === '0'))
        await ledger.put('purchaseOrders', [{ ...order, isOpen: false }]);
    }
    const source = order && { id: order.id, number: order.number };
    return book(
      ledger,
      { kind: 'purchase', ...priced, supplier, source, reference, invoiceKey, note },
      products,
      payment,
    );
  },
);

/** What the supplier does not pay back at once comes off the shop's debt. */
export const returnToSupplier = guarded(
  'stock',
  'returnToSupplier',
  tradeSchema,
  async (ledger, { payment, reference, sourceId, note, ...input }): Promise<Booked> => {
    const { tables } = ledger;
    const [{ shop }, products] = await Promise.all([ledger.moment(), productsOn(ledger, input.lines)]);
    const purchase = sourceId === null ? null : found(await tables.stockDocuments.get(sourceId));
    // A returned pack has the size that it had on the delivery, even if the catalogue has changed since.
    const lines = checkedLines(input.lines, products, shop.currency).map((line) => {
      const pack = purchase?.lines.find(({ variantId }) => variantId === line.variantId)?.pack;
      return pack ? { ...line, pack } : line;
    });
    const priced = spreadCharges(lines, input);
    requireTracked(products, priced.lines);
    const over = purchase && overReturned(purchase, await documentsFrom(tables, purchase.id), priced.lines);
    if (over) throw new Refusal('moreThanBought', { ...over, number: purchase.number });
    const supplier = purchase
      ? purchase.supplier && found(await tables.suppliers.get(purchase.supplier.id))
      : input.supplier && (await supplierFor(ledger, input.supplier));
    const source = purchase && { id: purchase.id, number: purchase.number };
    return book(
      ledger,
      { kind: 'supplierReturn', ...priced, supplier, source, reference, note },
      products,
      payment,
    );
  },
);

/** Goods are written off at their average cost. */
export const writeOffStock = guarded(
  'stock',
  'writeOffStock',
  z.object({ lines: linesSchema, reason: z.enum(WRITE_OFF_REASONS, 'required'), note: noteSchema }),
  async (ledger, { lines, reason, note }): Promise<Booked> => {
    if (reason === 'other' && note === '')
      throw new Refusal('invalid', { field: 'note', problem: 'required' });
    const [{ shop }, products] = await Promise.all([ledger.moment(), productsOn(ledger, lines)]);
    const costed = await Promise.all(
      lines.map(async (line): Promise<LineRequest> => {
        const product = found(products.get(line.productId));
        const variant = found(product.variants.find(({ id }) => id === line.variantId));
        const level = await ledger.tables.stock.get(variant.pack?.of ?? variant.id);
        return { ...line, unitCost: costOf(product, variant, level) ?? '0', discount: 0, taxRate: null };
      }),
    );
    const priced = spreadCharges(checkedLines(costed, products, shop.currency), chargesSchema.parse({}));
    requireTracked(products, priced.lines);
    return book(ledger, { kind: 'writeOff', ...priced, reason, note }, products, null);
  },
);

/** Makes a purchase order, or changes the one that `sourceId` names. */
export const savePurchaseOrder = guarded(
  'stock',
  'savePurchaseOrder',
  tradeSchema.pick({ supplier: true, lines: true, sourceId: true, note: true }),
  async (ledger, { sourceId, note, ...input }): Promise<{ id: string; number: string }> => {
    const [moment, products] = await Promise.all([ledger.moment(), productsOn(ledger, input.lines)]);
    const lines = checkedLines(input.lines, products, moment.shop.currency).map(
      ({ taxRate: _rate, ...line }) => line,
    );
    const mode = stockMode(moment.shop);
    const earlier = sourceId === null ? null : found(await ledger.tables.purchaseOrders.get(sourceId));
    const supplier = earlier?.supplier ?? (input.supplier && (await supplierFor(ledger, input.supplier)));
    if (!supplier) throw new Refusal('needsSupplier');
    const order = {
      ...(earlier ?? { ...newFact(moment), ...moment.takeNumber('purchaseOrder', mode), mode, isOpen: true }),
      supplier: { id: supplier.id, name: supplier.name },
      lines,
      total: sumBy(lines, ({ amount }) => amount),
      note,
    };
    await ledger.put('purchaseOrders', [order]);
    return { id: order.id, number: order.number };
  },
);

/** Closes a purchase order, so that its undelivered goods are no longer expected. */
export const closePurchaseOrder = guarded(
  'stock',
  'closePurchaseOrder',
  z.object({ id: idSchema }),
  async (ledger, { id }) =>
    ledger.put('purchaseOrders', [{ ...found(await ledger.tables.purchaseOrders.get(id)), isOpen: false }]),
);
