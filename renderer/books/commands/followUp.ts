import type { Minor } from '@shared/money/money';
import { type MailTask, orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import type { OrderFile } from '@shared/orders/order';
import type { OrderStatus } from '@shared/orders/status';
import { found } from '@shared/refusal';
import { amountToCollect, liveShipment } from '@shared/shipping/shipment';
import type { Moment } from '@shared/shop/moment';
import { Ledger } from '../db/ledger';
import { endJob, enqueue, raiseAlert, withdrawPayments } from './outbox';

const MAILED_STATUSES: readonly OrderStatus[] = ['confirmed', 'shipping', 'completed', 'cancelled', 'failed'];

async function followBooking(ledger: Ledger, before: OrderFile, after: OrderFile): Promise<void> {
  const booking = liveShipment(before)?.booking;
  if (!booking) return;
  const { provider, reference } = booking;
  const subject = orderSubject(after.order);
  const shipment = liveShipment(after);
  const toCollect = ({ order }: OrderFile): Minor => amountToCollect(order, balanceOf(order));

  if (shipment?.booking?.reference !== reference) {
    const { isSent } = found(await ledger.tables.jobs.get(reference));
    await endJob(ledger, reference, 'cancelled');
    const isGone = after.shipments.some(
      (other) => other.booking?.reference === reference && other.booking.stage === 'cancelled',
    );
    if (isSent && !isGone) await enqueue(ledger, subject, { kind: 'cancelParcel', provider, reference });
  } else if (shipment.stage === 'ready' && toCollect(after) !== toCollect(before)) {
    await raiseAlert(ledger, { subject, provider, kind: 'codChanged', amount: booking.codAmount });
  }
}

function emailsFor(
  before: OrderFile | null,
  { order, documents }: OrderFile,
): Omit<MailTask, 'kind' | 'to' | 'name'>[] {
  const { status, trackingNumber, totals } = order;
  const hasMoved = before && before.order.status !== status && MAILED_STATUSES.includes(status);
  return [
    ...(before ? [] : [{ event: 'confirmation' as const, amount: totals.total }]),
    ...(hasMoved ? [{ event: 'status' as const, status, trackingNumber, amount: totals.total }] : []),
    ...documents
      .slice(before?.documents.length)
      .map(({ kind, id, totals: { total } }) => ({ event: kind, documentId: id, amount: total })),
  ];
}

/** Queues the jobs that a change to an order requires: closing payment links, cancelling bookings, refunds and emails. */
export async function followUp(
  ledger: Ledger,
  before: OrderFile | null,
  after: OrderFile,
  moment: Moment,
): Promise<void> {
  const { shop } = moment;
  const { order } = after;
  const subject = orderSubject(order);
  if (before || order.dueNumber)
    await withdrawPayments(ledger, order.id, ({ amount }) => amount === balanceOf(order));
  if (before) await followBooking(ledger, before, after);
  for (const { id, provider, status } of after.refunds.slice(before?.refunds.length)) {
    if (provider && status === 'pending')
      await enqueue(ledger, subject, { kind: 'refund', provider, refundId: id });
  }

  const events = shop.mailEvents?.[order.mode] ?? [];
  if (!order.customer || events.length === 0) return;
  const { email: to, name } = (await ledger.tables.customers.get(order.customer.id)) ?? order.customer;
  for (const email of to ? emailsFor(before, after) : []) {
    if (events.some((event) => event === email.event))
      await enqueue(ledger, subject, { kind: 'mail', provider: 'smtp', to, name, ...email });
  }
}
