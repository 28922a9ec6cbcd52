import type { IssuedDocument } from '../documents/document';
import { prefixOfOrder } from '../documents/series';
import type { Minor } from '../money/money';
import type { Coupon } from '../pricing/coupon';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { balanceOf, isUnbilled } from './balance';
import { type Order, isFailedDelivery } from './order';
import { isClosed } from './status';

/** Running counts and sums, kept in step by every command so that no screen has to scan a table. */
export interface Tally {
  id: string;
  counts: Record<string, number>;
}

export const tallyIds = {
  orders: (mode: Mode): string => `${mode}|orders`,
  day: (mode: Mode, day: Day, till: string): string => `${mode}|day|${day}|${till}`,
  customer: (mode: Mode, customerId: string): string => `${mode}|customer|${customerId}`,
  coupon: (mode: Mode, couponId: string): string => `${mode}|coupon|${couponId}`,
};

/** The groups that an order is counted in and can be filtered by. */
export function facetsOf(order: Order): string[] {
  return [
    'all',
    `status:${order.status}`,
    `payment:${order.paymentStatus}`,
    `channel:${order.channel}`,
    `till:${prefixOfOrder(order)}`,
    ...order.paymentMethods.map((method) => `method:${method}`),
    ...order.productTypes.map((type) => `type:${type}`),
  ];
}

/** One use of a coupon, by an order or by a due invoice that has no order yet. */
export function couponTallies(mode: Mode, coupon: Coupon | null, customerId: string | null): Tally[] {
  if (!coupon) return [];
  const byCustomer = customerId !== null && coupon.limitPerCustomer !== null && { [customerId]: 1 };
  return [
    { id: tallyIds.coupon(mode, coupon.id), counts: { uses: 1, ...byCustomer } },
    ...(customerId
      ? [{ id: tallyIds.customer(mode, customerId), counts: { [`coupon:${coupon.id}`]: 1 } }]
      : []),
  ];
}

/** A coupon can be used again if its order was closed without being completed or exchanged. */
export function couponUsedBy({ status, completedAt, isExchanged, coupon }: Order): Coupon | null {
  return isClosed(status) && completedAt === null && !isExchanged ? null : coupon;
}

export function orderTallies(order: Order): Tally[] {
  const { mode, customer } = order;
  const tallies: Tally[] = [
    { id: tallyIds.orders(mode), counts: Object.fromEntries(facetsOf(order).map((facet) => [facet, 1])) },
    ...couponTallies(mode, couponUsedBy(order), customer?.id ?? null),
  ];
  if (customer) {
    tallies.push({
      id: tallyIds.customer(mode, customer.id),
      counts: {
        orders: 1,
        spent: order.totals.total - order.credited,
        balance: balanceOf(order),
        unbilled: isUnbilled(order) ? balanceOf(order) : 0,
        delivered: Number(order.delivery !== null && order.completedAt !== null),
        returned: Number(isFailedDelivery(order)),
      },
    });
  }
  return tallies;
}

/** What a customer owes, from their tally: the one figure that every screen, statement and report shows. */
export function debtOf({ balance = 0, unbilled = 0 }: Tally['counts']): Minor {
  return balance - unbilled;
}

export function documentTally({ kind, mode, day, till, totals }: IssuedDocument): Tally {
  const counts: Tally['counts'] =
    kind === 'invoice'
      ? { invoices: 1, gross: totals.total, tax: totals.tax }
      : { creditNotes: 1, returns: totals.total, tax: -totals.tax };
  return { id: tallyIds.day(mode, day, till), counts };
}

/** Tallies being added and subtracted. Counts that come to zero are left out. */
export class TallySum {
  private readonly rows = new Map<string, Map<string, number>>();

  add(tallies: readonly Tally[], sign: 1 | -1): this {
    for (const { id, counts } of tallies) {
      const row = this.rows.get(id) ?? new Map<string, number>();
      for (const [name, count] of Object.entries(counts)) row.set(name, (row.get(name) ?? 0) + sign * count);
      this.rows.set(id, row);
    }
    return this;
  }

  tallies(): Tally[] {
    return [...this.rows].map(([id, row]) => ({
      id,
      counts: Object.fromEntries([...row].filter(([, count]) => count !== 0)),
    }));
  }
}

export function combineTallies(added: readonly Tally[], subtracted: readonly Tally[] = []): Tally[] {
  return new TallySum().add(added, 1).add(subtracted, -1).tallies();
}
