import { sumBy } from '../money/money';
import type { StockDocument } from '../purchasing/stockDocument';
import { type SupplierPayment, debtFromPayment } from '../purchasing/supplier';
import type { StockMovement } from '../stock/stock';
import { type Account, BANK_ACCOUNT } from './accounts';
import { type Posting, post } from './posting';

export function stockDocumentPostings(document: StockDocument): Posting[] {
  const { kind, lines, totals, reason } = document;
  const value = sumBy(lines, (line) => line.value);
  if (kind === 'writeOff')
    return post(document, ['stock', reason === 'ownUse' ? 'owner' : 'lostStock', value]);
  const sign = kind === 'purchase' ? 1 : -1;
  return post(
    document,
    ['suppliers', 'stock', sign * value],
    ['suppliers', 'tax', sign * (totals.total - value)],
  );
}

/** Cash that is not from a drawer is posted to the owner's account. */
export function supplierPaymentPostings(payment: SupplierPayment): Posting[] {
  const { method, drawer } = payment;
  const cash: Account = drawer === null ? 'owner' : `drawer:${drawer}`;
  const account = method === null ? 'opening' : method === 'cash' ? cash : BANK_ACCOUNT;
  return post(payment, ['suppliers', account, debtFromPayment(payment)]);
}

/** The contra account by kind of movement. Orders and stock documents post their own movements. */
const OTHER_SIDES: Partial<Record<StockMovement['kind'], Account>> = {
  opening: 'opening',
  receive: 'opening',
  revalue: 'opening',
  adjust: 'lostStock',
  count: 'lostStock',
};

export function movementPostings({ kind, value = 0, isFirstCount, till, at }: StockMovement): Posting[] {
  const other = isFirstCount ? 'opening' : OTHER_SIDES[kind];
  return other ? post({ mode: 'goods', till, at }, [other, 'stock', value]) : [];
}
