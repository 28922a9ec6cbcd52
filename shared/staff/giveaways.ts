import type { DueInvoice } from '../billing/dueInvoice';
import { planDiscount, quantityEach } from '../billing/lines';
import type { Subscription } from '../billing/subscription';
import type { Product } from '../catalogue/product';
import { type Minor, dec, round, sumBy, toMinor } from '../money/money';
import { balanceOf } from '../orders/balance';
import { type Item, type Order, quantityIn } from '../orders/order';
import { discountOn } from '../pricing/discount';
import { type Totals, discountTotal, gross } from '../pricing/price';
import type { Quote, QuotedLine } from '../selling/quote';
import { shippingCharge } from '../shipping/charge';
import { type Shipment, codDue } from '../shipping/shipment';
import type { Shop } from '../shop/shop';
import { DISCOUNT_LIMIT, type Permission } from './staff';

// Works out what a command gave away from the rows that it wrote, so approval depends on the effect, not the command.

export const GIVEAWAY_PERMISSIONS = {
  credit: 'refund',
  payout: 'refund',
  debt: 'refund',
  fee: 'refund',
  overLimit: 'refund',
  price: 'price',
  shipping: 'price',
  recurring: 'price',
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
  /** The products on the changed lines. */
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

/** A price that differs from the catalogue's. An edited line may keep its earlier price, up to its earlier quantity. */
function priceGiven(line: QuotedLine, earlier: QuotedLine | undefined, terms: Terms): Giveaway[] {
  const variant = terms.products.flatMap(({ variants }) => variants).find(({ id }) => id === line.variantId);
  if (!variant || variant.asksPrice || line.priceList) return [];
  const below = dec(variant.price).minus(unitPriceOf(line));
  const isKept = earlier !== undefined && dec(unitPriceOf(earlier)).eq(unitPriceOf(line));
  const quantity = dec(line.quantity).minus(isKept ? earlier.quantity : 0);
  const isNew = isKept ? below.gt(0) && quantity.gt(0) : !below.isZero();
  return isNew ? [['price', toMinor(below.times(quantity), terms.currency)]] : [];
}

/** The discount that staff gave, without coupons and opening offers. An offer on physical goods covers one unit. */
function typedDiscount(line: QuotedLine, currency: string): Minor {
  const { plan, periods = 1, amounts, kind } = line;
  const each = quantityEach(line);
  const offered = kind === 'physical' && dec(each).gt(1) ? '1' : each;
  if (plan?.trial) return toMinor(dec(each).minus(offered).times(plan.price), currency);
  const own = plan ? planDiscount(plan, offered, { first: 0, periods }, currency) : null;
  return Math.max(0, amounts.lineDiscount - discountOn(amounts.subtotal, own)) + amounts.manualDiscount;
}

/** The limit applies per line. An edited line may keep its earlier discount, if neither its amount nor share grows. */
function discountGiven(
  line: QuotedLine,
  earlier: QuotedLine | undefined,
  sold: Totals,
  terms: Terms,
): Giveaway[] {
  const { subtotal, manualDiscount } = line.amounts;
  const given = typedDiscount(line, terms.currency);
  const had = earlier ? typedDiscount(earlier, terms.currency) : 0;
  const asShare = earlier?.amounts.subtotal
    ? round(dec(had).times(subtotal).div(earlier.amounts.subtotal).ceil())
    : had;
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

type Delivered = Pick<Quote, 'delivery' | 'totals' | 'lines'>;

/** How far a typed fee is below what the chosen method and the goods' classes would charge. */
function shippingWaived({ delivery, totals, lines }: Delivered): Minor {
  if (!delivery || delivery.fee === null) return 0;
  return (
    shippingCharge({ ...delivery, fee: null }, lines, totals.subtotal - discountTotal(totals)) - delivery.fee
  );
}

/** Waived shipping counts towards the discount limit. On a plan it would recur with every parcel. */
function shippingGiven(sold: Delivered, earlier: Delivered | undefined, terms: Terms): Giveaway[] {
  const waived = shippingWaived(sold);
  if (waived <= Math.max(0, earlier ? shippingWaived(earlier) : 0)) return [];
  if (sold.lines.some(({ plan, kind }) => plan && kind === 'physical')) return [['recurring', waived]];
  const given = waived + sumBy(sold.lines, (line) => typedDiscount(line, terms.currency));
  return given > limitOn(sold.totals.subtotal, terms) ? [['shipping', waived]] : [];
}

/** What is unpaid on goods that have left, when there is no customer to owe it and no carrier to collect it. */
function owedByNobody(order: Order | undefined): Minor {
  if (!order?.shippedAt || order.customer) return 0;
  return order.status === 'shipping' && order.expectedMethod === 'cod' ? 0 : Math.max(0, balanceOf(order));
}

function pricesGiven(
  { before, after }: Change<Order>,
  items: readonly Change<Item>[],
  terms: Terms,
): Giveaway[] {
  // A due invoice's prices were approved when it was raised.
  if (after.dueNumber || items.length === 0) return [];
  const earlier = before && { ...before, lines: items.flatMap((item) => item.before ?? []) };
  return [
    ...items.flatMap((item) => lineGiven(item.after, item.before, after.totals, terms)),
    // A change of plan keeps the subscription's own charge.
    ...(after.upgradedFrom
      ? []
      : shippingGiven({ ...after, lines: items.map((item) => item.after) }, earlier, terms)),
  ];
}

function orderGiven({ before, after }: Change<Order>, changes: Changes, terms: Terms): Giveaway[] {
  const items = changes.items.filter((item) => item.after.orderId === after.id);
  const shipments = changes.shipments.filter((shipment) => shipment.after.orderId === after.id);
  const priced = [
    ...pricesGiven({ before, after }, items, terms),
    ...ifAny('debt', owedByNobody(after) - owedByNobody(before)),
  ];
  if (!before) return priced;

  const isCheckedIn = after.checkedInAt !== before.checkedInAt;
  // A parcel that was refused at the door, and is back on the shelf, has cost the shop neither goods nor money.
  const refused = isCheckedIn
    ? sumBy(shipments, (shipment) => (shipment.before ? codDue(shipment.before) : 0))
    : 0;
  const forgiven =
    after.credited - before.credited + (before.invoice ? before.totals.total - after.totals.total : 0);
  const isDebtMoved = before.invoice && before.customer && before.customer.id !== after.customer?.id;
  const returns = items.flatMap(({ before: was, after: item }): Giveaway[] => {
    const returned = dec(item.returned).minus(was?.returned ?? 0);
    // Goods that are still in the post are written off only if they arrive damaged.
    const awaited = quantityIn(after.comingBack, item.id).minus(quantityIn(before.comingBack, item.id));
    const lost = returned
      .minus(awaited)
      .minus(item.restocked)
      .plus(was?.restocked ?? 0);
    const worth =
      item.kind === 'physical' ? toMinor(lost.times(item.cost ?? item.unitPrice), after.currency) : 0;
    const credit: Giveaway[] = returned.gt(0) && !isCheckedIn ? [['credit', 0]] : [];
    return [...credit, ...ifAny('stock', worth)];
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
    ...ifAny('stock', after.lostAt === before.lostAt ? 0 : after.totals.subtotal),
    ...shipments.flatMap(({ before: was, after: { cod } }) =>
      ifAny('debt', (was?.cod.compensation ?? 0) - cod.compensation),
    ),
    ...fees,
  ];
}

function dueGiven({ before, after }: Change<DueInvoice>, terms: Terms): Giveaway[] {
  const { quote, renewal, replaces, status } = after;
  if (before) return before.status === 'due' && status === 'cancelled' ? [['debt', quote.totals.total]] : [];
  if (renewal || replaces) return [];
  return [
    ...quote.lines.flatMap((line) => lineGiven(line, undefined, quote.totals, terms)),
    ...shippingGiven(quote, undefined, terms),
  ];
}

function subscriptionGiven({ before, after }: Change<Subscription>, { currency }: Terms): Giveaway[] {
  if (
    !before ||
    (dec(before.terms.price).eq(after.terms.price) && before.delivery?.fee === after.delivery?.fee)
  )
    return [];
  const billOf = ({ terms, goods, delivery }: Subscription): Minor => {
    const spend = toMinor(dec(terms.price).times(goods.quantity), currency);
    return spend + (delivery ? shippingCharge(delivery, [goods], spend) : 0);
  };
  return [['recurring', billOf(before) - billOf(after)]];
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
