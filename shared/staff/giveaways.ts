import type { DueInvoice } from '../billing/dueInvoice';
import { planDiscount, quantityEach } from '../billing/lines';
import type { Subscription } from '../billing/subscription';
import type { Product } from '../catalogue/product';
import { type Minor, dec, round, sumBy, toMinor } from '../money/money';
import { balanceOf } from '../orders/balance';
import type { Item, Order } from '../orders/order';
import { discountOn } from '../pricing/discount';
import { type Totals, gross } from '../pricing/price';
import type { QuotedLine } from '../selling/quote';
import { type Shipment, codDue } from '../shipping/shipment';
import type { Shop } from '../shop/shop';
import { DISCOUNT_LIMIT, type Permission } from './staff';

// Approval follows the effect and not the button: what a command gave away is worked out from the rows that it wrote.

export const GIVEAWAY_PERMISSIONS = {
  credit: 'refund',
  payout: 'refund',
  debt: 'refund',
  fee: 'refund',
  price: 'price',
  discount: 'discount',
  stock: 'stock',
} as const satisfies Record<string, Permission>;

export type GiveawayKind = keyof typeof GIVEAWAY_PERMISSIONS;
export const GIVEAWAY_KINDS = Object.keys(GIVEAWAY_PERMISSIONS) as GiveawayKind[];

/** Something that a cashier may not do alone, with what it is worth. */
export type Giveaway = [kind: GiveawayKind, amount: Minor];

interface Change<Row> {
  before: Row | undefined;
  after: Row;
}

export interface Changes {
  orders: Change<Order>[];
  items: Change<Item>[];
  shipments: Change<Shipment>[];
  dueInvoices: Change<DueInvoice>[];
  subscriptions: Change<Subscription>[];
}

interface Terms extends Pick<Shop, 'currency' | 'discountLimit'> {
  /** Those that the changed lines name. */
  products: readonly Product[];
}

function ifAny(kind: GiveawayKind, amount: Minor): Giveaway[] {
  return amount > 0 ? [[kind, amount]] : [];
}

function limitOn(amount: Minor, { discountLimit = DISCOUNT_LIMIT }: Terms): Minor {
  return round(dec(amount).times(discountLimit).div(100));
}

function unitPriceOf({ plan, unitPrice }: QuotedLine): string {
  return plan?.price ?? unitPrice;
}

/** A price that is not the catalogue's. A line keeps the price that it had, but only for as many as it had. */
function priceGiven(line: QuotedLine, earlier: QuotedLine | undefined, terms: Terms): Giveaway[] {
  const variant = terms.products.flatMap(({ variants }) => variants).find(({ id }) => id === line.variantId);
  if (!variant || variant.asksPrice) return [];
  const below = dec(variant.price).minus(unitPriceOf(line));
  const isKept = earlier !== undefined && dec(unitPriceOf(earlier)).eq(unitPriceOf(line));
  const quantity = dec(line.quantity).minus(isKept ? earlier.quantity : 0);
  const isNew = isKept ? below.gt(0) && quantity.gt(0) : !below.isZero();
  return isNew ? [['price', toMinor(below.times(quantity), terms.currency)]] : [];
}

/** Coupons and a plan's own discount are the shop's. */
function typedDiscount(line: QuotedLine, currency: string): Minor {
  const { plan, periods = 1, amounts } = line;
  const own =
    plan && !plan.trial ? planDiscount(plan, quantityEach(line), { first: 0, periods }, currency) : null;
  return Math.max(0, amounts.lineDiscount - discountOn(amounts.subtotal, own)) + amounts.manualDiscount;
}

/** The limit holds for each line. A line keeps the discount that it had, both as a sum and as a share. */
function discountGiven(
  line: QuotedLine,
  earlier: QuotedLine | undefined,
  sold: Totals,
  terms: Terms,
): Giveaway[] {
  const { subtotal, manualDiscount } = line.amounts;
  const given = typedDiscount(line, terms.currency);
  const had = earlier ? typedDiscount(earlier, terms.currency) : 0;
  const asShare =
    earlier && had > 0 ? round(dec(had).times(subtotal).div(earlier.amounts.subtotal).ceil()) : 0;
  // Spreading an order's discount over several lines can put one more minor unit on any of them.
  const slack = Number(manualDiscount > 0 && subtotal < sold.subtotal);
  return given > Math.max(limitOn(subtotal, terms), Math.min(had, asShare)) + slack
    ? [['discount', given]]
    : [];
}

function lineGiven(line: QuotedLine, before: QuotedLine | undefined, sold: Totals, terms: Terms): Giveaway[] {
  const earlier = before?.variantId === line.variantId && before.name === line.name ? before : undefined;
  return [...priceGiven(line, earlier, terms), ...discountGiven(line, earlier, sold, terms)];
}

function orderGiven({ before, after }: Change<Order>, changes: Changes, terms: Terms): Giveaway[] {
  const items = changes.items.filter((item) => item.after.orderId === after.id);
  const shipments = changes.shipments.filter((shipment) => shipment.after.orderId === after.id);
  // What a due invoice states was approved when it was raised.
  const priced = after.dueNumber
    ? []
    : items.flatMap((item) => lineGiven(item.after, item.before, after.totals, terms));
  if (!before) return priced;

  const isCheckedIn = after.checkedInAt !== before.checkedInAt;
  // A parcel that was refused at the door, and is back on the shelf, has cost the shop neither goods nor money.
  const refused = isCheckedIn
    ? sumBy(shipments, (shipment) => (shipment.before ? codDue(shipment.before) : 0))
    : 0;
  const forgiven =
    after.credited - before.credited + (before.invoice ? before.totals.total - after.totals.total : 0);
  const isDebtMoved = before.invoice && before.customer && before.customer.id !== after.customer?.id;
  const returns = (isCheckedIn ? [] : items).flatMap(({ before: was, after: item }): Giveaway[] => {
    const returned = dec(item.returned).minus(was?.returned ?? 0);
    const lost = returned.minus(item.restocked).plus(was?.restocked ?? 0);
    const worth =
      item.kind === 'physical' ? toMinor(lost.times(item.cost ?? item.unitPrice), after.currency) : 0;
    return returned.gt(0) ? [['credit', 0], ...ifAny('stock', worth)] : [];
  });
  const fees = shipments.flatMap(({ before: was, after: { cod, booking } }) => {
    const usual = Math.max(limitOn(cod.collected, terms), gross(after.totals.shipping), booking?.fee ?? 0);
    return cod.fee > usual ? ifAny('fee', cod.fee - (was?.cod.fee ?? 0)) : [];
  });
  return [
    ...priced,
    ...ifAny('credit', after.invoice ? forgiven - refused : 0),
    ...ifAny('payout', after.refunded + after.refundPending - before.refunded - before.refundPending),
    ...ifAny('debt', isDebtMoved ? balanceOf(before) : 0),
    ...ifAny('debt', before.paid - after.paid),
    ...returns,
    ...fees,
  ];
}

function dueGiven({ before, after }: Change<DueInvoice>, terms: Terms): Giveaway[] {
  const { quote, renewal, replaces, status } = after;
  if (before) return before.status === 'due' && status === 'cancelled' ? [['debt', quote.totals.total]] : [];
  return renewal || replaces
    ? []
    : quote.lines.flatMap((line) => lineGiven(line, undefined, quote.totals, terms));
}

function subscriptionGiven({ before, after }: Change<Subscription>, { currency }: Terms): Giveaway[] {
  if (!before) return [];
  const less = dec(before.terms.price).minus(after.terms.price);
  const [fee = null, newFee = null] = [before.delivery?.fee, after.delivery?.fee];
  return less.isZero() && fee === newFee
    ? []
    : [['price', toMinor(less.times(after.goods.quantity), currency) + (fee ?? 0) - (newFee ?? 0)]];
}

/** The products whose prices `giveawaysIn` needs. */
export function productsIn({ items, dueInvoices }: Changes): string[] {
  const lines = [
    ...items.map(({ after }) => after),
    ...dueInvoices.flatMap(({ after }) => after.quote.lines),
  ];
  return [...new Set(lines.flatMap(({ productId }) => productId ?? []))];
}

/** What a command gave away, by kind, with the worth of each. */
export function giveawaysIn(changes: Changes, terms: Terms): Giveaway[] {
  const all = [
    ...changes.orders.flatMap((change) => orderGiven(change, changes, terms)),
    ...changes.dueInvoices.flatMap((change) => dueGiven(change, terms)),
    ...changes.subscriptions.flatMap((change) => subscriptionGiven(change, terms)),
  ];
  return GIVEAWAY_KINDS.flatMap((kind): Giveaway[] => {
    const own = all.filter(([other]) => other === kind);
    return own.length > 0 ? [[kind, sumBy(own, ([, amount]) => amount)]] : [];
  });
}
