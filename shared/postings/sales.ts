import type { CarrierCharge } from '../cod/cod';
import type { CustomerEntry } from '../customers/account';
import { type IssuedDocument, costOfLine } from '../documents/document';
import type { PastOrder } from '../importing/pastOrder';
import { tradeFigures } from '../importing/trade';
import { sumBy } from '../money/money';
import type { Order } from '../orders/order';
import { type Transaction, moneyIn } from '../payments/transaction';
import type { Shipment } from '../shipping/shipment';
import { type Account, BANK_ACCOUNT, accountFor } from './accounts';
import { type Posting, post } from './posting';

export function documentPostings(document: IssuedDocument): Posting[] {
  const { total, tax } = document.totals;
  const cost = sumBy(document.lines, (line) => costOfLine(line, document));
  return document.kind === 'invoice'
    ? post(
        document,
        ['sales', 'customers', total - tax],
        ['tax', 'customers', tax],
        ['stock', 'costOfGoods', cost],
      )
    : post(
        document,
        ['customers', 'returns', total - tax],
        ['customers', 'tax', tax],
        ['costOfGoods', 'stock', cost],
      );
}

/** The cost of goods sold is reversed on the day that they are restocked. */
export function orderPostings({ mode, restocks }: Order): Posting[] {
  return restocks.flatMap(({ day, till, cost }) =>
    post({ mode, day, till, at: `${day}T12:00:00.000Z` }, ['costOfGoods', 'stock', cost]),
  );
}

export function transactionPostings(transaction: Transaction): Posting[] {
  const { method, provider, till, meta } = transaction;
  const account = meta.cashAccount ?? (provider === 'stripe' ? 'fund:stripe' : accountFor(method, till));
  return post(transaction, ['customers', account, moneyIn(transaction)]);
}

export function shipmentPostings({ mode, cod }: Shipment): Posting[] {
  return cod.entries.flatMap(({ account, paid, fee, compensation, ...dated }) =>
    post(
      { mode, ...dated },
      ['carriers', account, paid],
      ['carriers', 'carrierFees', fee],
      ['compensation', 'carriers', compensation],
    ),
  );
}

export function carrierChargePostings(charge: CarrierCharge): Posting[] {
  return post(charge, [BANK_ACCOUNT, 'carrierFees', charge.fee]);
}

/**
 * Imported history has no cost and no payments, and its tax was settled in the earlier system. For trade on a
 * marketplace, the platform holds the money less its fees.
 */
export function pastOrderPostings(order: PastOrder): Posting[] {
  const { mode, day, total, tax, refunded, isVoid, marketplace } = order;
  if (isVoid) return [];
  const dated = { mode, day, till: '', at: `${day}T12:00:00.000Z` };
  if (!marketplace?.trade)
    return post(
      dated,
      total < 0 ? ['imported', 'returns', tax - total] : ['sales', 'imported', total - tax],
      ['imported', 'returns', total < 0 ? 0 : refunded],
    );
  const platform = `fund:${marketplace.channel}` as const;
  const { refundedTax, cost } = tradeFigures(order);
  return post(
    dated,
    ['sales', platform, total - tax],
    ['tax', platform, tax - refundedTax],
    [platform, 'returns', refunded - refundedTax],
    [platform, 'platformFees', marketplace.fees],
    ['stock', 'costOfGoods', cost],
  );
}

const OTHER_SIDES: Partial<Record<CustomerEntry['kind'], Account>> = {
  openingDebt: 'opening',
  writeOff: 'badDebts',
  pointsSpent: 'points',
};

/** Store credit that pays for an order, or comes back from one, is posted by the order's transaction. */
export function customerEntryPostings(entry: CustomerEntry): Posting[] {
  const { kind, debt, credit, account } = entry;
  const other = account ?? OTHER_SIDES[kind];
  return other ? post(entry, [other, 'customers', debt], ['storeCredit', other, credit]) : [];
}
