import { type Minor, sumBy } from '../money/money';
import { type GatewayName, isGateway } from '../online/connection';
import { recount } from '../orders/balance';
import { record } from '../orders/history';
import { closeIfRefunded } from '../orders/move';
import type { OrderFile } from '../orders/order';
import { requireTakeable } from '../payments/gatewayPayment';
import type { PaymentMethod } from '../payments/tender';
import { addTransaction, standingCharges } from '../payments/transaction';
import { Refusal, found } from '../refusal';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { Instant } from '../time/days';
import type { Payout } from './request';

export const REFUND_STATUSES = ['pending', 'processing', 'completed', 'failed', 'cancelled'] as const;
export type RefundStatus = (typeof REFUND_STATUSES)[number];

export const REFUND_MOVES: Readonly<Record<RefundStatus, readonly RefundStatus[]>> = {
  pending: ['processing', 'completed', 'failed', 'cancelled'],
  processing: ['completed', 'failed'],
  completed: [],
  failed: [],
  cancelled: [],
};

/** A refund against one payment. It becomes a transaction only when it is completed. */
export interface Refund extends Fact {
  orderId: string;
  chargeId: string;
  method: PaymentMethod;
  amount: Minor;
  type: 'full' | 'partial';
  status: RefundStatus;
  reason: string;
  creditNoteNumber: string | null;
  updatedAt: Instant;
  /** Set when a gateway sends the money. Only the gateway's reports can then change the status. */
  provider?: GatewayName;
  vendorRefundId?: string;
}

interface RefundPart {
  chargeId: string;
  provider?: GatewayName;
  method: PaymentMethod;
  amount: Minor;
}

export type Destination = Payout['to'] | 'exchange';

/** Takes an amount from the order's payments, latest first, never more from one than it still holds. */
function refundParts(
  file: Pick<OrderFile, 'transactions' | 'refunds'>,
  amount: Minor,
  to: Destination,
): RefundPart[] {
  const parts: RefundPart[] = [];
  let left = amount;
  for (const charge of standingCharges(file.transactions).toReversed()) {
    const taken = sumBy(file.refunds, ({ chargeId, status, amount: part }) =>
      chargeId === charge.id && status !== 'failed' && status !== 'cancelled' ? part : 0,
    );
    const part = Math.min(left, charge.total - taken);
    if (part <= 0) continue;
    const original: PaymentMethod = ['card', 'bank_transfer', 'momo', 'store_credit'].includes(charge.method)
      ? charge.method
      : 'cash';
    const route =
      to !== 'original'
        ? { method: to }
        : isGateway(charge.provider)
          ? { method: charge.method, provider: charge.provider }
          : { method: original };
    parts.push({ chargeId: charge.id, amount: part, ...route });
    left -= part;
  }
  if (left > 0) throw new Refusal('refundTooLarge', { amount: amount - left });
  return parts;
}

export function isPaidOnTheSpot(method: PaymentMethod): boolean {
  return method === 'cash' || method === 'exchange' || method === 'store_credit';
}

export function bookRefund(file: OrderFile, refund: Refund, moment: Moment): OrderFile {
  const { id, chargeId, method, amount, status, reason } = refund;
  const isKnown = file.refunds.some((other) => other.id === id);
  const refunds = isKnown
    ? file.refunds.map((other) => (other.id === id ? refund : other))
    : [...file.refunds, refund];
  const noted = record(
    { ...file, refunds },
    { action: 'refund_processed', refundId: id, method, amount, status, reason },
    moment,
  );
  if (status !== 'completed') return noted;
  const card = method === 'card' ? file.transactions.find((charge) => charge.id === chargeId) : undefined;
  return addTransaction(
    noted,
    {
      type: 'refund',
      method,
      status: 'refunded',
      total: amount,
      cardBrand: card?.cardBrand ?? '',
      cardLast4: card?.cardLast4 ?? '',
      provider: refund.provider,
      vendorChargeId: refund.vendorRefundId ?? '',
      meta: { chargeId, refundId: id },
    },
    moment,
  );
}

interface Outgoing extends Pick<Refund, 'amount' | 'reason' | 'creditNoteNumber'> {
  to: Destination;
  sent: boolean;
}

export function payOut(
  file: OrderFile,
  { amount, to, sent, reason, creditNoteNumber }: Outgoing,
  moment: Moment,
): OrderFile {
  const type = amount === file.order.paid ? 'full' : 'partial';
  return refundParts(file, amount, to).reduce((next, part) => {
    if (part.provider) requireTakeable(part.provider, part.amount, file.order.currency);
    const status = (sent && !part.provider) || isPaidOnTheSpot(part.method) ? 'completed' : 'pending';
    const particulars = {
      orderId: file.order.id,
      type,
      status,
      reason,
      creditNoteNumber,
      updatedAt: moment.at,
    } as const;
    return bookRefund(next, { ...newFact(moment), ...part, ...particulars }, moment);
  }, file);
}

/** If a refund fails or is cancelled, its credit note stays valid and the customer is still owed the money. */
export function moveRefund(
  file: OrderFile,
  refundId: string,
  status: RefundStatus,
  moment: Moment,
): OrderFile {
  const refund = found(file.refunds.find(({ id }) => id === refundId));
  if (!REFUND_MOVES[refund.status].includes(status)) throw new Refusal('alreadyResolved');
  const booked = recount(bookRefund(file, { ...refund, status, updatedAt: moment.at }, moment), moment);
  return closeIfRefunded(booked, refund.reason, moment);
}
