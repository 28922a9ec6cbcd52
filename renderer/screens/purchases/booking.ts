import { type Minor, sumBy } from '@shared/money/money';
import { aliasOf } from '@shared/purchasing/matching';
import { type StockTotals, totalsOf } from '@shared/purchasing/stockDocument';
import { Refusal, unlessRefused } from '@shared/refusal';
import {
  bookPurchase,
  returnToSupplier,
  savePurchaseOrder,
  writeOffStock,
} from '../../books/commands/purchases';
import type { Session } from '../../controls/session';
import { type Sheet, amountOf, isFigure } from './sheet';

/** The totals so far. A field that cannot be read counts as empty, until booking refuses it. */
export function sheetTotals({ lines, discount, freight, tax }: Sheet, currency: string): StockTotals {
  const priced = lines.map((line) => ({ amount: amountOf(line, currency), taxRate: line.taxRate }));
  const isReadable =
    discount?.type === 'percent' ? isFigure(discount.percent) : !Number.isNaN(discount?.amount);
  const charges = {
    discount: isReadable ? discount : null,
    freight: freight || 0,
    tax: Number.isNaN(tax) ? 0 : tax,
  };
  const subtotal = sumBy(priced, ({ amount }) => amount);
  return (
    unlessRefused(() => totalsOf(priced, charges)) ?? {
      subtotal,
      discount: 0,
      freight: 0,
      tax: 0,
      total: subtotal,
    }
  );
}

/** Until staff choose, goods from a named supplier go on their account, and others are paid for on the spot. */
export function paysOf({ pays, supplier }: Sheet): NonNullable<Sheet['pays']> {
  return pays ?? (supplier.name.trim() === '' ? 'all' : 'later');
}

export function paidOf(sheet: Sheet, total: Minor): Minor {
  return { all: total, part: sheet.paid ?? 0, later: 0 }[paysOf(sheet)];
}

/** Books a sheet, and returns the id of the page that shows the result. */
export async function bookSheet({ books, shop }: Session, sheet: Sheet): Promise<string> {
  const { kind, note, reason, reference, discount, freight, tax, isTaxDeducted, method, usesDrawer } = sheet;
  const lines = sheet.lines.map(({ item, written, quantity, unitCost, ...line }) => {
    if (!item)
      throw new Refusal('badLine', {
        context: 'product',
        name: written?.name || (written?.sku ?? '') || (written?.barcode ?? ''),
      });
    return {
      productId: item.productId,
      variantId: item.variantId,
      quantity: quantity ?? '',
      unitCost: unitCost ?? (kind === 'purchaseOrder' ? '0' : ''),
      discount: line.discount,
      taxRate: line.taxRate,
      ...(written && { alias: aliasOf(written) }),
    };
  });
  const once = { id: sheet.id };
  if (kind === 'writeOff') {
    if (!reason) throw new Refusal('invalid', { field: 'reason', problem: 'required' });
    return `document:${(await books.run(writeOffStock, { lines, reason, note }, once)).id}`;
  }
  const ordered = {
    lines,
    note,
    supplier: sheet.supplier.name.trim() === '' ? null : sheet.supplier,
    sourceId: sheet.source?.id,
  };
  if (kind === 'purchaseOrder') return `order:${(await books.run(savePurchaseOrder, ordered, once)).id}`;
  const payment = { method, usesDrawer, amount: paidOf(sheet, sheetTotals(sheet, shop.currency).total) };
  const trade = { ...ordered, reference, discount, freight, tax, isTaxDeducted, payment };
  const booked =
    kind === 'purchase'
      ? await books.run(bookPurchase, { ...trade, invoiceKey: sheet.invoice?.key }, once)
      : await books.run(returnToSupplier, trade, once);
  return `document:${booked.id}`;
}
