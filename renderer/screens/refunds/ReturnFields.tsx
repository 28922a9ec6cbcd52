import { Button, Group } from '@mantine/core';
import { moneyOn } from '@shared/billing/unused';
import type { Item, OrderFile } from '@shared/orders/order';
import { gross } from '@shared/pricing/price';
import { isAdjustment, remainingShipping, returnableOf } from '@shared/refunds/credit';
import type { Return } from '@shared/refunds/request';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { NumberField } from '../../controls/NumberFields';
import { useFormats } from '../../controls/session';

export type Goods = Omit<Return, 'reason'>;

export function ReturnFields({
  file,
  value,
  onChange,
}: {
  file: OrderFile;
  value: Goods;
  onChange: (goods: Goods) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { money, number } = useFormats();
  const items = file.items.filter((item) => !isAdjustment(item) && returnableOf(item) !== '0');
  const shipping = gross(remainingShipping(file.order));
  const hasLeft = file.order.shippedAt !== null && items.some(({ kind }) => kind === 'physical');
  const quantityField = (item: Item): ReactElement => (
    <NumberField
      data-autofocus
      aria-label={`${t('refunds.comingBack')} ${goodsName(item)}`}
      placeholder="0"
      value={value.lines.find(({ id }) => id === item.id)?.quantity}
      onChange={(quantity) =>
        onChange({
          ...value,
          lines: [
            ...value.lines.filter(({ id }) => id !== item.id),
            ...(quantity === null ? [] : [{ id: item.id, quantity }]),
          ],
        })
      }
    />
  );
  const everything = (): void =>
    onChange({
      ...value,
      withShipping: shipping > 0,
      lines: items.map((item) => ({ id: item.id, quantity: returnableOf(item) })),
    });
  return (
    <>
      <div style={{ maxHeight: 250, overflow: 'auto' }}>
        <RowsTable
          rows={items}
          keyOf={({ id }) => id}
          columns={[
            { heading: t('print.item'), cell: goodsName },
            { heading: t('refunds.kept'), isAmount: true, cell: (item) => number(returnableOf(item)) },
            { heading: t('refunds.worth'), isAmount: true, cell: (item) => money(moneyOn(file, item)) },
            { heading: t('refunds.comingBack'), isAmount: true, width: 120, cell: quantityField },
          ]}
        />
      </div>
      <Group>
        {hasLeft && !value.byPost && (
          <CheckField
            label={t('refunds.restock')}
            value={value.restock}
            onChange={(restock) => onChange({ ...value, restock })}
          />
        )}
        {hasLeft && file.order.delivery && (
          <CheckField
            label={t('refunds.byPost')}
            value={value.byPost}
            onChange={(byPost) => onChange({ ...value, byPost })}
          />
        )}
        {shipping > 0 && (
          <CheckField
            label={t('refunds.withShipping', { amount: money(shipping) })}
            value={value.withShipping}
            onChange={(withShipping) => onChange({ ...value, withShipping })}
          />
        )}
        <Button ml="auto" size="xs" variant="light" onClick={everything}>
          {t('refunds.everything')}
        </Button>
      </Group>
    </>
  );
}
