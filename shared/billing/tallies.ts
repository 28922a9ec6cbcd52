import { type Minor, dec, round } from '../money/money';
import { type Tally, couponTallies, tallyIds } from '../orders/tallies';
import { price } from '../pricing/price';
import { found } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Mode } from '../shop/shop';
import { type Day, type Instant, shopDay } from '../time/days';
import type { Billing } from './bills';
import { type DueInvoice, awaitsOrder } from './dueInvoice';
import { type PlanTerms, hasOffer } from './plan';
import { type Subscription, isOver } from './subscription';

const TIMES_A_YEAR = { day: 365, week: 52, month: 12, year: 1 };

export const billingTallyIds = {
  subscriptions: (mode: Mode): string => `${mode}|subscriptions`,
  day: (mode: Mode, day: Day): string => `${mode}|subscribers|${day}|`,
};

export function planFacet({ goods, terms }: Subscription): string {
  return `plan:${terms.count}|${terms.interval}|${goodsName(goods)}`;
}

/** The facets by which a subscription is counted and filtered. A plan's facet excludes ended subscriptions. */
export function subscriptionFacets(subscription: Subscription): string[] {
  const { status, service } = subscription;
  return [
    'all',
    `status:${status}`,
    ...(isOver(subscription) ? [] : [planFacet(subscription)]),
    ...(service ? ['service', `service:${service.status}`] : []),
  ];
}

/** A month's share of the full price, before tax and shipping. */
export function monthlyRevenue({ goods, terms, currency, pricesIncludeTax }: Billing): Minor {
  const { lines } = price({
    currency,
    pricesIncludeTax,
    lines: [{ unitPrice: terms.price, quantity: goods.quantity, taxRate: goods.taxRate }],
  });
  return round(
    dec(found(lines[0]).net)
      .times(TIMES_A_YEAR[terms.interval])
      .div(12 * terms.count),
  );
}

const OFFER = 'offer:';

function offerCounts(productId: string | null, terms: PlanTerms | undefined): Tally['counts'] {
  return terms && hasOffer(terms) ? { [OFFER + (productId ?? '')]: 1 } : {};
}

/** From a customer's tally, the plans whose opening offer they have used, even on an unpaid order or due invoice. */
export function offersIn(counts: Tally['counts']): string[] {
  return Object.keys(counts).flatMap((name) => (name.startsWith(OFFER) ? [name.slice(OFFER.length)] : []));
}

/** Until it has an order, a due invoice counts as debt and as a use of its coupon and opening offers. */
export function dueTallies(due: DueInvoice): Tally[] {
  const { mode, customerId, quote } = due;
  if (!awaitsOrder(due)) return [];
  const counts = [
    { balance: quote.totals.total },
    ...quote.lines.map(({ productId, plan }) => offerCounts(productId, plan)),
  ];
  return [
    ...couponTallies(mode, quote.coupon, customerId),
    ...(customerId ? counts.map((own) => ({ id: tallyIds.customer(mode, customerId), counts: own })) : []),
  ];
}

/** A change of plan is neither a new subscriber nor a lost one. */
export function subscriptionTallies(subscription: Subscription): Tally[] {
  const { mode, status, anchor, startedAt, endedAt, changedFrom, changedTo, customer, goods, terms } =
    subscription;
  const counts = Object.fromEntries(subscriptionFacets(subscription).map((facet) => [facet, 1]));
  const isEarning = status === 'active' || status === 'awaiting_renewal';
  const on = (at: Instant | null, name: string): Tally[] =>
    at && anchor
      ? [{ id: billingTallyIds.day(mode, shopDay(at, anchor.timeZone)), counts: { [name]: 1 } }]
      : [];
  return [
    {
      id: billingTallyIds.subscriptions(mode),
      counts: { ...counts, monthly: isEarning ? monthlyRevenue(subscription) : 0 },
    },
    ...(customer && (startedAt || status === 'cart')
      ? [{ id: tallyIds.customer(mode, customer.id), counts: offerCounts(goods.productId, terms) }]
      : []),
    ...on(changedFrom ? null : startedAt, 'started'),
    ...on(changedTo ? null : endedAt, 'ended'),
  ];
}
