import { withAddress } from '@shared/customers/customer';
import { requirePhone } from '@shared/customers/phone';
import { amountSchema, idSchema, optionalText } from '@shared/input';
import type { Minor } from '@shared/money/money';
import { orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { editOrder as edit } from '@shared/orders/edit';
import type { OrderFile } from '@shared/orders/order';
import { REST_TERMS, placeOrder } from '@shared/orders/place';
import { tendersSchema } from '@shared/payments/tender';
import { refundOrder } from '@shared/refunds/refundOrder';
import { returnSchema, stopsSubscriptionSchema } from '@shared/refunds/request';
import { bringBackFrom } from '@shared/refunds/returnGoods';
import { Refusal, found } from '@shared/refusal';
import { type Basket, basketSchema } from '@shared/selling/basket';
import { cartSchema } from '@shared/selling/cart';
import { type Quote, agreed } from '@shared/selling/quote';
import { liveShipment } from '@shared/shipping/shipment';
import type { Moment } from '@shared/shop/moment';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { transfersAwaiting } from '../queries/online';
import { readOrderFile } from '../queries/orderFile';
import { type Earlier, readQuote } from '../queries/quote';
import { askGateway, gatewayChoiceSchema } from './gateways';
import { changeOrder, saveOrderFile } from './orderFile';
import { claimTransfers } from './transfers';

export const pricedBasket = z.object({
  basket: basketSchema,
  /** The total that the customer was shown. The sale is refused if it has changed since. */
  expectedTotal: amountSchema.nullable().default(null),
});

export async function agreedQuote(
  ledger: Ledger,
  { basket, expectedTotal }: z.output<typeof pricedBasket>,
  { shop, at }: Moment,
  earlier: Earlier = {},
): Promise<Quote> {
  const { delivery } = basket;
  const checked: Basket = delivery?.phone
    ? { ...basket, delivery: { ...delivery, phone: requirePhone(delivery.phone, shop.country) } }
    : basket;
  const quote = agreed(await readQuote(ledger.tables, shop, checked, at, earlier), expectedTotal);

  // The next order for this customer then offers the address.
  const customer =
    basket.customerId && delivery ? await ledger.tables.customers.get(basket.customerId) : undefined;
  const remembered = customer && delivery && withAddress(customer, delivery.address);
  if (remembered && remembered !== customer) await ledger.put('customers', [remembered]);
  return quote;
}

export interface SaleResult {
  orderId: string;
  orderNumber: string;
  invoiceId: string | null;
  invoiceNumber: string | null;
  total: Minor;
  /** Cash to hand back, with any difference owed on an exchange. */
  change: Minor;
  balance: Minor;
}

function resultOf({ order }: OrderFile, change: Minor): SaleResult {
  return {
    orderId: order.id,
    orderNumber: order.number,
    invoiceId: order.invoice?.id ?? null,
    invoiceNumber: order.invoice?.number ?? null,
    total: order.totals.total,
    change,
    balance: balanceOf(order),
  };
}

export async function unparkOwnCart(ledger: Ledger): Promise<void> {
  const { commandId } = ledger.context;
  if (await ledger.tables.parkedCarts.get(commandId)) await ledger.remove('parkedCarts', [commandId]);
}

/** The order takes the command's id, which is the cart's. */
export const ringUpSale = command(
  'ringUpSale',
  pricedBasket.extend({
    tenders: tendersSchema.default([]),
    rest: z.enum(REST_TERMS).nullable().default(null),
    /** The rest is to be paid at a link from this gateway. */
    gateway: gatewayChoiceSchema.nullable().default(null),
    /** Goods of an earlier order that come back and pay towards this one. */
    exchange: z
      .object({ orderId: idSchema, goods: returnSchema, stopsSubscription: stopsSubscriptionSchema })
      .nullable()
      .default(null),
  }),
  async (ledger, input): Promise<SaleResult> => {
    const moment = await ledger.moment();
    const {
      tables,
      context: { commandId: orderId },
    } = ledger;
    const [quote, earlier, waiting] = await Promise.all([
      agreedQuote(ledger, input, moment, { exchange: input.exchange }),
      tables.orders.get(orderId),
      transfersAwaiting(tables, orderId, moment.shop.mode),
      unparkOwnCart(ledger),
    ]);
    const { total } = quote.totals;
    const { exchange } = input;
    // The order id may already have been used, as a cart id or API key, by the till that this one replaced.
    if (earlier) throw new Refusal('alreadyResolved');
    const returned =
      exchange &&
      (await changeOrder(
        ledger,
        exchange.orderId,
        (file) => {
          if (file.order.mode !== moment.shop.mode) throw new Refusal('exchangeMode');
          return {
            ...refundOrder(file, exchange.goods, { to: 'cash', sent: true }, moment, total),
            orderNumber: file.order.number,
            bringBack: bringBackFrom(file, exchange.goods),
          };
        },
        exchange,
      ));
    const credit = returned
      ? {
          amount: Math.min(returned.amount, total),
          orderNumber: returned.orderNumber,
          bringBack: returned.bringBack,
        }
      : undefined;
    const { file, change } = placeOrder(
      {
        orderId,
        quote,
        tenders: input.tenders,
        rest: input.rest,
        exchange: credit,
      },
      moment,
    );
    await saveOrderFile(ledger, null, file, moment);
    const settled = (await claimTransfers(ledger, orderSubject(file.order), waiting))
      ? found(await readOrderFile(ledger.tables, file.order.id))
      : file;
    if (input.gateway)
      await askGateway(ledger, {
        ...input.gateway,
        subject: orderSubject(file.order),
        amount: balanceOf(settled.order),
        customerId: file.order.customer?.id ?? null,
        cardId: null,
      });
    return resultOf(settled, change + Math.max(0, (returned?.amount ?? 0) - total));
  },
);

export const editOrder = command(
  'editOrder',
  pricedBasket.extend({ orderId: idSchema, revision: z.number().int() }),
  async (ledger, input) => {
    await changeOrder(ledger, input.orderId, async (file, moment) => {
      if (file.order.revision !== input.revision) throw new Refusal('orderChanged');
      if (liveShipment(file)?.booking) throw new Refusal('booked');
      return { file: edit(file, await agreedQuote(ledger, input, moment, { editing: file }), moment) };
    });
    await unparkOwnCart(ledger);
  },
);

export const parkCart = command(
  'parkCart',
  z.object({ cart: cartSchema, label: optionalText(300), total: amountSchema }),
  async (ledger, { cart, label, total }) =>
    ledger.put('parkedCarts', [
      { ...cart, label, total, drawer: (await ledger.moment()).drawer, parkedAt: ledger.context.at },
    ]),
);

export const unparkCart = command('unparkCart', z.object({ id: idSchema }), (ledger, { id }) =>
  ledger.remove('parkedCarts', [id]),
);
