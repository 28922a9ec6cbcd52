import type { IssuedDocument } from '../documents/document';
import type { PastOrder } from '../importing/pastOrder';
import type { Marketplace } from '../importing/sources';
import { type Minor, sumBy } from '../money/money';
import type { Day } from '../time/days';
import type { Activity } from './rules';
import { type TaxedAs, type Taxpayer, activityOf } from './taxpayer';

/** Sales or returns of one day that are taxed alike. Returns are negative. */
export interface Revenue {
  day: Day;
  activity: Activity;
  hasCut: boolean;
  /** A marketplace withholds the tax on its sales. */
  marketplace: Marketplace | null;
  amount: Minor;
  /** The numbers of its documents. */
  numbers: string[];
}

/** Looks up a line that was sold with no category. */
export type Classify = (line: { sku: string; name: string }) => TaxedAs;

interface Sold {
  day: Day;
  number: string;
  total: Minor;
  marketplace: Marketplace | null;
  lines: (TaxedAs & { amount: Minor })[];
}

/** Shipping and rounding go with the largest line. */
function revenueOf(taxpayer: Taxpayer, { day, number, total, marketplace, lines }: Sold): Revenue[] {
  const [main, ...others] = lines.toSorted((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  return [{ ...main, amount: total - sumBy(others, ({ amount }) => amount) }, ...others]
    .filter(({ amount }) => amount !== 0)
    .map((line) => ({
      day,
      activity: activityOf(taxpayer, line),
      hasCut: !taxpayer.withoutCut.includes(line.category ?? ''),
      marketplace,
      amount: line.amount,
      numbers: [number],
    }));
}

export function documentRevenue(taxpayer: Taxpayer, document: IssuedDocument, classify: Classify): Revenue[] {
  const sign = document.kind === 'invoice' ? 1 : -1;
  return revenueOf(taxpayer, {
    ...document,
    total: sign * document.totals.total,
    marketplace: null,
    lines: document.lines.map((line) => ({
      category: line.category ?? classify(line).category,
      productType: line.productType,
      amount: sign * line.amounts.total,
    })),
  });
}

export function pastOrderRevenue(taxpayer: Taxpayer, order: PastOrder, classify: Classify): Revenue[] {
  const part = (total: Minor, amountOf: (line: PastOrder['lines'][number]) => Minor): Revenue[] =>
    revenueOf(taxpayer, {
      ...order,
      total,
      marketplace: order.marketplace?.channel ?? null,
      lines: order.lines.map((line) => ({ ...classify(line.goods ?? line), amount: amountOf(line) })),
    });
  return order.isVoid
    ? []
    : [
        ...part(order.total, ({ amount }) => amount ?? 0),
        ...part(-order.refunded, ({ refunded = 0 }) => -refunded),
      ];
}

/** Adds up the parts that have the same key, and keeps sales apart from returns. */
export function gathered(parts: readonly Revenue[], keyOf: (part: Revenue) => unknown[]): Revenue[] {
  const sums = new Map<string, Revenue>();
  for (const part of parts) {
    const key = [...keyOf(part), part.amount < 0].join();
    const sum = sums.get(key) ?? { ...part, amount: 0, numbers: [] };
    sum.amount += part.amount;
    for (const number of part.numbers) if (sum.numbers.at(-1) !== number) sum.numbers.push(number);
    sums.set(key, sum);
  }
  return [...sums.values()].sort(
    (a, b) => a.day.localeCompare(b.day) || Number(a.amount < 0) - Number(b.amount < 0),
  );
}
