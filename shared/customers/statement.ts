import type { DocumentKind } from '../documents/document';
import { type Minor, sumBy } from '../money/money';
import type { OrderFile } from '../orders/order';
import type { PaymentMethod } from '../payments/tender';
import { type Day, type Instant, shopDay } from '../time/days';

interface Entry {
  at: Instant;
  kind: DocumentKind | 'charge' | 'refund';
  /** The document's number, for a document; the method, for money. */
  number: string | null;
  method: PaymentMethod | null;
  orderNumber: string;
  /** Positive when the customer comes to owe more. */
  amount: Minor;
}

export interface Statement {
  opening: Minor;
  entries: (Entry & { balance: Minor })[];
  closing: Minor;
  /** Open orders with no invoice yet. With these, today's closing balance is the customer's balance. */
  uninvoiced: Minor;
}

export type AccountFile = Pick<OrderFile, 'order' | 'documents' | 'transactions'>;

function entriesOf({ order, documents, transactions }: AccountFile): Entry[] {
  const orderNumber = order.number;
  return [
    ...documents.map(({ at, kind, number, totals }) => ({
      at,
      kind,
      number,
      method: null,
      orderNumber,
      amount: kind === 'invoice' ? totals.total : 0 - totals.total,
    })),
    ...transactions
      .filter(({ status }) => status === 'succeeded' || status === 'refunded')
      .map(({ at, type, method, total }) => ({
        at,
        kind: type,
        number: null,
        method,
        orderNumber,
        amount: type === 'refund' ? total : 0 - total,
      })),
  ];
}

/** A customer's documents and payments over a range of shop days, with a running balance. */
export function statementOf(
  files: readonly AccountFile[],
  range: { from: Day | null; to: Day },
  timeZone: string,
): Statement {
  const dated = files
    .flatMap(entriesOf)
    .toSorted((a, b) => a.at.localeCompare(b.at))
    .map((entry) => ({ entry, day: shopDay(entry.at, timeZone) }))
    .filter(({ day }) => day <= range.to);
  const isEarlier = ({ day }: { day: Day }): boolean => range.from !== null && day < range.from;
  const opening = sumBy(dated.filter(isEarlier), ({ entry }) => entry.amount);
  let balance = opening;
  const entries = dated
    .filter((row) => !isEarlier(row))
    .map(({ entry }) => ({ ...entry, balance: (balance += entry.amount) }));
  const uninvoiced = sumBy(files, ({ order }) =>
    order.invoice || order.day > range.to ? 0 : order.totals.total - order.credited,
  );
  return { opening, entries, closing: balance, uninvoiced };
}
