import { changesInvoice, issueCreditNote, issueInvoice } from '../documents/issue';
import { creditEverything } from '../refunds/credit';
import { gross, quoted } from '../pricing/price';
import { Refusal } from '../refusal';
import type { Basket, BasketLine } from '../selling/basket';
import { goodsName } from '../selling/goods';
import type { Quote } from '../selling/quote';
import type { Moment } from '../shop/moment';
import { recount } from './balance';
import { type OrderEvent, record } from './history';
import { confirmIfPaid } from './move';
import { type Item, type Order, type OrderFile, withOrder } from './order';
import { fieldsFromQuote, newItem } from './place';
import { isBeforeShipping, isClosed } from './status';

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Why an order cannot be edited, if it cannot. */
export function editProblem({ order, items }: Pick<OrderFile, 'order' | 'items'>): Refusal | null {
  if (isClosed(order.status)) return new Refusal('orderClosed', { status: order.status });
  if (order.type !== 'payment') return new Refusal('editBilled');
  if (!isBeforeShipping(order.status)) return new Refusal('editAfterShipping');
  // Repricing would charge again for what a credit note has already forgiven.
  return order.credited > 0 || items.some(({ returned }) => returned !== '0')
    ? new Refusal('editAfterRefund')
    : null;
}

function lineOf(item: Item): BasketLine {
  const { id, quantity, discount, surcharge, productId, variantId, name, unitPrice, taxClassId } = item;
  return productId && variantId
    ? { type: 'product', id, quantity, discount, surcharge, productId, variantId, unitPrice: null }
    : { type: 'free', id, quantity, discount, surcharge, name, unitPrice, taxClassId };
}

/** The basket from which an edit starts. Its lines carry the items' ids, which is how they keep their prices. */
export function basketOf({ order, items }: Pick<OrderFile, 'order' | 'items'>): Basket {
  const { delivery, discount, channel, customerNote, staffNote } = order;
  return {
    lines: items.map(lineOf),
    discount,
    couponCode: order.coupon?.code ?? '',
    customerId: order.customer?.id ?? null,
    delivery: delivery && {
      recipient: delivery.recipient,
      phone: delivery.phone,
      address: delivery.address,
      methodId: delivery.method?.id ?? null,
      fee: delivery.fee,
    },
    ...(order.billingAddress && { billingAddress: order.billingAddress }),
    ...(order.invoiceBuyer && { invoiceBuyer: order.invoiceBuyer }),
    channel,
    customerNote,
    staffNote,
  };
}

function itemEvents(before: readonly Item[], after: readonly Item[]): OrderEvent[] {
  const event = (action: 'item_added' | 'item_updated' | 'item_removed', item: Item): OrderEvent => ({
    action,
    itemId: item.id,
    productId: item.productId,
    name: goodsName(item),
    quantity: item.quantity,
    amount: item.amounts.subtotal - item.amounts.lineDiscount,
  });
  const terms = (item: Item): unknown => [
    item.name,
    item.quantity,
    item.unitPrice,
    item.surcharge,
    item.amounts.lineDiscount,
  ];
  const removed = before.filter(({ id }) => !after.some((item) => item.id === id));
  return [
    ...removed.map((item) => event('item_removed', item)),
    ...after.flatMap((item) => {
      const earlier = before.find(({ id }) => id === item.id);
      if (!earlier) return [event('item_added', item)];
      return same(terms(earlier), terms(item)) ? [] : [event('item_updated', item)];
    }),
  ];
}

function orderEvents(before: Order, after: Order): OrderEvent[] {
  const events: OrderEvent[] = [];
  const differs = (part: (order: Order) => unknown): boolean => !same(part(before), part(after));
  if (differs(({ customer }) => customer?.id))
    events.push({ action: 'customer_changed', name: after.customer?.name ?? '' });
  if (differs(({ delivery }) => [delivery?.recipient, delivery?.phone, delivery?.address])) {
    events.push({ action: 'address_updated', address: after.delivery?.address ?? null });
  }
  if (differs(({ delivery, totals }) => [delivery?.method?.id, gross(totals.shipping)])) {
    events.push({
      action: 'shipping_updated',
      amount: quoted(after.totals.shipping, after.pricesIncludeTax),
    });
  }
  if (differs(({ coupon }) => coupon?.code)) {
    if (before.coupon) events.push({ action: 'coupon_removed', code: before.coupon.code });
    if (after.coupon) events.push({ action: 'coupon_applied', code: after.coupon.code });
  }
  if (differs(({ discount }) => discount))
    events.push({ action: 'discount_updated', amount: after.totals.manualDiscount });
  if (differs(({ customerNote, staffNote }) => [customerNote, staffNote]))
    events.push({ action: 'note_updated' });
  return events;
}

function rateEvents(before: readonly Item[], { order, items }: OrderFile): OrderEvent[] {
  const changes = items.flatMap(({ id, taxRate: to }) =>
    before.filter((item) => item.id === id && item.taxRate !== to).map(({ taxRate: from }) => ({ from, to })),
  );
  return changes
    .slice(0, 1)
    .map((rates) => ({ action: 'tax_updated', ...rates, amount: order.totals.total }));
}

/** Reprices an order. An invoice that no longer describes it is credited in full and replaced. */
export function editOrder(file: OrderFile, quote: Quote, moment: Moment): OrderFile {
  const problem = editProblem(file);
  if (problem) throw problem;
  const { order } = file;
  const items = quote.lines.map((line, position) => {
    const earlier = file.items.find(({ id, variantId }) => id === line.id && variantId === line.variantId);
    if (!earlier) return newItem(line, position, order, moment);
    const { priceList: _earlierList, ...kept } = earlier;
    return { ...kept, ...line, position };
  });
  const { rounding, total } = order.totals;
  const totals =
    quote.totals.total === total - rounding ? { ...quote.totals, rounding, total } : quote.totals;
  const expectedMethod = order.expectedMethod === 'cod' && !quote.delivery ? null : order.expectedMethod;
  const changes = { ...fieldsFromQuote(quote), totals, expectedMethod };
  // A billing address belongs to the customer, so it is cleared when the customer changes.
  if (order.billingAddress && quote.customer?.id !== order.customer?.id) changes.billingAddress = null;
  const edited = withOrder({ ...file, items }, changes);

  const events = [
    ...itemEvents(file.items, items),
    ...orderEvents(order, edited.order),
    ...rateEvents(file.items, edited),
  ];
  const noted = events.reduce((next, event) => record(next, event, moment), file);
  const replacesInvoice = changesInvoice(file, quote);
  const credited = replacesInvoice
    ? issueCreditNote(noted, creditEverything(file), { cause: 'replaced', reason: '' }, moment)
    : noted;
  const next = recount(withOrder({ ...credited, items }, changes), moment);
  return confirmIfPaid(
    replacesInvoice ? issueInvoice(withOrder(next, { invoice: null }), moment) : next,
    moment,
  );
}
