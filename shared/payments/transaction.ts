import type { Minor } from '../money/money';
import type { GatewayName } from '../online/connection';
import type { Order, OrderFile } from '../orders/order';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import { type Day, shopDay } from '../time/days';
import type { PaymentMethod } from './tender';

/** One movement of money. It is never changed: a later transaction `resolves` a pending one. */
export interface Transaction extends Fact {
  orderId: string;
  orderType: Order['type'];
  type: 'charge' | 'refund';
  subscriptionId: string | null;
  customerId?: string;
  day: Day;
  /** Who handled the money. */
  provider: 'manual' | 'sepay' | 'statement' | GatewayName;
  method: PaymentMethod;
  mode: Mode;
  status: 'succeeded' | 'pending' | 'cancelled' | 'failed' | 'refunded';
  cardBrand: string;
  cardLast4: string;
  /** The bank's, terminal's or gateway's own reference. */
  vendorChargeId: string;
  currency: string;
  /** Negative on a refund that came back, on a correction, and on cash on delivery that turns out not to have been collected. */
  total: Minor;
  rate: string;
  meta: {
    change?: Minor;
    resolves?: string;
    chargeId?: string;
    refundId?: string;
    vendorPaymentId?: string;
    /** The number of the receipt slip, for a part of a debt collection. */
    slip?: string;
    /** The payment that this takes back, because it was entered wrongly. */
    reverses?: string;
    /** When correcting cash after its drawer was counted: the account that absorbed the error at that count. */
    cashAccount?: 'cashDifference' | 'owner';
  };
}

export type TransactionDetails = Pick<
  Transaction,
  'type' | 'method' | 'status' | 'total' | 'cardBrand' | 'cardLast4' | 'vendorChargeId' | 'meta'
> &
  Partial<Pick<Transaction, 'provider'>>;

export function addTransaction(file: OrderFile, details: TransactionDetails, moment: Moment): OrderFile {
  const { id: orderId, type: orderType, mode, currency, rate } = file.order;
  const transaction: Transaction = {
    ...details,
    ...newFact(moment),
    orderId,
    orderType,
    subscriptionId: file.order.subscriptionId ?? null,
    customerId: file.order.customer?.id,
    day: shopDay(moment.at, moment.shop.timeZone),
    provider: details.provider ?? 'manual',
    mode,
    currency,
    rate,
  };
  return { ...file, transactions: [...file.transactions, transaction] };
}

/** What a transaction brought in. It is below zero for a refund, and zero until money has moved. */
export function moneyIn({ status, total }: Transaction): Minor {
  return status === 'succeeded' ? total : status === 'refunded' ? -total : 0;
}

export function succeededCharges(transactions: readonly Transaction[]): Transaction[] {
  return transactions.filter(({ status }) => status === 'succeeded');
}

/** The payments that arrived, without those that were corrected and their reversals. */
export function standingCharges(transactions: readonly Transaction[]): Transaction[] {
  const reversed = new Set(transactions.map(({ meta }) => meta.reverses));
  return succeededCharges(transactions).filter(({ id, meta }) => !meta.reverses && !reversed.has(id));
}

/** Payments whose outcome is still unknown. */
export function openCharges(transactions: readonly Transaction[]): Transaction[] {
  const resolved = new Set(transactions.map(({ meta }) => meta.resolves));
  return transactions.filter(({ id, status }) => status === 'pending' && !resolved.has(id));
}
