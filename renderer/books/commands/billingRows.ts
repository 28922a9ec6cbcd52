import { type DueInvoice, dueSubject } from '@shared/billing/dueInvoice';
import { afterSettling, billAgain, creditsOnDue } from '@shared/billing/renew';
import { type Subscription, withCreditLeft } from '@shared/billing/subscription';
import { found } from '@shared/refusal';
import type { Instant } from '@shared/time/days';
import { Ledger } from '../db/ledger';
import { unpaidDuesOf } from '../queries/billing';
import { amountOwedOn, jobsOf } from '../queries/online';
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

export async function addDueInvoice(ledger: Ledger, due: DueInvoice): Promise<{ dueId: string }> {
  await ledger.put('dueInvoices', [due]);
  await mailIfWanted(ledger, due, 'dueInvoice');
  return { dueId: due.id };
}

/** Ends a due invoice, and stops asking for its money. The caller updates its subscription. */
export async function endDueInvoice(
  ledger: Ledger,
  due: DueInvoice,
  status: 'paid' | 'cancelled',
): Promise<void> {
  const paidAt = status === 'paid' ? ledger.context.at : null;
  await ledger.put('dueInvoices', [{ ...due, status, paidAt, chaseAt: null }]);
  await withdrawPayments(ledger, due.id, () => false);
  for (const { id, task } of await jobsOf(ledger.tables, due.id))
    if (task.kind === 'mail' && task.event === 'reminder') await endJob(ledger, id, 'cancelled');
}

/** Marks a due invoice as paid by an order line, or as cancelled, and updates its subscription. */
export async function settleDueInvoice(
  ledger: Ledger,
  due: DueInvoice,
  paidItemId: string | null,
): Promise<void> {
  await endDueInvoice(ledger, due, paidItemId ? 'paid' : 'cancelled');
  if (!due.renewal) return;
  const subscription = found(await ledger.tables.subscriptions.get(due.renewal.subscriptionId));
  const unpaid = await unpaidDuesOf(ledger.tables, subscription.id);
  await saveSubscription(ledger, afterSettling(subscription, due, paidItemId, unpaid, ledger.context.at));
}

/** Returns the subscription with the credit that these due invoices had reserved added back. */
export function releaseCredits(subscription: Subscription, dues: readonly DueInvoice[]): Subscription {
  return withCreditLeft(subscription, [...dues.flatMap(creditsOnDue), ...subscription.credits]);
}

/**
 * Cancels renewals' due invoices and bills their periods again, as the subscription now stands. With `until`, only
 * the time before then is billed. It returns the subscription, for the caller to save.
 */
export async function replaceDueInvoices(
  ledger: Ledger,
  before: Subscription,
  dues: readonly DueInvoice[],
  until?: Instant,
): Promise<Subscription> {
  const moment = await ledger.moment();
  let subscription = before;
  for (const due of dues) {
    await endDueInvoice(ledger, due, 'cancelled');
    if (until !== undefined && until <= found(due.renewal).period.from) continue;
    const billed = billAgain(subscription, due, moment, until);
    await addDueInvoice(ledger, billed.due);
    subscription = billed.subscription;
  }
  return subscription;
}
