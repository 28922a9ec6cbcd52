import { creditTotal } from '@shared/billing/credit';
import { type DueInvoice, awaitsOrder } from '@shared/billing/dueInvoice';
import type { CustomField } from '@shared/billing/plan';
import { type LineRefund, afterRefund, isUndone, lineRefunds, shrink } from '@shared/billing/refunded';
import {
  type Subscription,
  activate,
  cancelNow,
  isOver,
  newSubscription,
  withCreditLeft,
} from '@shared/billing/subscription';
import { balanceOf } from '@shared/orders/balance';
import { moveOrder } from '@shared/orders/move';
import type { Item, OrderFile } from '@shared/orders/order';
import { isBeforeShipping, isClosed } from '@shared/orders/status';
import { returnableOf } from '@shared/refunds/credit';
import { found } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import type { Ledger } from '../db/ledger';
import { latestPlanOf, readStanding, unpaidDuesOf } from '../queries/billing';
import { readOrderFile } from '../queries/orderFile';
import {
  endDueInvoice,
  releaseCredits,
  replaceDueInvoices,
  saveSubscription,
  settleDueInvoice,
} from './billingRows';
import { withdrawPayments } from './outbox';

/** `changeOrder` is passed in, because it is also what calls this file. */
export interface Billing {
  ledger: Ledger;
  moment: Moment;
  changeOrder(
    this: void,
    ledger: Ledger,
    orderId: string,
    rule: (file: OrderFile) => { file: OrderFile },
  ): Promise<unknown>;
}

async function start({ ledger, moment }: Billing, waiting: Subscription, item: Item): Promise<void> {
  const active = activate(waiting, moment);
  const started =
    item.returned === '0'
      ? active
      : shrink(active, { item, returned: item.returned, kept: returnableOf(item) });
  const earlier = waiting.changedFrom
    ? await ledger.tables.subscriptions.get(waiting.changedFrom)
    : undefined;
  await saveSubscription(ledger, {
    ...started,
    service: (started.service && earlier?.service) ?? started.service,
  });
  if (earlier)
    await saveSubscription(ledger, {
      ...withCreditLeft(cancelNow(earlier, '', found(started.startedAt)), []),
      service: started.service ? null : earlier.service && { ...earlier.service, status: 'expired' },
    });
}

/**
 * Ends the wait for a change of plan that is unpaid. It lapses, and the old plan goes on. If its goods have been
 * sent, it takes effect instead, and its order is a debt like any other.
 */
export async function closePendingChange(billing: Billing, { changedTo }: Subscription): Promise<void> {
  const { ledger, moment, changeOrder } = billing;
  const waiting = changedTo === null ? undefined : await ledger.tables.subscriptions.get(changedTo);
  if (waiting?.status !== 'cart') return;
  const { order, items } = found(await readOrderFile(ledger.tables, waiting.firstOrder.id));
  if (!isBeforeShipping(order.status)) return start(billing, waiting, found(items[0]));
  await changeOrder(ledger, order.id, (file) => ({
    file: moveOrder(file, 'cancelled', { ...moment, actor: { type: 'system' } }),
  }));
}

/** Until it is paid for, a subscription stands or falls with its line. Returns whether it had started before. */
async function followUnpaidPlan(
  billing: Billing,
  file: OrderFile,
  item: Item,
  fields: CustomField[],
): Promise<boolean> {
  const { ledger, moment } = billing;
  const stored = await ledger.tables.subscriptions.get(item.id);
  if (stored && stored.status !== 'cart') return stored.startedAt !== null;

  const subscription = stored ?? newSubscription(file, item, fields, moment);
  if (!isUndone(file, item)) {
    if (balanceOf(file.order) <= 0) await start(billing, subscription, item);
    else if (!stored) await saveSubscription(ledger, subscription);
  } else if (stored) {
    await saveSubscription(ledger, withCreditLeft(cancelNow(stored, file.order.cancelReason, moment.at), []));
    if (stored.changedFrom)
      await saveSubscription(ledger, {
        ...found(await ledger.tables.subscriptions.get(stored.changedFrom)),
        changedTo: null,
      });
  }
  return false;
}

async function followRefund(
  billing: Billing,
  refund: LineRefund,
  choice: { stops: boolean | null; reason: string },
): Promise<void> {
  const { ledger, moment } = billing;
  const { tables } = ledger;
  // An unpaid change of plan was priced with the credit that this refund takes away.
  await closePendingChange(billing, await latestPlanOf(tables, refund.subscriptionId));
  const standing = await readStanding(tables, refund.subscriptionId);
  const { subscription, promised } = afterRefund(standing, refund, { ...choice, at: moment.at });

  const unpaid = await unpaidDuesOf(tables, subscription.id);
  const dues = unpaid.filter(awaitsOrder);
  const withAllCredit = withCreditLeft(subscription, [...promised, ...subscription.credits]);
  if (isOver(subscription) && !isOver(standing.subscription)) {
    for (const due of dues) await endDueInvoice(ledger, due, 'cancelled');
    for (const due of unpaid) await withdrawPayments(ledger, due.id, ({ notAfter }) => !notAfter);
    return saveSubscription(ledger, withAllCredit);
  }
  const isRepriced =
    subscription.goods.quantity !== standing.subscription.goods.quantity ||
    creditTotal(promised) < creditTotal(standing.promised);
  await saveSubscription(
    ledger,
    isRepriced ? await replaceDueInvoices(ledger, withAllCredit, dues) : subscription,
  );
}

/** Returns whether the order has paid for what the due invoice asked, now or earlier. */
async function followDue(
  ledger: Ledger,
  due: DueInvoice,
  file: OrderFile,
  isRefund: boolean,
): Promise<boolean> {
  const { order, items } = file;
  const linked = { ...due, orderNumber: order.number };
  const isCalledOff = isClosed(order.status) && !isRefund;
  if (due.status !== 'due' || (!isCalledOff && balanceOf(order) > 0)) {
    if (due.orderNumber === null) await ledger.put('dueInvoices', [linked]);
    return due.status === 'paid';
  }
  if (isCalledOff && due.renewal) {
    // Cancelling the order does not give the period away. Cancelling the new due invoice does.
    const subscription = found(await ledger.tables.subscriptions.get(due.renewal.subscriptionId));
    await saveSubscription(
      ledger,
      await replaceDueInvoices(ledger, releaseCredits(subscription, [due]), [linked]),
    );
  } else await settleDueInvoice(ledger, linked, isCalledOff ? null : found(items[0]).id);
  return !isCalledOff;
}

/** Keeps an order's subscriptions and its due invoice in step with it. Every change to such an order passes here. */
export async function followBilling(
  billing: Billing,
  before: OrderFile | null,
  file: OrderFile,
  stops: boolean | null,
): Promise<void> {
  const { ledger } = billing;
  const { order, items, documents } = file;
  const due = order.dueNumber ? await ledger.tables.dueInvoices.get(order.id) : undefined;
  const note = documents
    .slice(before?.documents.length)
    .find((document) => document.kind === 'creditNote' && document.cause === 'refund');

  const started = new Set<string>();
  for (const item of items.filter(({ plan }) => plan))
    if (await followUnpaidPlan(billing, file, item, due?.fields ?? [])) started.add(item.id);
  const isPaid = due !== undefined && (await followDue(ledger, due, file, note !== undefined));

  const reason = note?.note ?? order.cancelReason;
  for (const refund of before ? lineRefunds(before, file) : [])
    if (refund.item.plan ? started.has(refund.item.id) : isPaid)
      await followRefund(billing, refund, { stops, reason });
}
