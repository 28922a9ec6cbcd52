export const ORDER_STATUSES = [
  'pending',
  'awaiting_payment',
  'confirmed',
  'processing',
  'shipping',
  'completed',
  'cancelled',
  'refunded',
  'failed',
] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

export const ORDER_MOVES: Readonly<Record<OrderStatus, readonly OrderStatus[]>> = {
  pending: ['confirmed', 'awaiting_payment', 'cancelled'],
  awaiting_payment: ['confirmed', 'failed', 'cancelled'],
  confirmed: ['processing', 'cancelled'],
  processing: ['shipping', 'cancelled'],
  shipping: ['completed', 'failed'],
  completed: ['refunded'],
  cancelled: [],
  refunded: [],
  failed: ['cancelled', 'refunded'],
};

export const PAYMENT_STATUSES = [
  'pending',
  'partially_paid',
  'paid',
  'partially_refunded',
  'refunded',
  'failed',
] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

export type ShippingStatus = 'unshipped' | 'shipped' | 'delivered' | 'unshippable';

export function isUnconfirmed(status: OrderStatus): boolean {
  return status === 'pending' || status === 'awaiting_payment';
}

export function isBeforeShipping(status: OrderStatus): boolean {
  return isUnconfirmed(status) || status === 'confirmed' || status === 'processing';
}

/** Nothing is owed on a closed order. */
export function isClosed(status: OrderStatus): boolean {
  return status === 'cancelled' || status === 'refunded' || status === 'failed';
}
