import type { ReactElement } from 'react';
import { OrderDesk } from './desk/OrderDesk';
import { OrderPage } from './page/OrderPage';

export default function OrdersScreen({ id }: { id?: string }): ReactElement {
  return id ? <OrderPage key={id} orderId={id} /> : <OrderDesk />;
}
