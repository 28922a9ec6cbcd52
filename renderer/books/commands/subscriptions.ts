import { addressSchema } from '@shared/addresses/address';
import { isPastGrace } from '@shared/billing/dueInvoice';
import { customFieldsSchema } from '@shared/billing/plan';
import {
  type Subscription,
  cancelNow,
  isOver,
  isRunning,
  newSubscription,
  pause,
  resume,
  usedOf,
  withCreditLeft,
} from '@shared/billing/subscription';
import { refundUnused } from '@shared/billing/unused';
import { amountSchema, decimalSchema, idSchema, requiredText } from '@shared/input';
import { balanceOf } from '@shared/orders/balance';
import { withOrder } from '@shared/orders/order';
import { type Lineage, placeOrder } from '@shared/orders/place';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import { command } from '../db/command';
import { Ledger } from '../db/ledger';
import { unpaidBillsAfter, readChange, readUnused, unpaidDuesOf } from '../queries/billing';
import { saveSubscription, settleDueInvoice } from './billingRows';
import { cancelOrdersOf } from './followBilling';
import { changeOrder, saveOrderFile } from './orderFile';
import { withdrawPayments } from './outbox';
import { catchUp } from './renewals';

const onSubscription = z.object({ subscriptionId: idSchema });

/** Raises any due renewals and returns the subscription. Refuses if it has ended or has an unpaid change of plan. */
async function changeable(ledger: Ledger, subscriptionId: string): Promise<Subscription> {
  const subscription = await catchUp(ledger, subscriptionId);
  if (isOver(subscription)) throw new Refusal('subscriptionMove', { subscription: subscription.status });
  if (subscription.changedTo) throw new Refusal('changePending');
  return subscription;
}

export const pauseSubscription = command(
  'pauseSubscription',
  onSubscription,
  async (ledger, { subscriptionId }) =>
    saveSubscription(ledger, pause(await changeable(ledger, subscriptionId), ledger.context.at)),
);

export const resumeSubscription = command(
  'resumeSubscription',
  onSubscription,
  async (ledger, { subscriptionId }) =>
    saveSubscription(ledger, resume(await changeable(ledger, subscriptionId), ledger.context.at)),
);

export const cancelSubscription = command(
  'cancelSubscription',
  onSubscription.extend({
    when: z.enum(['now', 'periodEnd']),
    reason: requiredText(300),
    refundsUnused: z.boolean().default(false),
    cancelsUnpaid: z.boolean().default(false),
  }),
  async (ledger, { subscriptionId, when, reason, refundsUnused, cancelsUnpaid }) => {
    const { tables } = ledger;
    const subscription = await changeable(ledger, subscriptionId);
    // An unpaid subscription is cancelled by cancelling its order.
    if (subscription.status === 'cart')
      throw new Refusal('cancelOrderFirst', { number: subscription.firstOrder.number });
    if (when === 'periodEnd')
      return saveSubscription(ledger, { ...subscription, endsAtRenewal: true, cancelReason: reason });

    const { refund, earlier } = await readUnused(tables, subscription, ledger.context.at);
    // Ending paid time cannot be undone, so it needs approval even when nothing is refunded.
    if (refund > 0 || earlier.length > 0)
      await ledger.require('refund', refundsUnused ? { payout: refund } : {});
    const credits = [...(refundsUnused ? earlier : []), ...subscription.credits];
    await saveSubscription(
      ledger,
      withCreditLeft(cancelNow(subscription, reason, ledger.context.at), credits),
    );
    const waived = cancelsUnpaid ? (await unpaidBillsAfter(tables, subscriptionId, null)).open : [];
    for (const due of waived) await settleDueInvoice(ledger, due, null);
    await cancelOrdersOf({ ledger, moment: await ledger.moment(), changeOrder }, waived);
    for (const due of await unpaidDuesOf(tables, subscriptionId))
      await withdrawPayments(ledger, due.id, ({ notAfter }) => !notAfter);
    const { lastPaid } = subscription;
    if (refundsUnused && lastPaid && refund > 0)
      await changeOrder(ledger, lastPaid.orderId, (file, moment) => ({
        file: refundUnused(file, lastPaid.itemId, refund, reason, moment),
      }));
  },
);

/** A new price holds from the next bill on. Invoices already raised stay as they are. */
export const editSubscription = command(
  'editSubscription',
  onSubscription.extend({
    price: decimalSchema.optional(),
    autoRenew: z.boolean().optional(),
    fields: customFieldsSchema.optional(),
    address: addressSchema.optional(),
    /** The shipping fee for each parcel. With null, it is calculated as for an ordinary sale of the goods. */
    shippingFee: amountSchema.nullable().optional(),
    /** Undoes a cancellation that was scheduled for the end of the period. */
    goesOn: z.boolean().optional(),
  }),
  async (ledger, { subscriptionId, price, autoRenew, fields, address, shippingFee, goesOn }) => {
    const before = await changeable(ledger, subscriptionId);
    const { delivery } = before;
    await saveSubscription(ledger, {
      ...before,
      terms: { ...before.terms, price: price ?? before.terms.price },
      autoRenew: autoRenew ?? before.autoRenew,
      fields: fields ?? before.fields,
      delivery: delivery && {
        ...delivery,
        address: address ?? delivery.address,
        fee: shippingFee === undefined ? delivery.fee : shippingFee,
      },
      ...(goesOn && { endsAtRenewal: false, cancelReason: '' }),
    });
    if (autoRenew === false)
      for (const due of await unpaidDuesOf(ledger.tables, subscriptionId))
        await withdrawPayments(ledger, due.id, ({ notAfter }) => !notAfter);
  },
);

/** Going over a limit is recorded and shown, not refused: it has already happened. */
export const recordUsage = command(
  'recordUsage',
  onSubscription.extend({ name: z.string(), quantity: z.number().int().min(1).max(1e12) }),
  async (ledger, { subscriptionId, name, quantity }) => {
    const before = await catchUp(ledger, subscriptionId);
    if (!isRunning(before)) throw new Refusal('subscriptionMove', { subscription: before.status });
    found(before.terms.limits.find((limit) => limit.name === name));
    await saveSubscription(ledger, {
      ...before,
      usage: { ...before.usage, [name]: usedOf(before, name) + quantity },
    });
  },
);

export const installService = command(
  'installService',
  onSubscription.extend({ reference: requiredText(200) }),
  async (ledger, { subscriptionId, reference }) => {
    const before = await catchUp(ledger, subscriptionId);
    if (!before.service || isOver(before))
      throw new Refusal('subscriptionMove', { subscription: before.status });
    const isOverdue = (await unpaidDuesOf(ledger.tables, subscriptionId)).some((due) =>
      isPastGrace(due, ledger.context.at),
    );
    await saveSubscription(ledger, {
      ...before,
      service: { status: isOverdue || before.status === 'paused' ? 'suspended' : 'installed', reference },
    });
  },
);

/** Places the order for the new plan. The old subscription ends when that order is paid. */
export const changePlan = command(
  'changePlan',
  onSubscription.extend({ productId: idSchema, variantId: idSchema }),
  async (ledger, { subscriptionId, ...pick }) => {
    const moment = await ledger.moment();
    const old = await changeable(ledger, subscriptionId);
    if (old.status !== 'active' && old.status !== 'trialing')
      throw new Refusal('subscriptionMove', { subscription: old.status });
    const { quote, creditLeft } = await readChange(ledger.tables, moment.shop, old, pick, moment.at);

    const lineage: Lineage = { parentId: old.baseOrderId, upgradedFrom: old.firstOrder };
    const sale = { orderId: ledger.context.commandId, quote, tenders: [], rest: 'later', lineage } as const;
    const { file } = placeOrder(sale, {
      ...moment,
      shop: { ...moment.shop, mode: old.mode, pricesIncludeTax: old.pricesIncludeTax },
    });
    const { order } = file;
    const next = newSubscription(file, found(file.items[0]), old.fields, moment);
    await saveSubscription(ledger, {
      ...withCreditLeft(next, creditLeft),
      changedFrom: old.id,
      autoRenew: old.autoRenew,
    });
    await saveSubscription(ledger, { ...old, changedTo: next.id });
    await saveOrderFile(ledger, null, file, moment);
    await changeOrder(ledger, old.firstOrder.id, (first) => ({
      file: withOrder(first, { upgradedTo: { id: order.id, number: order.number } }),
    }));
    return { orderId: order.id, balance: balanceOf(order) };
  },
);
