import type { ProductKind, ProductType } from '@shared/catalogue/product';
import type { Order } from '@shared/orders/order';
import { type OrderStatus, type PaymentStatus, isClosed } from '@shared/orders/status';
import type { ReactElement } from 'react';
import { Badge } from '../../controls/Badge';
import { i18n, labelOf } from '../../language/i18n';

export const STATUS_COLORS: Record<OrderStatus, string> = {
  pending: 'gray',
  awaiting_payment: 'yellow',
  confirmed: 'blue',
  processing: 'indigo',
  shipping: 'cyan',
  completed: 'jade',
  cancelled: 'gray',
  refunded: 'grape',
  failed: 'red',
};

const PAYMENT_COLORS: Record<PaymentStatus, string> = {
  pending: 'orange',
  partially_paid: 'yellow',
  paid: 'jade',
  partially_refunded: 'grape',
  refunded: 'grape',
  failed: 'red',
};

export function StatusBadge({ status }: { status: OrderStatus }): ReactElement {
  return <Badge color={STATUS_COLORS[status]}>{labelOf(`status.${status}`)}</Badge>;
}

export function PaymentBadge({ order }: { order: Order }): ReactElement {
  const { paymentStatus, status, expectedMethod } = order;
  const isUnpaid = paymentStatus === 'pending';
  const label = labelOf(`paymentStatus.${paymentStatus}`);
  return (
    <Badge color={isUnpaid && isClosed(status) ? 'gray' : PAYMENT_COLORS[paymentStatus]}>
      {isUnpaid && expectedMethod === 'cod' ? `${label} · COD` : label}
    </Badge>
  );
}

export function productTypeName(type: ProductType): string {
  return type.startsWith('own:') ? type.slice('own:'.length) : i18n.t(`kinds.${type as ProductKind}`);
}
