import {
  type DueInvoice,
  chargeDeadline,
  isPastGrace,
  isTimeToCharge,
  nextChase,
} from '@shared/billing/dueInvoice';
import { isRenewalDue, renewOnce } from '@shared/billing/renew';
import type { Subscription } from '@shared/billing/subscription';
import { buyerOf } from '@shared/customers/customer';
import { idSchema } from '@shared/input';
import { isUnsettled } from '@shared/payments/gatewayPayment';
import { found } from '@shared/refusal';
import type { Instant } from '@shared/time/days';
import { z } from 'zod';
import { Books } from '../db/books';
import { command } from '../db/command';
import { heldHere, unlessHeldElsewhere } from '../db/holds';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { cardsOf, paymentsOf } from '../queries/sync';
import { mailIfWanted, saveSubscription } from './billingRows';
import { addDueInvoice } from './dueInvoices';
import { askGateway } from './gateways';
import { changePayable, payableOf } from './subjects';

/** Keeps one journal entry small. The scheduler comes back for the rest. */
const MOST_BILLS_AT_ONCE = 60;

/** Raises the due invoice of each period that has begun, and returns the subscription as it then stands. */
export async function catchUp(ledger: Ledger, subscriptionId: string): Promise<Subscription> {
  const { tables } = ledger;
  const moment = await ledger.moment();
  let subscription: Subscription = found(await tables.subscriptions.get(subscriptionId));
  if (!isRenewalDue(subscription, moment.at)) return subscription;

  const taxClasses = await tables.taxClasses.toArray();
  const customer = subscription.customer && (await tables.customers.get(subscription.customer.id));
  if (customer) subscription = { ...subscription, customer: buyerOf(customer) };
  for (let count = 0; count < MOST_BILLS_AT_ONCE && isRenewalDue(subscription, moment.at); count += 1) {
    const next = renewOnce(subscription, taxClasses, moment);
    subscription = next.subscription;
    if (next.due) await addDueInvoice(ledger, next.due);
  }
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

/** Says whether the card is being tried. */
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
    !isTimeToCharge(due, ledger.occasion.at)
  )
    return false;
  const [card] = await cardsOf(ledger.tables, customer.id, due.mode);
  if (
    !card ||
    (await paymentsOf(ledger.tables, due.id)).some(
      (payment) => payment.cardId !== null && isUnsettled(payment),
    )
  )
    return false;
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

/** Does what has fallen due for an unpaid invoice: claim it, charge it, remind of it, or suspend its service. */
const chase = command('chaseDueInvoice', z.object({ dueId: idSchema }), async (ledger, { dueId }) => {
  const { at } = ledger.occasion;
  const due = found(await ledger.tables.dueInvoices.get(dueId));
  if (due.status !== 'due') return;
  const subscription =
    due.renewal && found(await ledger.tables.subscriptions.get(due.renewal.subscriptionId));
  if (subscription?.autoRenew && due.quote.totals.total === 0) {
    await changePayable(ledger, dueId, (file) => ({ file }));
    return;
  }

  const isCharged = subscription !== null && (await chargeIfDue(ledger, due, subscription));
  const reminds = !isCharged && !due.isReminded && due.dueAt <= at;
  if (reminds) await mailIfWanted(ledger, due, 'reminder');
  await ledger.put('dueInvoices', [
    {
      ...due,
      chaseAt: nextChase(due, at),
      chargedAt: isCharged ? at : due.chargedAt,
      isReminded: due.isReminded || reminds,
    },
  ]);
  if (subscription?.service?.status === 'installed' && isPastGrace(due, at))
    await saveSubscription(ledger, {
      ...subscription,
      service: { ...subscription.service, status: 'suspended' },
    });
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

  for (let ids = await dueIn('subscriptions'); ids.length > 0; ids = await dueIn('subscriptions')) {
    for (const subscriptionId of ids) await books.run(renew, { subscriptionId }, options);
  }
  for (const dueId of await dueIn('dueInvoices'))
    await books.run(chase, { dueId }, options).catch(unlessHeldElsewhere);
}
