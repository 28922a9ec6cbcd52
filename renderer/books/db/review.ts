import { hasOffer } from '@shared/billing/plan';
import type { Subscription } from '@shared/billing/subscription';
import type { Order, OrderFile, Sold } from '@shared/orders/order';
import { couponUsedBy } from '@shared/orders/tallies';
import type { StockMovement } from '@shared/stock/stock';
import type { TaxClass } from '@shared/tax/taxClass';
import type { Instant } from '@shared/time/days';
import type { Finding } from '@shared/verify/checks';
import { reviewOrder, reviewSubscription } from '@shared/verify/review';
import { lists } from './indexes';
import type { Database } from './schema';

/** Gathers, during Verify's pass over the books, what a person should look at. */
export class Review {
  readonly findings: Finding[] = [];
  private readonly uses = new Map<string, number>();
  /** For each order not handed over at once, when its goods left the shelf or were released. Null while they still wait. */
  private readonly waitedUntil = new Map<string, Instant | null>();
  /** For each variant, when its unshipped sales stopped waiting, and whether its latest count treated those goods as unsold. */
  private readonly variants = new Map<string, { waiting: (Instant | null)[]; isMiscounted: boolean }>();

  private constructor(
    private readonly db: Database,
    private readonly terms: { cashiers: Set<string>; taxClasses: TaxClass[] },
  ) {}

  static async start(db: Database): Promise<Review> {
    const [staff, taxClasses] = await Promise.all([db.staff.toArray(), db.taxClasses.toArray()]);
    const cashiers = new Set(staff.filter(({ role }) => role === 'cashier').map(({ id }) => id));
    return new Review(db, { cashiers, taxClasses });
  }

  order(file: Omit<OrderFile, 'history'>): void {
    const { order } = file;
    this.findings.push(...reviewOrder(file, this.terms));
    this.noteCoupon(order);
    if (order.shippedAt !== order.createdAt)
      this.waitedUntil.set(order.id, order.shippedAt ?? (order.stock === 'none' ? order.updatedAt : null));
  }

  /** Takes movements in the order of their ids, after all orders. */
  movement({ variantId, kind, order, counted, at }: StockMovement): void {
    const shelf = this.variants.get(variantId) ?? { waiting: [], isMiscounted: false };
    const until = order && kind === 'sale' ? this.waitedUntil.get(order.id) : undefined;
    if (until !== undefined) shelf.waiting.push(until);
    if (kind === 'count')
      shelf.isMiscounted = counted === null && shelf.waiting.some((left) => left === null || left > at);
    this.variants.set(variantId, shelf);
  }

  isMiscounted(variantId: string): boolean {
    return this.variants.get(variantId)?.isMiscounted ?? false;
  }

  async subscription(subscription: Subscription): Promise<void> {
    const { db } = this;
    const { id, lastPaid, credits, customer, goods, terms, startedAt, mode, firstOrder } = subscription;
    const dues = await db.dueInvoices.where('index').startsWith(lists.ofSubject(id)).toArray();
    const cancelled = dues.filter(({ status, orderNumber }) => status === 'cancelled' && orderNumber);
    const calledOff = await db.orders.bulkGet(cancelled.map((due) => due.id));
    this.findings.push(
      ...reviewSubscription({
        subscription,
        dues,
        paidBy: lastPaid && (await this.sold(lastPaid.orderId)),
        earlier:
          subscription.changedFrom !== null || credits.length > 0
            ? await this.ordersOfPlans(subscription)
            : [],
        calledOff: calledOff.filter((order) => order !== undefined),
      }),
    );
    if (!customer || !startedAt || !hasOffer(terms)) return;
    const offer = `${mode}|${customer.id}|${goods.productId}`;
    // Two lines of one plan in one order are one use.
    if (this.count(`${offer}|${firstOrder.id}`) === 1 && this.count(offer) > 1)
      this.findings.push({ kind: 'offerRepeated', name: firstOrder.number });
  }

  private count(key: string): number {
    const count = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, count);
    return count;
  }

  /** Checks each use against the limits that the coupon had at the time. */
  private noteCoupon(order: Order): void {
    const coupon = couponUsedBy(order);
    if (!coupon) return;
    const key = `${order.mode}|${coupon.id}`;
    const [inAll, byCustomer] = [this.count(key), this.count(`${key}|${order.customer?.id ?? order.id}`)];
    if (inAll > (coupon.usageLimit ?? Infinity) || byCustomer > (coupon.limitPerCustomer ?? Infinity))
      this.findings.push({ kind: 'couponOverused', name: order.number });
  }

  private async sold(orderId: string): Promise<Sold | null> {
    const [order, items] = await Promise.all([
      this.db.orders.get(orderId),
      this.db.items.where({ orderId }).toArray(),
    ]);
    return order ? { order, items } : null;
  }

  /** Every order of a subscription and of the plans that it changed from. */
  private async ordersOfPlans({ id, firstOrder, changedFrom }: Subscription): Promise<Sold[]> {
    const renewals = await this.db.dueInvoices.where('index').startsWith(lists.ofSubject(id)).primaryKeys();
    const own = await Promise.all([firstOrder.id, ...renewals].map((orderId) => this.sold(orderId)));
    const earlier = changedFrom ? await this.db.subscriptions.get(changedFrom) : undefined;
    return [...own.filter((sold) => sold !== null), ...(earlier ? await this.ordersOfPlans(earlier) : [])];
  }
}
