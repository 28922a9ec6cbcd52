import type { Series } from '../documents/series';
import { dec, round, sumBy, toMinor } from '../money/money';
import type { OrderFile } from '../orders/order';
import { succeededCharges } from '../payments/transaction';
import { discountTotal, gross, quoted, totalUp } from '../pricing/price';
import { doorMoneyHeld } from '../shipping/shipment';

/** Findings for staff to review: the books are consistent, but money or goods may have been lost. */
export const REVIEW_KINDS = [
  'refundedPeriod',
  'refundedSeats',
  'refundedCredit',
  'paidPeriodLost',
  'periodNotBilled',
  'offerRepeated',
  'couponOverused',
  'notApproved',
  'codNotBooked',
  'emptyParcel',
  'oldTaxRate',
  'countWithUnpacked',
  'invoiceRepeated',
  'returnedTooMuch',
] as const;

export type FindingKind =
  | 'chain'
  | 'row'
  | 'series'
  | 'totals'
  | 'balance'
  | 'documents'
  | 'carrier'
  | 'exchanges'
  | 'stock'
  | 'cost'
  | 'stockDocument'
  | 'postings'
  | 'sums'
  | (typeof REVIEW_KINDS)[number];

/** Something in the books that does not agree with what it is derived from. */
export interface Finding {
  kind: FindingKind;
  /** Such as an order's number, a product's name or a journal entry's position. */
  name: string;
  till?: string;
}

export function isForReview({ kind }: Finding): boolean {
  return REVIEW_KINDS.some((other) => other === kind);
}

export function findingKey({ kind, name }: Finding): string {
  return `${kind}|${name}`;
}

export function isSameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  // Maps and Sets have no keys to compare, so compare them by identity.
  if (a instanceof Map || a instanceof Set) return a === b;
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].every((key) =>
    isSameValue(Reflect.get(a, key), Reflect.get(b, key)),
  );
}

/** Works an order's totals and balance out again from its lines, payments and documents. */
export function checkOrder({
  order,
  items,
  transactions,
  refunds,
  documents,
  shipments,
}: Omit<OrderFile, 'history'>): Finding[] {
  const { totals, currency, pricesIncludeTax } = order;
  const lines = items.map(({ amounts, taxRate }) => ({ ...amounts, rate: taxRate }));
  const linesHold = items.every(
    ({ amounts, unitPrice, quantity, surcharge }) =>
      amounts.subtotal === toMinor(dec(unitPrice).times(quantity), currency) + surcharge &&
      amounts.subtotal - discountTotal(amounts) === quoted(amounts, pricesIncludeTax) &&
      amounts.total === gross(amounts),
  );
  const taxesHold = totals.taxes.every((part) => {
    const rate = dec(part.rate ?? 0);
    return (
      part.tax ===
      round(rate.times(quoted(part, pricesIncludeTax)).div(pricesIncludeTax ? rate.plus(100) : 100))
    );
  });
  const balance = {
    paid: sumBy(succeededCharges(transactions), ({ total }) => total),
    refunded: sumBy(transactions, ({ type, total }) => (type === 'refund' ? total : 0)),
    refundPending: sumBy(refunds, ({ status, amount }) =>
      status === 'pending' || status === 'processing' ? amount : 0,
    ),
    credited:
      sumBy(items, ({ credited }) => gross(credited)) +
      gross(order.creditedShipping) +
      order.creditedRounding,
  };
  const documented = sumBy(documents, ({ kind, totals: { total } }) => (kind === 'invoice' ? total : -total));

  const holds: [FindingKind, boolean][] = [
    [
      'totals',
      linesHold &&
        taxesHold &&
        isSameValue(
          totals,
          totalUp(lines, { ...totals.shipping, rate: order.delivery?.taxRate ?? null }, totals.rounding),
        ),
    ],
    [
      'balance',
      Object.entries(balance).every(([name, amount]) => order[name as keyof typeof balance] === amount),
    ],
    [
      'documents',
      documented === (order.invoice ? totals.total - order.credited : 0) &&
        documents.length === order.documentNumbers.length,
    ],
    [
      'carrier',
      shipments.every((shipment) => doorMoneyHeld(shipment) >= 0 && shipment.cod.compensationDue >= 0) &&
        (order.shippedAt === null ||
          sumBy(shipments, ({ cod }) => cod.collected) ===
            sumBy(succeededCharges(transactions), ({ method, total }) => (method === 'cod' ? total : 0))),
    ],
  ];
  return holds.filter(([, isRight]) => !isRight).map(([kind]) => ({ kind, name: order.number }));
}

/** The missing and duplicated numbers in a series, given all the numbers in use. */
export function wrongNumbers({ last, after = 0 }: Series, taken: readonly number[]): number[] {
  const times = new Map<number, number>();
  for (const sequence of taken) times.set(sequence, (times.get(sequence) ?? 0) + 1);
  const expected = Array.from({ length: last - after }, (_, index) => after + index + 1);
  return [
    ...expected.filter((sequence) => times.get(sequence) !== 1),
    ...[...times.keys()].filter((sequence) => sequence <= after || sequence > last),
  ];
}
