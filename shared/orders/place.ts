import type { Minor } from '../money/money';
import { addPayment } from '../payments/addPayment';
import { applySettlement } from '../payments/pay';
import { type Tender, plainTender, settle } from '../payments/tender';
import { Refusal } from '../refusal';
import type { Quote, QuotedLine } from '../selling/quote';
import { piecesIn } from '../shipping/shipment';
import type { Moment } from '../shop/moment';
import { type Mode, movesStock } from '../shop/shop';
import { shopDay } from '../time/days';
import { balanceOf } from './balance';
import { record } from './history';
import { confirmIfPaid, moveOrder, walkTo } from './move';
import type { Item, Order, OrderFile } from './order';

/** How an unpaid balance will be settled. `account` releases the goods now and adds it to the customer's debt. */
export const REST_TERMS = ['cod', 'transfer', 'later', 'account'] as const;
export type RestTerm = (typeof REST_TERMS)[number];

export type Lineage = Partial<
  Pick<Order, 'type' | 'parentId' | 'subscriptionId' | 'dueNumber' | 'upgradedFrom'>
>;

export interface Sale {
  lineage?: Lineage;
  orderId: string;
  quote: Quote;
  tenders: readonly Tender[];
  rest: RestTerm | null;
  /** The value of goods returned in an exchange, which is applied before any payment. */
  exchange?: { amount: Minor; orderNumber: string; bringBack?: Order['bringBack'] };
}

export function newItem(
  line: QuotedLine,
  position: number,
  order: { id: string; mode: Mode },
  moment: Moment,
): Item {
  return {
    ...line,
    id: moment.newId(),
    orderId: order.id,
    till: moment.till,
    position,
    tracksStock: line.tracksStock && movesStock(moment.shop, order.mode),
    returned: '0',
    restocked: '0',
    credited: { net: 0, tax: 0, discount: 0 },
    access: null,
  };
}

type QuotedFields = Pick<
  Order,
  | 'channel'
  | 'customer'
  | 'delivery'
  | 'billingAddress'
  | 'invoiceBuyer'
  | 'kinds'
  | 'productTypes'
  | 'itemCount'
  | 'customerNote'
  | 'staffNote'
  | 'coupon'
  | 'discount'
  | 'totals'
>;

export function fieldsFromQuote({ basket, lines, customer, delivery, coupon, totals }: Quote): QuotedFields {
  return {
    channel: basket.channel,
    customer,
    delivery,
    ...(basket.billingAddress !== undefined && { billingAddress: basket.billingAddress }),
    ...(basket.invoiceBuyer !== undefined && { invoiceBuyer: basket.invoiceBuyer }),
    kinds: [...new Set(lines.map(({ kind }) => kind))],
    productTypes: [...new Set(lines.map(({ productType }) => productType))],
    itemCount: piecesIn(lines),
    customerNote: basket.customerNote,
    staffNote: basket.staffNote,
    coupon,
    discount: basket.discount,
    totals,
  };
}

function openFile(
  { orderId, quote, lineage, exchange }: Sale,
  rest: RestTerm | null,
  moment: Moment,
): OrderFile {
  const { mode, currency, pricesIncludeTax, timeZone, loyalty } = moment.shop;
  const order: Order = {
    id: orderId,
    till: moment.till,
    ...moment.takeNumber('order', mode),
    ...fieldsFromQuote(quote),
    revision: 0,
    mode,
    type: 'payment',
    parentId: null,
    status: 'pending',
    paymentStatus: 'pending',
    shippingStatus: 'unshipped',
    expectedMethod: rest === 'cod' ? 'cod' : rest === 'transfer' ? 'bank_transfer' : null,
    paymentMethods: [],
    currency,
    rate: '1',
    pricesIncludeTax,
    credited: 0,
    creditedShipping: { net: 0, tax: 0 },
    creditedRounding: 0,
    paid: 0,
    paymentPending: 0,
    refunded: 0,
    refundPending: 0,
    writtenOff: 0,
    points: loyalty ? { spendPerPoint: loyalty.spendPerPoint, earned: 0 } : null,
    stock: 'reserved',
    restocks: [],
    isExchanged: false,
    comingBack: [],
    bringBack: exchange?.bringBack ?? null,
    invoice: null,
    documentNumbers: [],
    trackingNumber: '',
    cancelReason: '',
    day: shopDay(moment.at, timeZone),
    createdAt: moment.at,
    updatedAt: moment.at,
    paidAt: null,
    shippedAt: null,
    completedAt: null,
    checkedInAt: null,
    lostAt: null,
    ...lineage,
  };
  const items = quote.lines.map((line, position) => newItem(line, position, order, moment));
  const subscriptionId = items.find(({ plan }) => plan)?.id;
  const file = {
    order: subscriptionId ? { ...order, type: 'subscription' as const, subscriptionId } : order,
    items,
    transactions: [],
    refunds: [],
    documents: [],
    shipments: [],
    history: [],
  };
  return record(file, { action: 'created', channel: order.channel, amount: order.totals.total }, moment);
}

function route(file: OrderFile, rest: RestTerm | null, moment: Moment): OrderFile {
  const { order } = file;
  if (balanceOf(order) <= 0 || rest === 'account') {
    const confirmed = walkTo(confirmIfPaid(file, moment), 'confirmed', moment);
    const leavesNow =
      order.channel === 'counter' && !order.dueNumber && !order.delivery && !order.kinds.includes('digital');
    return leavesNow ? walkTo(confirmed, 'completed', moment) : confirmed;
  }
  if (rest === 'cod') return moveOrder(file, 'confirmed', moment);
  return rest === 'later' && file.transactions.length === 0
    ? file
    : moveOrder(file, 'awaiting_payment', moment);
}

/** Turns a quote into an order, takes what is paid now, and moves the order as far as that allows. */
export function placeOrder(sale: Sale, moment: Moment): { file: OrderFile; change: Minor } {
  const { quote, exchange } = sale;
  const settlement = settle(
    quote.totals.total - (exchange?.amount ?? 0),
    sale.tenders,
    moment.shop.cashRounding,
  );
  const rest = settlement.remaining > 0 ? sale.rest : null;
  if (settlement.remaining > 0 && rest === null)
    throw new Refusal('paymentShort', { amount: settlement.remaining });
  if (sale.tenders.some(({ method }) => method === 'cod')) throw new Refusal('notSent');
  if (rest === 'cod' && !quote.delivery) throw new Refusal('codNeedsDelivery');
  if (rest === 'account' && !quote.customer) throw new Refusal('accountNeedsCustomer');

  let file = openFile(sale, rest, moment);
  if (exchange && exchange.amount > 0) {
    const tender = plainTender('cash', exchange.amount);
    file = addPayment(
      file,
      { ...tender, method: 'exchange', reference: exchange.orderNumber, change: 0 },
      moment,
    );
  }
  return { file: route(applySettlement(file, settlement, moment), rest, moment), change: settlement.change };
}
