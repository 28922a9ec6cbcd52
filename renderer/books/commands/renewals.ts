import {
  type DueInvoice,
  chargeDeadline,
  isPastGrace,
  isTimeToCharge,
  nextChase,
} from '@shared/billing/dueInvoice';
import type { Period } from '@shared/billing/plan';
import { isRenewalDue, lapsesAt, renewOnce } from '@shared/billing/renew';
import { type Subscription, moveSubscription, withService } from '@shared/billing/subscription';
import { buyerOf } from '@shared/customers/customer';
import { idSchema } from '@shared/input';
import { found } from '@shared/refusal';
import type { Instant } from '@shared/time/days';
import { z } from 'zod';
import { Books } from '../db/books';
import { command } from '../db/command';
import { heldHere, unlessHeldElsewhere } from '../db/holds';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { asBilledNow, unpaidBillsAfter, unpaidDuesOf } from '../queries/billing';
import { cardsOf, isBeingCharged } from '../queries/online';
import {
  addDueInvoice,
  mailIfWanted,
  releaseCredits,
  replaceDueInvoices,
  saveSubscription,
} from './billingRows';
import { type BillingContext, cancelOrdersOf, closePendingChange } from './followBilling';
import { askGateway } from './gateways';
import { changeOrder } from './orderFile';
import { changePayable, payableOf } from './subjects';

/** Keeps one journal entry small. The scheduler comes back for the rest. */
const MAX_BILLS_AT_ONCE = 60;

/** Ends a subscription for non-payment. Past periods stay due, and a service's present period is billed up to its expiry. */
async function expire(
  billing: BillingContext,
  before: Subscription,
  latest: Period,
  deadline: Instant,
): Promise<Subscription> {
  const { ledger, moment } = billing;
  // Earlier releases had no expiry, so their books may have bills that were raised long after the deadline.
  const at = deadline < latest.from ? found([latest.to, moment.at].toSorted()[0]) : deadline;
  const { open: running } = await unpaidBillsAfter(ledger.tables, before.id, at);
  const until = before.goods.kind === 'physical' ? latest.from : at;
  const billed = await replaceDueInvoices(ledger, releaseCredits(before, running), running, until);
  await cancelOrdersOf(billing, running);
  return moveSubscription(billed, 'expired', at);
}

/**
 * Brings a subscription up to the present: an unpaid change of plan lapses, each period that has begun gets its due
 * invoice, and bills that stay unpaid end it. It returns the updated subscription.
 */
export async function catchUp(ledger: Ledger, subscriptionId: string): Promise<Subscription> {
  const { tables } = ledger;
  const moment = await ledger.moment();
  const read = async (): Promise<Subscription> => found(await tables.subscriptions.get(subscriptionId));
  const billing = { ledger, moment, changeOrder };
  let stored = await read();
  if (stored.changedTo && isRenewalDue(stored, moment.at)) {
    await closePendingChange(billing, stored);
    stored = await read();
  }
  if (stored.status !== 'awaiting_renewal' && !isRenewalDue(stored, moment.at)) return stored;

  const [taxClasses, unpaid, customer, current] = await Promise.all([
    tables.taxClasses.toArray(),
    unpaidDuesOf(tables, subscriptionId),
    tables.customers.get(stored.customer?.id ?? ''),
    asBilledNow(tables, stored),
  ]);
  const refreshed = customer ? { ...current, customer: buyerOf(customer) } : current;
  let subscription = refreshed;
  for (let count = 0; count < MAX_BILLS_AT_ONCE; count += 1) {
    const deadline = lapsesAt(subscription, unpaid);
    if (deadline !== null && deadline <= moment.at && deadline <= found(subscription.renewsAt))
      subscription = await expire(billing, subscription, found(unpaid.at(-1)?.renewal).period, deadline);
    if (!isRenewalDue(subscription, moment.at)) break;
    const { due, ...next } = renewOnce(subscription, taxClasses, moment);
    subscription = next.subscription;
    if (!due) break;
    unpaid.push(due);
    await addDueInvoice(ledger, due);
  }
  if (subscription === refreshed) return stored;
  await saveSubscription(ledger, subscription);
  return subscription;
}

const renew = command(
  'renewSubscription',
  z.object({ subscriptionId: idSchema }),
  async (ledger, { subscriptionId }) => {
    await catchUp(ledger, subscriptionId);
  },
);

/** Queues a charge on the customer's saved card if it is time for one, and returns whether it did. */
async function chargeIfDue(
  ledger: Ledger,
  due: DueInvoice,
  { customer, autoRenew, status }: Subscription,
): Promise<boolean> {
  if (
    !autoRenew ||
    !customer ||
    !due.renewal ||
    status === 'cancelled' ||
    !isTimeToCharge(due, ledger.context.at)
  )
    return false;
  const [card] = await cardsOf(ledger.tables, customer.id, due.mode);
  if (!card || (await isBeingCharged(ledger.tables, due.id))) return false;
  const payable = await payableOf(ledger, { type: 'dueInvoice', id: due.id });
  await askGateway(ledger, {
    ...payable,
    provider: 'stripe',
    savesCard: false,
    cardId: card.id,
    notAfter: chargeDeadline(due.renewal),
  });
  return true;
}

/** Follows up an unpaid due invoice: settles it if free, charges a card, sends a reminder, or suspends or ends its service. */
const chase = command('chaseDueInvoice', z.object({ dueId: idSchema }), async (ledger, { dueId }) => {
  const { at } = ledger.context;
  const read = async (): Promise<DueInvoice> => found(await ledger.tables.dueInvoices.get(dueId));
  const { renewal } = await read();
  const subscription = renewal && (await catchUp(ledger, renewal.subscriptionId));
  const due = await read();
  if (due.status !== 'due') return;
  if (subscription?.autoRenew && due.quote.totals.total === 0) {
    await changePayable(ledger, dueId, (file) => ({ file }));
    return;
  }

  const isCharged = subscription !== null && (await chargeIfDue(ledger, due, subscription));
  const reminds = !isCharged && !due.isReminded && due.dueAt <= at;
  if (reminds) await mailIfWanted(ledger, due, 'reminder');
  const deadline = subscription && lapsesAt(subscription, await unpaidDuesOf(ledger.tables, subscription.id));
  await ledger.put('dueInvoices', [
    {
      ...due,
      chaseAt: nextChase(due, deadline, at),
      chargedAt: isCharged ? at : due.chargedAt,
      isReminded: due.isReminded || reminds,
    },
  ]);
  if (subscription?.service?.status === 'installed' && isPastGrace(due, at))
    await saveSubscription(ledger, withService(subscription, 'installed', 'suspended'));
});

/** The scheduler. What is due is read from the books each time, so no clock can make it bill a period twice. */
export async function runBilling(books: Books, at: Instant): Promise<void> {
  const options = { at, actor: { type: 'system' } } as const;
  const dueIn = async (table: 'subscriptions' | 'dueInvoices'): Promise<string[]> =>
    heldHere(
      books.db,
      books.till,
      await books.db[table]
        .where('index')
        .between(lists.watched, `${lists.watched}${at}\uffff`)
        .primaryKeys(),
      (id) => id,
    );

  // A subscription that needs a row held by another till is skipped until the next run, so it does not block the others.
  const waiting = new Set<string>();
  const next = async (): Promise<string[]> => (await dueIn('subscriptions')).filter((id) => !waiting.has(id));
  for (let ids = await next(); ids.length > 0; ids = await next()) {
    for (const subscriptionId of ids)
      await books.run(renew, { subscriptionId }, options).catch((error: unknown) => {
        unlessHeldElsewhere(error);
        waiting.add(subscriptionId);
      });
  }
  for (const dueId of await dueIn('dueInvoices'))
    await books.run(chase, { dueId }, options).catch(unlessHeldElsewhere);
}
