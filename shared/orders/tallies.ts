import type { IssuedDocument } from '../documents/document';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { balanceOf } from './balance';
import { type Order, isFailedDelivery } from './order';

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
    `till:${order.number.split('-').at(-2)}`,
    ...order.paymentMethods.map((method) => `method:${method}`),
    ...order.productTypes.map((type) => `type:${type}`),
  ];
}

export function orderTallies(order: Order): Tally[] {
  const { mode, customer } = order;
  // A coupon on an order that came to nothing can be used again.
  const coupon = order.status === 'cancelled' || order.status === 'failed' ? null : order.coupon;
  const tallies: Tally[] = [
    { id: tallyIds.orders(mode), counts: Object.fromEntries(facetsOf(order).map((facet) => [facet, 1])) },
  ];
  if (coupon)
    tallies.push({
      id: tallyIds.coupon(mode, coupon.id),
      counts: { uses: 1, ...(customer && coupon.limitPerCustomer !== null && { [customer.id]: 1 }) },
    });
  if (customer) {
    tallies.push({
      id: tallyIds.customer(mode, customer.id),
      counts: {
        orders: 1,
        spent: order.totals.total - order.credited,
        balance: balanceOf(order),
        delivered: Number(order.delivery !== null && order.completedAt !== null),
        returned: Number(isFailedDelivery(order)),
        ...(coupon && { [`coupon:${coupon.id}`]: 1 }),
      },
    });
  }
  return tallies;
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
