import type { Buyer } from '../customers/customer';
import type { Minor } from '../money/money';
import type { Item, OrderFile } from '../orders/order';
import { Refusal, found } from '../refusal';
import type { Channel } from '../selling/basket';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import { type Instant, shopDay } from '../time/days';
import { type Billing, type Position, billingOf, startingPosition } from './bills';
import { type Anchor, periodStart } from './calendar';
import { type CreditPart, creditTotal } from './credit';
import { type CustomField, type Period, blankFields } from './plan';
import { SUBSCRIPTION_MOVES, type ServiceStatus, type SubscriptionStatus } from './status';

export interface OrderLink {
  id: string;
  number: string;
}

/** The line that paid for a period. */
export interface PaidPeriod {
  orderId: string;
  itemId: string;
  period: Period;
  /** The credit that still pays for this period, after a refund has taken some back. */
  credits?: CreditPart[];
  /** The period continues despite a refund, because staff chose so or because a later period is owed. */
  isGiven?: boolean;
}

/** A subscription has the same id as the order line that sold it. */
export interface Subscription extends Fact, Billing, Omit<Position, 'anchor'> {
  mode: Mode;
  customer: Buyer | null;
  channel: Channel;
  status: SubscriptionStatus;
  firstOrder: OrderLink;
  /** The first order of the first plan, through any changes of plan. */
  baseOrderId: string;
  /** Null until it is paid for. */
  anchor: Anchor | null;
  startedAt: Instant | null;
  /** The start of the next period that has no bill yet. */
  renewsAt: Instant | null;
  /** The end of the last paid period, and the number of paid bills. */
  billedTo: Instant | null;
  billCount: number;
  /** The line that paid for the latest period. */
  lastPaid: PaidPeriod | null;
  /** The sum of `credits`. */
  credit: Minor;
  /** Charge the customer's saved card, or claim a free bill, without being asked. */
  autoRenew: boolean;
  endsAtRenewal: boolean;
  cancelReason: string;
  pausedAt: Instant | null;
  endedAt: Instant | null;
  /** Ids of the subscriptions before and after a plan change. While the next is unpaid, this one runs until renewal. */
  changedFrom: string | null;
  changedTo: string | null;
  /** In the current period, by the name of the limit. */
  usage: Record<string, number>;
  fields: CustomField[];
  service: { status: ServiceStatus; reference: string } | null;
}

export function isOver({ status }: Pick<Subscription, 'status'>): boolean {
  return status === 'cancelled' || status === 'expired';
}

export function isRunning({ status }: Pick<Subscription, 'status'>): boolean {
  return status === 'trialing' || status === 'active' || status === 'awaiting_renewal';
}

export function withCreditLeft(subscription: Subscription, credits: CreditPart[]): Subscription {
  return { ...subscription, credits, credit: creditTotal(credits) };
}

export function usedOf({ usage }: Subscription, name: string): number {
  return Object.hasOwn(usage, name) ? (usage[name] ?? 0) : 0;
}

export function moveSubscription(
  subscription: Subscription,
  to: SubscriptionStatus,
  at: Instant,
): Subscription {
  const { status, service } = subscription;
  if (!SUBSCRIPTION_MOVES[status].includes(to))
    throw new Refusal('subscriptionMove', { subscription: status });
  const moved = { ...subscription, status: to };
  return isOver(moved)
    ? { ...moved, endedAt: at, renewsAt: null, service: service && { ...service, status: 'expired' } }
    : moved;
}

export function newSubscription(
  { order, items }: OrderFile,
  item: Item,
  fields: CustomField[],
  moment: Moment,
): Subscription {
  const {
    id,
    orderId: _order,
    till: _till,
    position: _position,
    returned: _returned,
    restocked: _restocked,
    credited: _credited,
    access: _access,
    amounts: _amounts,
    ...goods
  } = item;
  return {
    ...newFact(moment),
    ...billingOf(goods, { ...order, others: items.filter((other) => other !== item) }, order),
    id,
    mode: order.mode,
    customer: order.customer,
    channel: order.channel,
    status: 'cart',
    firstOrder: { id: order.id, number: order.number },
    baseOrderId: order.parentId ?? order.id,
    anchor: null,
    nextPeriod: 0,
    billsRaised: 0,
    credit: 0,
    credits: [],
    startedAt: null,
    renewsAt: null,
    billedTo: null,
    billCount: 0,
    lastPaid: null,
    autoRenew: true,
    endsAtRenewal: false,
    cancelReason: '',
    pausedAt: null,
    endedAt: null,
    changedFrom: null,
    changedTo: null,
    usage: {},
    fields: fields.length > 0 ? fields : blankFields([item.plan]),
    service: null,
  };
}

/** Periods count from the payment. After a plan change they count from when it was priced, as its credit does. */
export function activate(subscription: Subscription, { at: now, shop }: Moment): Subscription {
  const { terms, id, firstOrder, changedFrom } = subscription;
  const at = changedFrom ? subscription.at : now;
  const position = startingPosition(terms, at, shop.timeZone);
  const renewsAt = periodStart(position.anchor, terms, position.nextPeriod);
  return {
    ...moveSubscription(subscription, terms.trial ? 'trialing' : 'active', at),
    ...position,
    startedAt: at,
    renewsAt,
    billedTo: renewsAt,
    billCount: position.billsRaised,
    lastPaid: terms.trial ? null : { orderId: firstOrder.id, itemId: id, period: { from: at, to: renewsAt } },
    service: terms.isProvisioned ? { status: 'paid', reference: '' } : null,
  };
}

export function cancelNow(subscription: Subscription, cancelReason: string, at: Instant): Subscription {
  return { ...moveSubscription(subscription, 'cancelled', at), cancelReason };
}

/** Changes a provisioned service's status to `to`, if it is currently `from`. */
export function withService(
  subscription: Subscription,
  from: ServiceStatus,
  to: ServiceStatus,
): Subscription {
  const { service } = subscription;
  return service?.status === from ? { ...subscription, service: { ...service, status: to } } : subscription;
}

/** Paid time stops running during a pause, so the service is suspended too. */
export function pause(subscription: Subscription, at: Instant): Subscription {
  return withService(
    { ...moveSubscription(subscription, 'paused', at), pausedAt: at },
    'installed',
    'suspended',
  );
}

/** Restarts the paid time left at the pause. Later periods count from its end. A same-day pause changes no dates. */
export function resume(subscription: Subscription, at: Instant): Subscription {
  const { pausedAt, anchor, lastPaid, billsRaised, status } = subscription;
  if (status !== 'paused') throw new Refusal('subscriptionMove', { subscription: status });
  const running = moveSubscription(subscription, billsRaised === 0 ? 'trialing' : 'active', at);
  const resumed = withService({ ...running, pausedAt: null }, 'suspended', 'installed');
  const { timeZone } = found(anchor);
  if (shopDay(at, timeZone) <= shopDay(found(pausedAt), timeZone)) return resumed;

  const later = (instant: Instant | null): Instant =>
    new Date(
      Date.parse(found(instant)) + Math.max(0, Date.parse(at) - Date.parse(found(pausedAt))),
    ).toISOString();
  const renewsAt = later(subscription.renewsAt);
  return {
    ...resumed,
    anchor: { ...found(anchor), at: renewsAt, trial: null },
    nextPeriod: 0,
    renewsAt,
    billedTo: renewsAt,
    lastPaid: lastPaid && {
      ...lastPaid,
      period: { from: later(lastPaid.period.from), to: later(lastPaid.period.to) },
    },
  };
}
