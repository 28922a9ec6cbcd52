import { Button, Group, Stack, Text } from '@mantine/core';
import { balanceOf } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { itemsOf } from '../../../books/queries/orderFile';
import { Detail, Figure, OrderTotals } from '../../../controls/Figures';
import { go } from '../../../controls/navigation';
import { useSession } from '../../../controls/session';
import { useQuery } from '../../../controls/useQuery';
import { Parties } from '../Parties';
import { StatusMenu } from '../moves';

const SHOWN_ITEMS = 8;

export function RowDetails({ order }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const items = useQuery(itemsOf, order.id) ?? [];
  const balance = balanceOf(order);
  return (
    <div className="row-details" role="cell">
      <Stack gap={2}>
        {items.slice(0, SHOWN_ITEMS).map((item) => (
          <Group key={item.id} justify="space-between" wrap="nowrap" align="baseline">
            <Text size="sm">
              {formats.number(item.quantity)} × {goodsName(item)}
            </Text>
            <span className="amount">
              {formats.amount(item.amounts.subtotal - item.amounts.lineDiscount)}
            </span>
          </Group>
        ))}
        {items.length > SHOWN_ITEMS && (
          <Detail>{t('orders.moreItems', { count: items.length - SHOWN_ITEMS })}</Detail>
        )}
      </Stack>
      <Stack gap={1}>
        <OrderTotals order={order} />
        {balance !== 0 && (
          <Figure
            strong
            label={t(balance > 0 ? 'orders.collect' : 'orders.refundDue')}
            amount={Math.abs(balance)}
          />
        )}
      </Stack>
      <Parties order={order} />
      <Stack gap={6}>
        <StatusMenu order={order} size="xs" />
        <Button size="xs" variant="light" onClick={() => go('orders', order.id)}>
          {t('orders.open')}
        </Button>
      </Stack>
    </div>
  );
}
