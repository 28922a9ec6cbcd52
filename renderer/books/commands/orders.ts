import { addressSchema } from '@shared/addresses/address';
import { collectCod } from '@shared/cod/cod';
import { withAddress } from '@shared/customers/customer';
import { requirePhone } from '@shared/customers/phone';
import { issueInvoice as issue } from '@shared/documents/issue';
import { amountSchema, daySchema, idSchema, optionalText, requiredText } from '@shared/input';
import { checkIn } from '@shared/orders/comingBack';
import { correctDelivery as correct } from '@shared/orders/correctDelivery';
import { expiresAt } from '@shared/orders/expiry';
import * as fulfil from '@shared/orders/fulfil';
import { record } from '@shared/orders/history';
import { moveOrder as move } from '@shared/orders/move';
import { withOrder } from '@shared/orders/order';
import { ORDER_STATUSES } from '@shared/orders/status';
import { isUnsettled } from '@shared/payments/gatewayPayment';
import { piecesSchema, stopsSubscriptionSchema } from '@shared/refunds/request';
import { found } from '@shared/refusal';
import { deliveryRequestSchema } from '@shared/selling/basket';
import { receiveParcel } from '@shared/shipping/door';
import { liveShipment, parcelSchema } from '@shared/shipping/shipment';
import { newFact } from '@shared/shop/moment';
import { z } from 'zod';
import { command } from '../db/command';
import { paymentsOf } from '../queries/online';
import { changeOrder } from './orderFile';
import { namedParcel, sendOff } from './shipping';

export const onOrder = z.object({ orderId: idSchema });

export const moveOrder = command(
  'moveOrder',
  onOrder.extend({
    to: z.enum(ORDER_STATUSES),
    reason: optionalText(300).default(''),
    stopsSubscription: stopsSubscriptionSchema,
    /** For a delivery, what the carrier took at the door, where that is not what was expected. */
    collected: amountSchema.nullable().default(null),
    ...parcelSchema.shape,
  }),
  (ledger, { orderId, to, reason, stopsSubscription, collected, ...parcel }) =>
    changeOrder(
      ledger,
      orderId,
      async (file, moment) => {
        if (to === 'completed' && collected !== null && liveShipment(file)?.stage === 'inTransit')
          return { file: collectCod(file, collected, moment) };
        if (to !== 'shipping') return { file: move(file, to, moment, reason) };
        return { file: await sendOff(ledger, file, await namedParcel(ledger, orderId, parcel), moment) };
      },
      { stopsSubscription },
    ),
);

export const handOver = command('handOver', onOrder, (ledger, { orderId }) =>
  changeOrder(ledger, orderId, (file, moment) => ({ file: fulfil.handOver(file, moment) })),
);

/** With `hasFailed`, a parcel still recorded as on its way is marked as failed, or partly delivered if the buyer `kept` some. */
export const checkInParcel = command(
  'checkInParcel',
  onOrder.extend({
    hasFailed: z.boolean().default(false),
    kept: piecesSchema.default([]),
    /** Those that are damaged or missing, and do not return to stock. */
    damaged: piecesSchema.default([]),
  }),
  (ledger, { orderId, hasFailed, ...goods }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: hasFailed ? receiveParcel(file, goods, moment) : checkIn(file, goods.damaged, moment),
    })),
);

export const correctDelivery = command(
  'correctDelivery',
  deliveryRequestSchema
    .pick({ recipient: true, phone: true, address: true })
    .extend({ orderId: idSchema, customerNote: optionalText(1000) }),
  (ledger, { orderId, ...typed }) =>
    changeOrder(ledger, orderId, async (before, moment) => {
      const phone = typed.phone && requirePhone(typed.phone, moment.shop.country);
      const file = correct(before, { ...typed, phone }, moment);
      // The next order for this customer then offers the address.
      const customer = await ledger.tables.customers.get(file.order.customer?.id ?? '');
      const remembered = customer && withAddress(customer, typed.address);
      if (remembered && remembered !== customer) await ledger.put('customers', [remembered]);
      return { file };
    }),
);

/** Loads and saves an order without a rule, which updates its tax rates and stock state. */
export const refreshOrder = command('refreshOrder', onOrder, async (ledger, { orderId }) => {
  await changeOrder(ledger, orderId, (file) => ({ file }));
});

export const giveAccess = command(
  'giveAccess',
  onOrder.extend({
    grants: z
      .array(
        z.object({
          itemId: idSchema,
          secret: requiredText(2000),
          expiresOn: daySchema.nullable().default(null),
        }),
      )
      .min(1),
  }),
  (ledger, { orderId, grants }) =>
    changeOrder(ledger, orderId, (file, moment) => ({ file: fulfil.giveAccess(file, grants, moment) })),
);

export const issueInvoice = command('issueInvoice', onOrder, (ledger, { orderId }) =>
  changeOrder(ledger, orderId, (before, moment) => {
    const file = issue(before, moment);
    return { file, invoiceId: found(file.order.invoice).id };
  }),
);

export const saveStaffNote = command(
  'saveStaffNote',
  onOrder.extend({ staffNote: optionalText(1000) }),
  (ledger, { orderId, staffNote }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: record(withOrder(file, { staffNote }), { action: 'note_updated' }, moment),
    })),
);

export const saveBillingAddress = command(
  'saveBillingAddress',
  onOrder.extend({ billingAddress: addressSchema.nullable() }),
  (ledger, { orderId, billingAddress }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: record(withOrder(file, { billingAddress }), { action: 'billing_updated' }, moment),
    })),
);

/** Checks again inside the transaction, since a payment may have come in after the order was listed. */
export const expireOrder = command('expireOrder', onOrder, (ledger, { orderId }) =>
  changeOrder(ledger, orderId, async (file, moment) => {
    const deadline = expiresAt(file.order, moment.shop);
    // Keep an order with an unsettled gateway payment, since its link may have been paid while the till was offline.
    const isAwaited = (await paymentsOf(ledger.tables, orderId)).some(isUnsettled);
    const expired = deadline !== null && deadline <= moment.at && !isAwaited;
    return { file: expired ? move(file, 'cancelled', moment) : file, expired };
  }),
);

/** Records that documents were printed. Later prints of them are marked as copies. */
export const recordPrints = command(
  'recordPrints',
  z.object({ documentIds: z.array(idSchema) }),
  async (ledger, { documentIds }) => {
    const moment = await ledger.moment();
    await ledger.put(
      'prints',
      documentIds.map((documentId) => ({ ...newFact(moment), documentId })),
    );
  },
);
