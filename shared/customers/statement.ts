import { type DueInvoice, awaitsOrder } from '../billing/dueInvoice';
import type { DocumentKind } from '../documents/document';
import { type Minor, sumBy } from '../money/money';
import { isUnbilled } from '../orders/balance';
import type { OrderFile } from '../orders/order';
import type { PaymentMethod } from '../payments/tender';
import { type Day, type Instant, shopDay } from '../time/days';
import { type CustomerEntry } from './account';

interface Entry {
  at: Instant;
  kind: DocumentKind | 'charge' | 'refund' | 'openingDebt' | 'writeOff' | 'correction';
  /** The document's number, for a document; the method, for money. */
  number: string | null;
  method: PaymentMethod | null;
  /** The order's number, or the slip's number for a debt collection. */
  orderNumber: string;
  /** Positive when it increases the customer's debt. */
  amount: Minor;
}

export interface Statement {
  opening: Minor;
  entries: (Entry & { balance: Minor })[];
  closing: Minor;
  /** Due invoices that have no invoice yet, and so no entry. */
  billed: Minor;
  /** Payments among the entries that are for orders not yet billed. */
  deposits: Minor;
  /**
   * The entries' balance together with `billed` and `deposits`. For a range that ends today, it is the customer's
   * debt.
   */
  owed: Minor;
  /** What is left to pay on orders not yet billed. It does not count as debt. */
  uninvoiced: Minor;
  storeCredit: Minor;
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
      .map(({ at, type, method, total, meta }) => ({
        at,
        kind: meta.reverses ? ('correction' as const) : type,
        number: null,
        method,
        orderNumber: meta.slip ?? orderNumber,
        amount: type === 'refund' ? total : 0 - total,
      })),
  ];
}

function ownEntryOf({ at, kind, debt, order, slip }: CustomerEntry): Entry {
  const what =
    kind === 'openingDebt' || kind === 'writeOff' ? kind : slip?.reverses ? 'correction' : 'charge';
  const orderNumber = order?.number ?? slip?.number ?? '';
  return { at, kind: what, number: null, method: slip?.method ?? null, orderNumber, amount: debt };
}

/** The parts of one collection make one line. */
function joinParts(entries: readonly Entry[]): Entry[] {
  const joined = new Map<string | Entry, Entry>();
  for (const entry of entries) {
    const key = entry.kind === 'charge' ? [entry.at, entry.method, entry.orderNumber].join() : entry;
    joined.set(key, { ...entry, amount: entry.amount + (joined.get(key)?.amount ?? 0) });
  }
  return [...joined.values()];
}

/** A customer's documents and payments over a range of shop days, with a running balance. */
export function statementOf(
  files: readonly AccountFile[],
  range: { from: Day | null; to: Day },
  timeZone: string,
  dues: readonly DueInvoice[] = [],
  own: readonly CustomerEntry[] = [],
): Statement {
  const dated = joinParts([
    ...own.filter(({ debt }) => debt !== 0).map(ownEntryOf),
    ...files.flatMap(entriesOf),
  ])
    .toSorted((a, b) => a.at.localeCompare(b.at))
    .map((entry) => ({ entry, day: shopDay(entry.at, timeZone) }))
    .filter(({ day }) => day <= range.to);
  const isEarlier = ({ day }: { day: Day }): boolean => range.from !== null && day < range.from;
  const opening = sumBy(dated.filter(isEarlier), ({ entry }) => entry.amount);
  let balance = opening;
  const entries = dated
    .filter((row) => !isEarlier(row))
    .map(({ entry }) => ({ ...entry, balance: (balance += entry.amount) }));
  const isInRange = ({ at }: { at: Instant }): boolean => shopDay(at, timeZone) <= range.to;
  const open = files.filter(({ order }) => !order.invoice && order.day <= range.to);
  const unbilled = open.filter(({ order }) => isUnbilled(order));
  const charged = ({ order }: AccountFile): Minor => order.totals.total - order.credited;
  const billed =
    sumBy(open, (file) => (file.order.dueNumber ? charged(file) : 0)) +
    sumBy(dues.filter(awaitsOrder).filter(isInRange), ({ quote }) => quote.totals.total);
  const deposits = sumBy(unbilled.flatMap(entriesOf).filter(isInRange), ({ amount }) => 0 - amount);
  return {
    opening,
    entries,
    closing: balance,
    billed,
    deposits,
    owed: balance + billed + deposits,
    uninvoiced: sumBy(unbilled, charged) - deposits,
    storeCredit: sumBy(own.filter(isInRange), ({ credit }) => credit),
  };
}
