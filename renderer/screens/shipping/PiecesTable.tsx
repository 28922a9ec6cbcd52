import type { Item, Pieces } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { RowsTable } from '../../controls/ListTable';
import { NumberField } from '../../controls/NumberFields';
import { useFormats } from '../../controls/session';

export interface Count {
  heading: string;
  value: readonly Pieces[];
  onChange: (lines: Pieces[]) => void;
}

/** Goods with their quantities, and a column to type in for each count. */
export function PiecesTable({
  goods,
  counts,
}: {
  goods: readonly Item[];
  counts: readonly Count[];
}): ReactElement {
  const { t } = useTranslation();
  const { number } = useFormats();
  const fieldOf = ({ heading, value, onChange }: Count, item: Item): ReactElement => (
    <NumberField
      data-autofocus
      aria-label={`${heading} ${goodsName(item)}`}
      placeholder="0"
      value={value.find(({ id }) => id === item.id)?.quantity}
      onChange={(quantity) =>
        onChange([
          ...value.filter(({ id }) => id !== item.id),
          ...(quantity === null ? [] : [{ id: item.id, quantity }]),
        ])
      }
    />
  );
  return (
    <div style={{ maxHeight: 260, overflow: 'auto' }}>
      <RowsTable
        rows={goods}
        columns={[
          { heading: t('print.item'), cell: goodsName },
          { heading: t('print.quantity'), isAmount: true, cell: ({ quantity }) => number(quantity) },
          ...counts.map((count) => ({
            heading: count.heading,
            isAmount: true,
            width: 150,
            cell: (item: Item) => fieldOf(count, item),
          })),
        ]}
      />
    </div>
  );
}
