import {
  type ApiBasket,
  apiSale,
  couponUpdate,
  itemsUpdate,
  orderUpdate,
  refundRequest,
  shipmentRequest,
  shippingUpdate,
} from '@shared/api/schemas';
import { requirePhone } from '@shared/customers/phone';
import { validate } from '@shared/input';
import { dec, exactMinor, roundToStep, toMajor } from '@shared/money/money';
import { balanceOf, recount, refundableOf } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';
import { record } from '@shared/orders/history';
import { walkTo } from '@shared/orders/move';
import { type Order, withOrder } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { plainTender } from '@shared/payments/tender';
import { quoted } from '@shared/pricing/price';
import { payBackLimit } from '@shared/refunds/refundOrder';
import { Refusal, found } from '@shared/refusal';
import { basketSchema } from '@shared/selling/basket';
import { carrierNamed } from '@shared/shipping/carrier';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { type Command, command } from '../db/command';
import { newId } from '../db/ids';
import { Ledger } from '../db/ledger';
import { addressFromApi, basketFromApi, lineFromApi } from '../queries/apiBasket';
import { readOrderFile } from '../queries/orderFile';
import { readQuote } from '../queries/quote';
import { expectMethod, markFailed, markPaid, markPending, methodOf, withMethodName } from './apiPayments';
import { saveCustomer } from './customers';
import { knownCustomer } from './importing';
import { changeOrder } from './orderFile';
import { checkInParcel, moveOrder, saveBillingAddress, saveStaffNote } from './orders';
import { refundOrder } from './payments';
import { editOrder, ringUpSale } from './sales';
import { prepareShipment } from './shipping';
import { saveShop, setUpShop } from './shop';

// The local API's writes. Each runs the screens' commands in one transaction, so one idempotency key covers them all.

function within<Schema extends z.ZodType, Result>(
  ledger: Ledger,
  definition: Command<Schema, Result>,
  input: z.input<Schema>,
): Promise<Result> {
  return definition.run(ledger, validate(definition.input, input));
}

const checked = <Value>(): z.ZodType<Value, Value> => z.custom<Value>();

/** Finds the buyer by phone or email, or adds them. What the shop knows of a customer is not overwritten. */
async function buyerId(
  ledger: Ledger,
  buyer: ApiBasket['customer'],
  { country }: Shop,
): Promise<string | null> {
  if (!buyer || buyer.name + buyer.phone + buyer.email === '') return null;
  const contact = { phones: buyer.phone ? [requirePhone(buyer.phone, country)] : [], email: buyer.email };
  const known = await knownCustomer(ledger, contact);
  if (known) return known.id;
  const id = newId();
  await within(ledger, saveCustomer, { id, name: buyer.name || buyer.email || buyer.phone, ...contact });
  return id;
}

export const placeApiOrder = command(
  'placeApiOrder',
  checked<z.output<typeof apiSale>>(),
  async (ledger, request) => {
    const { shop, at } = await ledger.moment();
    const { payment, paymentMethod, customer, adminNote: staffNote } = request;
    const basket = await basketFromApi(ledger.tables, shop, request, await buyerId(ledger, customer, shop));
    const { total } = (await readQuote(ledger.tables, shop, basket, at)).totals;
    const method = payment && methodOf(payment.method);
    const tenders =
      method && method !== 'momo'
        ? [plainTender(method, method === 'cash' ? roundToStep(total, shop.cashRounding) : total)]
        : [];
    if (paymentMethod === 'cod' && !customer?.address) throw new Refusal('codNeedsDelivery');
    const sale = {
      basket: { ...basket, staffNote },
      tenders,
      rest: tenders.length > 0 ? null : ('later' as const),
    };
    const { orderId } = await within(ledger, ringUpSale, sale);
    if (method === 'momo') await markPaid(ledger, orderId, method);

    await changeOrder(ledger, orderId, (placed, moment) => {
      const file = withMethodName(placed, payment?.method ?? paymentMethod);
      if (!payment && paymentMethod)
        return { file: recount(withOrder(file, { expectedMethod: methodOf(paymentMethod) }), moment) };
      // A counter sale that names no address has no parcel to wait for, even if it is charged for shipping.
      const isOver =
        payment &&
        basket.channel === 'counter' &&
        (basket.delivery ?? method === 'momo') &&
        !customer?.address &&
        !file.order.kinds.includes('digital');
      return { file: isOver ? walkTo(file, 'completed', moment) : file };
    });
    return { orderId };
  },
);

type OnOrder<Schema extends z.ZodType> = z.output<Schema> & { orderId: string };

export const updateApiOrder = command(
  'updateApiOrder',
  checked<OnOrder<typeof orderUpdate>>(),
  async (ledger, { orderId, status, paymentStatus, paymentMethod, stopSubscription, ...update }) => {
    const { collected, customerNote, billingAddress, adminNote: staffNote = update.note } = update;
    const reason = update.cancelledReason ?? update.reason;
    const read = async (): Promise<Order> => found(await ledger.tables.orders.get(orderId));
    const before = await read();
    const move = async (): Promise<void> => {
      // Payment, or a change to cash on delivery, may already have confirmed it.
      if (!status || (status !== before.status && status === (await read()).status)) return;
      await within(ledger, moveOrder, {
        orderId,
        to: status,
        reason,
        stopsSubscription: stopSubscription,
        collected: collected === undefined ? null : exactMinor(collected, before.currency),
      });
    };
    const refundAll = async (): Promise<void> => {
      const order = await read();
      if (order.paid === 0) throw new Refusal('paymentStatusFixed');
      const amount = toMajor(refundableOf(order), order.currency);
      if (refundableOf(order) > 0)
        await refundApiOrder.run(ledger, { orderId, amount, reason, stopSubscription });
    };
    // Save these first, because a status change may issue an invoice that shows them.
    if (billingAddress !== undefined) {
      const address = billingAddress && addressFromApi(billingAddress, (await ledger.moment()).shop);
      await within(ledger, saveBillingAddress, { orderId, billingAddress: address });
    }
    if (customerNote !== undefined && customerNote !== before.customerNote)
      await changeOrder(ledger, orderId, (file, moment) => ({
        file: record(withOrder(file, { customerNote }), { action: 'note_updated' }, moment),
      }));

    const movesFirst =
      paymentStatus === 'refunded' ? status === 'cancelled' : !paymentStatus && status === 'awaiting_payment';
    if (movesFirst) await move();
    if (paymentStatus === 'pending') await markPending(ledger, orderId);
    if (paymentStatus === 'paid') await markPaid(ledger, orderId, paymentMethod);
    else if (paymentStatus === 'failed') await markFailed(ledger, orderId, paymentMethod);
    else if (paymentStatus === 'refunded') await refundAll();
    else if (paymentMethod && balanceOf(await read()) > 0 && (status === undefined || !isClosed(status)))
      await expectMethod(ledger, orderId, paymentMethod);
    if (!movesFirst) await move();
    if (staffNote !== undefined) await within(ledger, saveStaffNote, { orderId, staffNote });
  },
);

export const checkInApiOrder = command(
  'checkInApiOrder',
  checked<{ orderId: string }>(),
  async (ledger, { orderId }) => {
    await within(ledger, checkInParcel, { orderId, hasFailed: true });
  },
);

type Edit = Partial<z.output<typeof itemsUpdate> & z.output<typeof couponUpdate>> & {
  orderId: string;
  delivery?: z.output<typeof shippingUpdate>;
};

export const editApiOrder = command(
  'editApiOrder',
  checked<Edit>(),
  async (ledger, { orderId, lines, coupon, delivery }) => {
    const { shop } = await ledger.moment();
    const file = found(await readOrderFile(ledger.tables, orderId));
    const { order } = file;
    const basket = basketOf(file);
    const edited: z.input<typeof basketSchema> = {
      ...basket,
      couponCode: coupon === undefined ? basket.couponCode : (coupon ?? ''),
    };
    if (lines) {
      edited.lines = [];
      for (const line of lines)
        edited.lines.push(
          'id' in line
            ? { ...found(basket.lines.find(({ id }) => id === line.id)), quantity: line.quantity }
            : await lineFromApi(ledger.tables, line),
        );
    }
    if (delivery) {
      edited.delivery = {
        recipient: delivery.name || (order.delivery?.recipient ?? order.customer?.name ?? ''),
        phone: delivery.phone ?? order.delivery?.phone ?? order.customer?.phone,
        address: addressFromApi(delivery.address, shop),
        fee:
          delivery.amount === undefined
            ? quoted(order.totals.shipping, order.pricesIncludeTax)
            : exactMinor(delivery.amount, order.currency),
      };
    }
    await within(ledger, editOrder, { orderId, revision: order.revision, basket: edited });
  },
);

export const shipApiOrder = command(
  'shipApiOrder',
  checked<OnOrder<typeof shipmentRequest>>(),
  async (ledger, { carrier: name, weight, ...parcel }) => {
    const carrier = carrierNamed(await ledger.tables.carriers.toArray(), name);
    if (!carrier && name !== 'custom') throw new Refusal('invalid', { field: 'carrier', problem: 'format' });
    await within(ledger, prepareShipment, {
      ...parcel,
      carrierId: carrier?.id,
      weightGrams: weight === undefined ? null : dec(weight).times(1000).ceil().toNumber(),
    });
  },
);

/** A refund that does not go through a connected gateway is recorded as already paid out by the caller. */
export const refundApiOrder = command(
  'refundApiOrder',
  checked<OnOrder<typeof refundRequest>>(),
  async (ledger, { orderId, reason, stopSubscription, ...asked }) => {
    const order = found(await ledger.tables.orders.get(orderId));
    const amount = 'amount' in asked ? exactMinor(asked.amount, order.currency) : 0;
    const request =
      'lines' in asked
        ? ({ type: 'lines', ...asked, reason } as const)
        : ({ type: amount <= payBackLimit(order) ? 'payBack' : 'amount', amount, reason } as const);
    return within(ledger, refundOrder, {
      orderId,
      request,
      payout: { sent: true },
      stopsSubscription: stopSubscription,
    });
  },
);

export const setUpApiShop = command(
  'setUpApiShop',
  checked<z.input<typeof setUpShop.input>>(),
  async (ledger, request) => {
    const shop = await ledger.tables.shop.get('shop');
    if (!shop) return within(ledger, setUpShop, request);
    const { prefix } = found(await ledger.tables.tills.get(ledger.context.till));
    return within(ledger, saveShop, { ...shop, ...request, prefix });
  },
);
