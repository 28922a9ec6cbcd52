import type { Address } from '../addresses/address';
import type { DocumentKind } from '../documents/document';
import type { Minor } from '../money/money';
import type { PaymentMethod } from '../payments/tender';
import type { Transaction } from '../payments/transaction';
import type { RefundStatus } from '../refunds/refund';
import type { Channel } from '../selling/basket';
import { type Fact, type Moment, newFact } from '../shop/moment';
import type { TaxRate } from '../tax/taxClass';
import type { OrderFile } from './order';
import type { OrderStatus, PaymentStatus } from './status';

/** Events hold facts, not sentences, so that the timeline reads in either language. */
export type OrderEvent =
  | { action: 'created'; channel: Channel; amount: Minor }
  | { action: 'status_changed'; from: OrderStatus; to: OrderStatus }
  | { action: 'payment_status_changed'; from: PaymentStatus; to: PaymentStatus }
  | { action: 'payment_recorded'; method: PaymentMethod; amount: Minor; status: Transaction['status'] }
  | { action: 'tender_corrected'; from: PaymentMethod; to: PaymentMethod | null; amount: Minor }
  | { action: 'written_off'; amount: Minor }
  | {
      action: 'item_added' | 'item_updated' | 'item_removed';
      itemId?: string;
      productId?: string | null;
      name: string;
      quantity: string;
      amount: Minor;
    }
  | { action: 'address_updated'; address: Address | null }
  | { action: 'shipping_updated' | 'discount_updated'; amount: Minor }
  | { action: 'coupon_applied' | 'coupon_removed'; code: string }
  | { action: 'customer_changed'; name: string }
  | { action: 'note_updated' | 'billing_updated' }
  | { action: 'tax_updated'; from: TaxRate; to: TaxRate; amount: Minor }
  | { action: 'method_changed'; method: PaymentMethod | null }
  | { action: 'cancelled'; reason: string }
  | {
      action: 'refund_processed';
      refundId?: string;
      method: PaymentMethod;
      amount: Minor;
      status: RefundStatus;
      reason: string;
    }
  | {
      action: 'shipment_created' | 'shipment_cancelled' | 'tracking_updated';
      carrier: string;
      trackingNumber: string;
    }
  | { action: 'cod_remitted'; carrier: string; amount: Minor; fee: Minor }
  | { action: 'document_issued'; kind: DocumentKind; number: string; amount: Minor }
  | { action: 'access_given'; name: string }
  | { action: 'partly_delivered' | 'refusal_fee_paid'; amount: Minor }
  | { action: 'parcel_lost' | 'shipment_changed'; carrier: string }
  | { action: 'compensation_set'; carrier: string; amount: Minor }
  | { action: 'goods_damaged'; goods: string; quantity: string }
  | { action: 'parcel_checked_in' };

export type HistoryEntry = Fact & OrderEvent & { orderId: string; position: number };

export function record(file: OrderFile, event: OrderEvent, moment: Moment): OrderFile {
  const entry = { ...newFact(moment), orderId: file.order.id, position: file.history.length, ...event };
  return { ...file, history: [...file.history, entry] };
}
