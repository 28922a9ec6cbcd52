import type { Buyer } from '../customers/customer';
import type { Item, OrderFile } from '../orders/order';
import { Refusal, found } from '../refusal';
import type { Channel } from '../selling/basket';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Instant } from '../time/days';
import { type Billing, type Position, billingOf, startingPosition } from './bills';
import { type Anchor, periodStart } from './calendar';
import { type CustomField, type Period, blankFields } from './plan';

export const SUBSCRIPTION_STATUSES = [
  'cart',
  'trialing',
  'active',
  'awaiting_renewal',
  'paused',
  'cancelled',
  'expired',
] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

export const SUBSCRIPTION_MOVES: Readonly<Record<SubscriptionStatus, readonly SubscriptionStatus[]>> = {
  cart: ['trialing', 'active', 'cancelled'],
  trialing: ['awaiting_renewal', 'paused', 'cancelled'],
  active: ['awaiting_renewal', 'paused', 'cancelled', 'expired'],
  awaiting_renewal: ['active', 'cancelled', 'expired'],
  paused: ['trialing', 'active', 'cancelled'],
  cancelled: [],
  expired: [],
};

export const SERVICE_STATUSES = ['paid', 'installed', 'suspended', 'expired'] as const;
export type ServiceStatus = (typeof SERVICE_STATUSES)[number];

export interface OrderLink {
  id: string;
  number: string;
}

/** Its id is that of the order line that sold it. */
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
  /** The end of the last period that is paid for, and how many bills are. */
  billedTo: Instant | null;
  billCount: number;
  /** The line that paid for the latest period. */
  lastPaid: { orderId: string; itemId: string; period: Period } | null;
  /** Charge the customer's saved card, or claim a free bill, without being asked. */
  autoRenew: boolean;
  endsAtRenewal: boolean;
  cancelReason: string;
  pausedAt: Instant | null;
  endedAt: Instant | null;
  /** Subscriptions, by id. While the next one is unpaid, this one goes on but raises no bill. */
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
  { order }: OrderFile,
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
    ...billingOf(goods, order, order),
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

/** Its periods are counted from the moment of payment. */
export function activate(subscription: Subscription, { at, shop }: Moment): Subscription {
  const { terms, id, firstOrder } = subscription;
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

export function pause(subscription: Subscription, at: Instant): Subscription {
  return { ...moveSubscription(subscription, 'paused', at), pausedAt: at };
}

/** The time that was left when it paused starts to run again, and later periods count from its end. */
export function resume(subscription: Subscription, at: Instant): Subscription {
  const { pausedAt, anchor, lastPaid, billsRaised, status } = subscription;
  if (status !== 'paused') throw new Refusal('subscriptionMove', { subscription: status });
  const later = (instant: Instant | null): Instant =>
    new Date(
      Date.parse(found(instant)) + Math.max(0, Date.parse(at) - Date.parse(found(pausedAt))),
    ).toISOString();
  const renewsAt = later(subscription.renewsAt);
  return {
    ...moveSubscription(subscription, billsRaised === 0 ? 'trialing' : 'active', at),
    anchor: { ...found(anchor), at: renewsAt, trial: null },
    nextPeriod: 0,
    renewsAt,
    billedTo: renewsAt,
    pausedAt: null,
    lastPaid: lastPaid && {
      ...lastPaid,
      period: { from: later(lastPaid.period.from), to: later(lastPaid.period.to) },
    },
  };
}
