import type { Decimal } from 'decimal.js';
import { issueCreditNote } from '../documents/issue';
import { allocate } from '../money/allocate';
import { type Minor, dec, round, sumBy } from '../money/money';
import { type Item, type Order, type OrderFile, type Sold, withOrder } from '../orders/order';
import { type Taxed, discountTotal, gross } from '../pricing/price';
import { Refusal, found } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Moment } from '../shop/moment';
import type { Return } from './request';

interface CreditLine extends Taxed {
  item: Item;
  quantity: string | null;
  discount: Minor;
}

/** A part of an order's total that is no longer owed. Each is taken from the remainder, so credits add up exactly. */
export interface Credit {
  lines: CreditLine[];
  shipping: Taxed;
  rounding: Minor;
  total: Minor;
}

function minus(whole: Taxed, part: Taxed): Taxed {
  return { net: whole.net - part.net, tax: whole.tax - part.tax };
}

function plus(a: Taxed, b: Taxed): Taxed {
  return { net: a.net + b.net, tax: a.tax + b.tax };
}

/** What the customer is still charged for a line, tax included. */
export function remainingOn(item: Item): Minor {
  return gross(minus(item.amounts, item.credited));
}

/** Whether a line is credit from an earlier plan at another tax rate. It is refunded only with the line it paid for. */
export function isAdjustment({ amounts }: Pick<Item, 'amounts'>): boolean {
  return amounts.subtotal < 0;
}

/** A line with its adjustments. An order with adjustments has only one ordinary line. */
export function withAdjustments({ items }: Pick<OrderFile, 'items'>, item: Item): Item[] {
  return [item, ...items.filter(isAdjustment)];
}

export function returnableOf(item: Item): string {
  return dec(item.quantity).minus(item.returned).toFixed();
}

export function remainingShipping(order: Order): Taxed {
  return minus(order.totals.shipping, order.creditedShipping);
}

function cut(whole: Taxed, amount: Minor): Taxed {
  const [net = 0, tax = 0] = allocate(amount, [whole.net, whole.tax]);
  return { net, tax };
}

function creditLine(item: Item, amount: Minor, share: Decimal, quantity: string | null): CreditLine {
  const discount = round(share.times(discountTotal(item.amounts) - item.credited.discount));
  return { item, quantity, discount, ...cut(minus(item.amounts, item.credited), amount) };
}

function spreadOver(items: readonly Item[], amount: Minor): CreditLine[] {
  const shares = allocate(amount, items.map(remainingOn));
  return items.flatMap((item, index) => {
    const share = shares[index] ?? 0;
    return share === 0 ? [] : [creditLine(item, share, dec(share).div(remainingOn(item)), null)];
  });
}

/** Cash rounding is credited with the last part of the order, or earlier if credits would otherwise exceed the total. */
function withRounding({ order }: Sold, lines: CreditLine[], shipping: Taxed): Credit {
  const parts = sumBy(lines, gross) + gross(shipping);
  const remainingTotal = order.totals.total - order.credited;
  const remainingRounding = order.totals.rounding - order.creditedRounding;
  const isLast = parts === remainingTotal - remainingRounding;
  const rounding = isLast ? remainingRounding : Math.min(0, remainingTotal - parts);
  return { lines, shipping, rounding, total: parts + rounding };
}

export function creditForReturn(
  sold: Sold,
  { lines, withShipping }: Pick<Return, 'lines' | 'withShipping'>,
): Credit {
  const adjustments = sold.items.filter(isAdjustment);
  const creditLines = lines
    .filter(({ quantity }) => dec(quantity).gt(0))
    .flatMap(({ id, quantity }) => {
      const item = found(sold.items.find((candidate) => candidate.id === id));
      if (isAdjustment(item)) return [];
      const [name, returnable] = [goodsName(item), returnableOf(item)];
      if (dec(quantity).gt(returnable)) throw new Refusal('returnTooMany', { name, quantity: returnable });
      if (item.unit === 'piece' && dec(item.quantity).isInteger() && !dec(quantity).isInteger()) {
        throw new Refusal('quantityNotWhole', { name, quantity });
      }
      const shareOf = (amount: Minor): Minor => round(dec(amount).times(quantity).div(returnable));
      return [
        creditLine(item, shareOf(remainingOn(item)), dec(quantity).div(returnable), dec(quantity).toFixed()),
        ...spreadOver(adjustments, shareOf(sumBy(adjustments, remainingOn))),
      ];
    });
  const shipping = withShipping ? remainingShipping(sold.order) : { net: 0, tax: 0 };
  if (creditLines.length === 0 && gross(shipping) === 0) throw new Refusal('nothingToRefund');
  return withRounding(sold, creditLines, shipping);
}

export function creditOnItem(sold: Sold, itemId: string, amount: Minor): Credit {
  const item = found(sold.items.find(({ id }) => id === itemId));
  return withRounding(sold, spreadOver(withAdjustments(sold, item), amount), { net: 0, tax: 0 });
}

export function creditEverything(sold: Sold): Credit {
  const lines = sold.items
    .filter((item) => remainingOn(item) !== 0 || (sold.order.credited === 0 && returnableOf(item) !== '0'))
    .map((item) => creditLine(item, remainingOn(item), dec(1), returnableOf(item)));
  return withRounding(sold, lines, remainingShipping(sold.order));
}

/** Spreads an amount over what remains of the goods, then shipping, then cash rounding. */
export function creditForAmount(sold: Sold, amount: Minor): Credit {
  const { order, items } = sold;
  if (amount >= order.totals.total - order.credited) {
    const everything = creditEverything(sold);
    return { ...everything, lines: everything.lines.map((line) => ({ ...line, quantity: null })) };
  }
  const onGoods = Math.min(amount, sumBy(items, remainingOn));
  const onShipping = Math.min(amount - onGoods, gross(remainingShipping(order)));
  return {
    lines: spreadOver(items, onGoods),
    shipping: cut(remainingShipping(order), onShipping),
    rounding: amount - onGoods - onShipping,
    total: amount,
  };
}

/** Books a credit on the order, with a credit note if there is an invoice to correct. */
export function applyCredit(file: OrderFile, credit: Credit, reason: string, moment: Moment): OrderFile {
  const { order } = file;
  if (credit.total === 0 && credit.lines.length === 0) return file;
  const items = file.items.map((item) => {
    const line = credit.lines.find((candidate) => candidate.item.id === item.id);
    if (!line) return item;
    return {
      ...item,
      credited: { ...plus(item.credited, line), discount: item.credited.discount + line.discount },
    };
  });
  const credited = withOrder(
    { ...file, items },
    {
      credited: order.credited + credit.total,
      creditedShipping: plus(order.creditedShipping, credit.shipping),
      creditedRounding: order.creditedRounding + credit.rounding,
    },
  );
  const cause = order.status === 'cancelled' || order.status === 'failed' ? order.status : 'refund';
  return order.invoice ? issueCreditNote(credited, credit, { cause, reason }, moment) : credited;
}
