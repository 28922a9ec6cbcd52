import type { ProductKind, ProductType } from '@shared/catalogue/product';
import { balanceOf } from '@shared/orders/balance';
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
  if ((isUnpaid || paymentStatus === 'partially_paid') && isClosed(status) && balanceOf(order) === 0)
    return <Badge color="gray">{labelOf('orders.settled')}</Badge>;
  if (order.writtenOff > 0 && balanceOf(order) === 0)
    return <Badge color="gray">{labelOf('debts.entries.writeOff')}</Badge>;
  const label = labelOf(`paymentStatus.${paymentStatus}`);
  return (
    <Badge color={PAYMENT_COLORS[paymentStatus]}>
      {isUnpaid && expectedMethod === 'cod' ? `${label} · COD` : label}
    </Badge>
  );
}

export function productTypeName(type: ProductType): string {
  return type.startsWith('own:') ? type.slice('own:'.length) : i18n.t(`kinds.${type as ProductKind}`);
}
