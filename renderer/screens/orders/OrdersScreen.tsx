import type { ReactElement } from 'react';
import { OrderDesk } from './desk/OrderDesk';
import { HistoryList } from './history/HistoryList';
import { OrderPage } from './page/OrderPage';

export default function OrdersScreen({ id }: { id?: string }): ReactElement {
  if (id === 'history') return <HistoryList />;
  return id ? <OrderPage key={id} orderId={id} /> : <OrderDesk />;
}
