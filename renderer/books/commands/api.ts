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
import { bookDoorMoney } from '@shared/cod/doorMoney';
import { requirePhone } from '@shared/customers/phone';
import { validate } from '@shared/input';
import { dec, exactMinor, roundToStep } from '@shared/money/money';
import { balanceOf, recount } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';
import { confirmIfPaid, walkTo } from '@shared/orders/move';
import { type Order, withOrder } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { cashStepFor, takePayment } from '@shared/payments/pay';
import { TENDER_METHODS, type Tender, plainTender } from '@shared/payments/tender';
import { quoted } from '@shared/pricing/price';
import { payBackLimit } from '@shared/refunds/refundOrder';
import { Refusal, found } from '@shared/refusal';
import { basketSchema } from '@shared/selling/basket';
import { carrierNamed } from '@shared/shipping/carrier';
import { doorMoneyHeld, liveShipment } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { type Command, command } from '../db/command';
import { newId } from '../db/ids';
import { Ledger } from '../db/ledger';
import { addressFromApi, basketFromApi, lineFromApi } from '../queries/apiBasket';
import { readOrderFile } from '../queries/orderFile';
import { readQuote } from '../queries/quote';
import { saveCustomer } from './customers';
import { knownCustomer } from './importing';
import { changeOrder } from './orderFile';
import { checkInParcel, moveOrder, saveStaffNote } from './orders';
import { expectPayment, refundOrder } from './payments';
import { editOrder, ringUpSale } from './sales';
import { prepareShipment } from './shipping';
import { saveShop, setUpShop } from './shop';

// The local API's writes. Each is the screens' own commands in one transaction, so that one key covers it all.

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
    const { payment, paymentMethod, customer } = request;
    const basket = await basketFromApi(ledger.tables, shop, request, await buyerId(ledger, customer, shop));
    const { total } = (await readQuote(ledger.tables, shop, basket, at)).totals;
    const tenders = payment
      ? [
          plainTender(
            payment.method,
            payment.method === 'cash' ? roundToStep(total, shop.cashRounding) : total,
          ),
        ]
      : [];
    if (paymentMethod === 'cod' && !customer?.address) throw new Refusal('codNeedsDelivery');
    const { orderId } = await within(ledger, ringUpSale, { basket, tenders, rest: payment ? null : 'later' });

    await changeOrder(ledger, orderId, (file, moment) => {
      if (!payment && paymentMethod)
        return { file: recount(withOrder(file, { expectedMethod: paymentMethod }), moment) };
      // A counter sale that is charged for shipping but names no address has no parcel to wait for.
      const isOver =
        payment &&
        basket.channel === 'counter' &&
        basket.delivery &&
        !customer?.address &&
        !file.order.kinds.includes('digital');
      return { file: isOver ? walkTo(file, 'completed', moment) : file };
    });
    return { orderId };
  },
);

type OnOrder<Schema extends z.ZodType> = z.output<Schema> & { orderId: string };

/** Books the balance as paid: by the method named, or else as the order was to be paid. */
async function markPaid(ledger: Ledger, orderId: string, named: Tender['method'] | undefined): Promise<void> {
  await changeOrder(ledger, orderId, (before, moment) => {
    const shipment = liveShipment(before);
    // Delivery booked the label's amount as collected, and the caller says that it was paid another way.
    const isOtherwise =
      named && named !== 'cod' && shipment?.cod.remittedAt === null && balanceOf(before.order) === 0;
    const file = isOtherwise ? bookDoorMoney(before, -doorMoneyHeld(shipment), moment) : before;
    const balance = balanceOf(file.order);
    const method = named ?? TENDER_METHODS.find((own) => own === file.order.expectedMethod) ?? 'cash';
    if (balance <= 0) return { file };
    // The caller may ship outside Tillbook, so that the parcel is not known to have left.
    if (method === 'cod' && !named)
      return { file: confirmIfPaid(bookDoorMoney(file, balance, moment), moment) };
    const step = method === 'cash' ? cashStepFor(file, moment.shop) : 0;
    return takePayment(file, [plainTender(method, roundToStep(balance, step))], moment);
  });
}

export const updateApiOrder = command(
  'updateApiOrder',
  checked<OnOrder<typeof orderUpdate>>(),
  async (
    ledger,
    { orderId, status, reason, paymentStatus, paymentMethod, note, collected, stopSubscription },
  ) => {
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
    const movesFirst = !paymentStatus && status === 'awaiting_payment';
    if (movesFirst) await move();
    if (paymentStatus) await markPaid(ledger, orderId, paymentMethod);
    else if (paymentMethod && balanceOf(before) > 0 && (status === undefined || !isClosed(status)))
      await within(ledger, expectPayment, { orderId, method: paymentMethod });
    if (!movesFirst) await move();
    if (note !== undefined) await within(ledger, saveStaffNote, { orderId, staffNote: note });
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

/** The caller is taken to have sent any money that no gateway of ours sends. */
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
