import { Anchor, Code, Stack, Text } from '@mantine/core';
import { withUnit } from '@shared/catalogue/units';
import type { Item, OrderFile } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { discountTotal } from '@shared/pricing/price';
import { remainingOn } from '@shared/refunds/credit';
import { stillPaidOn } from '@shared/refunds/stillPaid';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail, OrderTotals } from '../../../controls/Figures';
import { RowsTable } from '../../../controls/ListTable';
import { Section } from '../../../controls/Page';
import { useSession } from '../../../controls/session';
import { useToday } from '../../../controls/useToday';
import { billingDetails } from '../../../documents/planWording';
import { showAccessDialog } from '../AccessDialog';

function ItemName({ item, file }: { item: Item; file: OrderFile }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const today = useToday();
  const { sku, returned, access } = item;
  const expiresOn = access?.expiresOn;
  return (
    <>
      <Text inherit fw={550}>
        {goodsName(item)}
      </Text>
      <Detail>
        {[sku, returned !== '0' && t('orders.returned', { quantity: formats.number(returned) })]
          .filter(Boolean)
          .join(' · ')}
      </Detail>
      <Detail>{billingDetails(item, file.order, { t, ...formats }).join(' · ')}</Detail>
      {access && (
        <Detail>
          <Code style={{ userSelect: 'all' }}>{access.secret}</Code>{' '}
          {expiresOn &&
            t(expiresOn < today ? 'orders.accessExpired' : 'orders.accessExpires', {
              date: formats.day(expiresOn),
            })}{' '}
          {!isClosed(file.order.status) && (
            <Anchor component="button" inherit onClick={() => showAccessDialog(file, item.id)}>
              {t('orders.replaceAccess')}
            </Anchor>
          )}
        </Detail>
      )}
    </>
  );
}

export function Items({ file }: { file: OrderFile }): ReactElement {
  const { t } = useTranslation();
  const { amount, price, number } = useSession().formats;
  const { order, items } = file;
  const stillPaid = stillPaidOn(file);
  const unlessZero = (value: number): string => (value === 0 ? '' : amount(value));
  return (
    <Section title={t('fields.lines')}>
      <RowsTable
        rows={items}
        keyOf={({ id }) => id}
        columns={[
          { heading: t('print.item'), cell: (item) => <ItemName item={item} file={file} /> },
          {
            heading: t('print.quantity'),
            width: 46,
            isAmount: true,
            cell: (item) => withUnit(number(item.quantity), item),
          },
          { heading: t('print.unitPrice'), isAmount: true, cell: ({ unitPrice }) => price(unitPrice) },
          {
            heading: t('fields.discount'),
            isAmount: true,
            cell: ({ amounts }) => unlessZero(discountTotal(amounts)),
          },
          { heading: t('orders.lineTotal'), isAmount: true, cell: ({ amounts }) => amount(amounts.total) },
          ...(order.credited > 0
            ? [
                {
                  heading: t('totals.credited'),
                  isAmount: true,
                  cell: (item: Item) => unlessZero(item.amounts.total - remainingOn(item)),
                },
              ]
            : []),
          {
            heading: t('orders.stillPaid'),
            isAmount: true,
            cell: ({ id }) => amount(stillPaid.get(id) ?? 0),
          },
        ]}
      />
      <Stack gap={2} w={300} ml="auto" pr={10}>
        <OrderTotals order={order} />
      </Stack>
    </Section>
  );
}
