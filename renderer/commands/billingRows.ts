import { type DueInvoice, dueSubject } from '@shared/billing/dueInvoice';
import type { CustomField } from '@shared/billing/plan';
import { afterSettling } from '@shared/billing/renew';
import {
  type Subscription,
  activate,
  cancelNow,
  isOver,
  newSubscription,
} from '@shared/billing/subscription';
import { balanceOf } from '@shared/orders/balance';
import type { Item, OrderFile } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { returnableOf } from '@shared/refunds/credit';
import { found } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import { Ledger } from '../db/ledger';
import { dueInvoicesOf } from '../queries/billing';
import { amountOwedOn, jobsOf } from '../queries/sync';
import { endJob, enqueue, withdrawPayments } from './outbox';

export function saveSubscription(ledger: Ledger, subscription: Subscription): Promise<void> {
  return ledger.put('subscriptions', [subscription]);
}

/** Mails a due invoice to its customer. False when they have no address. */
export async function mailDueInvoice(
  ledger: Ledger,
  due: DueInvoice,
  event: 'dueInvoice' | 'reminder',
): Promise<boolean> {
  const customer = due.customerId ? await ledger.tables.customers.get(due.customerId) : undefined;
  if (!customer?.email) return false;
  const amount = await amountOwedOn(ledger.tables, due.id);
  await enqueue(ledger, dueSubject(due), {
    kind: 'mail',
    provider: 'smtp',
    event,
    to: customer.email,
    name: customer.name,
    amount,
  });
  return true;
}

export async function mailIfWanted(
  ledger: Ledger,
  due: DueInvoice,
  event: 'dueInvoice' | 'reminder',
): Promise<void> {
  const { shop } = await ledger.moment();
  if (due.quote.totals.total > 0 && shop.mailEvents?.[due.mode]?.includes(event))
    await mailDueInvoice(ledger, due, event);
}

/** Ends a due invoice as paid by an order line, or as cancelled, and lets its subscription follow. */
export async function settleDueInvoice(
  ledger: Ledger,
  before: DueInvoice,
  paidItemId: string | null,
): Promise<void> {
  const { at } = ledger.occasion;
  const due: DueInvoice = {
    ...before,
    chaseAt: null,
    ...(paidItemId ? { status: 'paid', paidAt: at } : { status: 'cancelled' }),
  };
  await ledger.put('dueInvoices', [due]);
  await withdrawPayments(ledger, due.id, () => false);
  for (const { id, task } of await jobsOf(ledger.tables, due.id))
    if (task.kind === 'mail' && task.event === 'reminder') await endJob(ledger, id, 'cancelled');
  if (!due.renewal) return;

  const subscription = found(await ledger.tables.subscriptions.get(due.renewal.subscriptionId));
  const unpaid = (await dueInvoicesOf(ledger.tables, subscription.id)).filter(
    ({ status }) => status === 'due',
  );
  await saveSubscription(ledger, afterSettling(subscription, due, paidItemId, unpaid, at));
}

async function start(ledger: Ledger, waiting: Subscription, moment: Moment): Promise<void> {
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
      ...cancelNow(earlier, '', moment.at),
      credit: 0,
      service: started.service ? null : earlier.service && { ...earlier.service, status: 'expired' },
    });
}

async function followPlanLine(
  ledger: Ledger,
  file: OrderFile,
  item: Item,
  fields: CustomField[],
  moment: Moment,
): Promise<void> {
  const { order } = file;
  const isUndone = isClosed(order.status) || returnableOf(item) === '0';
  const stored = await ledger.tables.subscriptions.get(item.id);
  if (stored ? isOver(stored) : isUndone) return;

  const subscription = stored ?? newSubscription(file, item, fields, moment);
  const { status, changedFrom, billsRaised, changedTo } = subscription;
  // Giving back the first period of a subscription that has since renewed does not end it.
  if (isUndone && billsRaised <= 1 && !changedTo) {
    await saveSubscription(ledger, cancelNow(subscription, order.cancelReason, moment.at));
    if (changedFrom && status === 'cart')
      await saveSubscription(ledger, {
        ...found(await ledger.tables.subscriptions.get(changedFrom)),
        changedTo: null,
      });
  } else if (status === 'cart' && balanceOf(order) <= 0) await start(ledger, subscription, moment);
  else if (!stored) await saveSubscription(ledger, subscription);
}

/** Keeps an order's subscriptions and its due invoice in step with it. */
export async function followBilling(ledger: Ledger, file: OrderFile, moment: Moment): Promise<void> {
  const { order, items } = file;
  const due = order.dueNumber ? await ledger.tables.dueInvoices.get(order.id) : undefined;
  for (const item of items.filter(({ plan }) => plan))
    await followPlanLine(ledger, file, item, due?.fields ?? [], moment);
  if (!due) return;

  const linked = { ...due, orderNumber: order.number };
  if (due.status === 'due' && (isClosed(order.status) || balanceOf(order) <= 0))
    await settleDueInvoice(ledger, linked, isClosed(order.status) ? null : found(items[0]).id);
  else if (due.orderNumber === null) await ledger.put('dueInvoices', [linked]);
}
