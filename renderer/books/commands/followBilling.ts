import { creditTotal } from '@shared/billing/credit';
import type { DueInvoice } from '@shared/billing/dueInvoice';
import type { CustomField } from '@shared/billing/plan';
import { type LineRefund, afterRefund, isUndone, lineRefunds, shrink } from '@shared/billing/refunded';
import { creditsOnDue } from '@shared/billing/renew';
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
import { latestPlanOf, readBillingState } from '../queries/billing';
import {
  endDueInvoice,
  releaseCredits,
  replaceDueInvoices,
  saveSubscription,
  settleDueInvoice,
} from './billingRows';

/** `changeOrder` is passed in to avoid an import cycle, because it calls `followBilling`. */
export interface BillingContext {
  ledger: Ledger;
  moment: Moment;
  changeOrder(
    this: void,
    ledger: Ledger,
    orderId: string,
    rule: (file: OrderFile) => { file: OrderFile },
  ): Promise<unknown>;
}

async function cancelOrder(
  { ledger, moment, changeOrder }: BillingContext,
  orderId: string,
  reason = '',
): Promise<void> {
  await changeOrder(ledger, orderId, (file) => ({
    file: moveOrder(file, 'cancelled', { ...moment, actor: { type: 'system' } }, reason),
  }));
}

/** Cancels the orders of due invoices that have just been cancelled. Any deposit on them is then owed back. */
export async function cancelOrdersOf(billing: BillingContext, dues: readonly DueInvoice[]): Promise<void> {
  for (const { id, number, orderNumber } of dues) if (orderNumber) await cancelOrder(billing, id, number);
}

async function start({ ledger, moment }: BillingContext, waiting: Subscription): Promise<void> {
  const started = activate(waiting, moment);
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
 * Resolves an unpaid change of plan. Normally it is cancelled and the old plan continues. If its goods have been
 * sent, it takes effect instead, and its order becomes an ordinary debt.
 */
export async function closePendingChange(
  billing: BillingContext,
  { changedTo }: Subscription,
): Promise<void> {
  const { tables } = billing.ledger;
  const waiting = changedTo === null ? undefined : await tables.subscriptions.get(changedTo);
  if (waiting?.status !== 'cart') return;
  const { id, status } = found(await tables.orders.get(waiting.firstOrder.id));
  if (isBeforeShipping(status)) return cancelOrder(billing, id);
  await start(billing, waiting);
  const item = found(await tables.items.get(waiting.id));
  if (item.returned === '0') return;
  const started = found(await tables.subscriptions.get(waiting.id));
  await saveSubscription(
    billing.ledger,
    shrink(started, { item, returned: item.returned, kept: returnableOf(item) }),
  );
}

/** When a line's period was paid: before this change to its order, by this change, or not yet (null). */
type Paid = 'earlier' | 'now' | null;

/** An unpaid subscription starts when its order is paid, and is cancelled if its line is cancelled or returned. */
async function followUnpaidPlan(
  billing: BillingContext,
  file: OrderFile,
  item: Item,
  fields: CustomField[],
): Promise<Paid> {
  const { ledger, moment } = billing;
  const stored = await ledger.tables.subscriptions.get(item.id);
  if (stored && stored.status !== 'cart') return stored.startedAt ? 'earlier' : null;

  const subscription = stored ?? newSubscription(file, item, fields, moment);
  if (!isUndone(file, item)) {
    if (balanceOf(file.order) <= 0) return start(billing, subscription).then(() => 'now');
    if (!stored) await saveSubscription(ledger, subscription);
  } else if (stored) {
    await saveSubscription(ledger, withCreditLeft(cancelNow(stored, file.order.cancelReason, moment.at), []));
    if (stored.changedFrom)
      await saveSubscription(ledger, {
        ...found(await ledger.tables.subscriptions.get(stored.changedFrom)),
        changedTo: null,
      });
  }
  return null;
}

async function followRefund(
  billing: BillingContext,
  refund: LineRefund,
  choice: { stops: boolean | null; reason: string },
): Promise<void> {
  const { ledger, moment } = billing;
  const { tables } = ledger;
  // An unpaid change of plan was priced with the credit that this refund takes away.
  await closePendingChange(billing, await latestPlanOf(tables, refund.subscriptionId));
  const state = await readBillingState(tables, refund.subscriptionId);
  const { subscription, reserved } = afterRefund(state, refund, { ...choice, at: moment.at });

  const dues = state.openBills;
  const withAllCredit = withCreditLeft(subscription, [...reserved, ...subscription.credits]);
  const isStopped = isOver(subscription) && !isOver(state.subscription);
  const isRepriced =
    subscription.goods.quantity !== state.subscription.goods.quantity ||
    creditTotal(reserved) < creditTotal(dues.flatMap(creditsOnDue));
  if (!isStopped && !isRepriced) return saveSubscription(ledger, subscription);

  if (isStopped) for (const due of dues) await endDueInvoice(ledger, due, 'cancelled');
  await saveSubscription(
    ledger,
    isStopped ? withAllCredit : await replaceDueInvoices(ledger, withAllCredit, dues),
  );
  await cancelOrdersOf(billing, dues);
}

async function followDue(ledger: Ledger, due: DueInvoice, file: OrderFile, isRefund: boolean): Promise<Paid> {
  const { order, items } = file;
  const linked = { ...due, orderNumber: order.number };
  const isCancelled = isClosed(order.status) && !isRefund;
  if (due.status !== 'due' || (!isCancelled && balanceOf(order) > 0)) {
    if (due.orderNumber === null) await ledger.put('dueInvoices', [linked]);
    return due.status === 'paid' ? 'earlier' : null;
  }
  if (isCancelled && due.renewal) {
    // The period is still owed after its order is cancelled, so bill it again. Cancelling that new due invoice waives it.
    const subscription = found(await ledger.tables.subscriptions.get(due.renewal.subscriptionId));
    await saveSubscription(
      ledger,
      await replaceDueInvoices(ledger, releaseCredits(subscription, [due]), [linked]),
    );
  } else await settleDueInvoice(ledger, linked, isCancelled ? null : found(items[0]).id);
  return isCancelled ? null : 'now';
}

/** Keeps an order's subscriptions and its due invoice in step with it. Every change to such an order passes here. */
export async function followBilling(
  billing: BillingContext,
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

  const paid = new Map<string, Paid>();
  for (const item of items.filter(({ plan }) => plan))
    paid.set(item.id, await followUnpaidPlan(billing, file, item, due?.fields ?? []));
  const isDuePaid = due ? await followDue(ledger, due, file, note !== undefined) : null;
  for (const item of items.filter(({ period }) => period)) paid.set(item.id, isDuePaid);
  if (!before) return;

  // Returns made while a line was unpaid affect the subscription only once the line is paid.
  const earlier = before.items.map((item) =>
    paid.get(item.id) === 'now' ? { ...item, returned: '0' } : item,
  );
  const reason = note?.note ?? order.cancelReason;
  for (const refund of lineRefunds({ ...before, items: earlier }, file)) {
    const when = paid.get(refund.item.id);
    // Crediting a bill that was never paid makes its period free. It stops the subscription only if all was returned.
    const whenUnpaid = refund.isWhole ? (stops ?? refund.kept === '0') : null;
    if (when) await followRefund(billing, refund, { stops: when === 'now' ? whenUnpaid : stops, reason });
  }
}
