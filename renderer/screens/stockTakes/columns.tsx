import { itemName } from '@shared/catalogue/product';
import { checkedQuantity, unitText } from '@shared/catalogue/units';
import { onShelfOf } from '@shared/stock/stock';
import type { StockTake } from '@shared/stock/stockTake';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { StockRow } from '../../books/queries/catalogue';
import type { CountLine } from '../../books/queries/stock';
import { Detail } from '../../controls/Figures';
import type { ListColumn } from '../../controls/ListTable';
import { NumberField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { useSignedIn } from '../staff/signedIn';
import { afterCounts, setCounts } from './counting';

/** A row of the sheet, which has no count yet if it is only a `StockRow`. */
export type SheetRow = StockRow & Partial<CountLine>;

/** A total typed here replaces the variant's count, and emptying it takes the variant off the sheet. */
function CountedField({ take, row }: { take: StockTake; row: SheetRow }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const [typed, setTyped] = useState<{ value: string | null } | null>(null);
  const name = itemName(row);
  const save = (): void => {
    if (!typed) return;
    const { value } = typed;
    setTyped(null);
    if (value === (row.counted ?? null)) return;
    afterCounts(session, () => {
      const quantity = value === null ? null : checkedQuantity(value, { name, unit: row.product.unit });
      return setCounts(session.books, take, [{ variantId: row.variant.id, quantity }]);
    });
  };
  return (
    <NumberField
      size="xs"
      aria-label={`${t('counts.counted')} ${name}`}
      value={typed ? typed.value : row.counted}
      onChange={(value) => setTyped({ value })}
      onBlurCapture={save}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Enter') return;
        const next = currentTarget.closest('tr')?.nextElementSibling?.querySelector('input');
        if (next) next.focus();
        else save();
      }}
    />
  );
}

export function useCountColumns(take: StockTake): ListColumn<SheetRow>[] {
  const { t } = useTranslation();
  const { number, change, money } = useSession().formats;
  const seesCosts = useSignedIn().may('stock');
  const isEditable = take.status === 'open' && take.booked === 0;
  const value: ListColumn<SheetRow> = {
    heading: t('counts.value'),
    isAmount: true,
    width: 130,
    cell: (row) => (row.value ? money(row.value) : ''),
  };
  return [
    {
      heading: t('fields.name'),
      cell: (row) => (
        <>
          {itemName(row)}
          <Detail>{[row.variant.sku, unitText(row.product)].filter(Boolean).join(' · ')}</Detail>
        </>
      ),
    },
    {
      heading: t('counts.expected'),
      isAmount: true,
      width: 130,
      cell: ({ expected, level }) =>
        expected === null ? t('counts.superseded') : number(expected ?? onShelfOf(level)),
    },
    {
      heading: t('counts.counted'),
      isAmount: true,
      width: 110,
      cell: (row) =>
        isEditable ? <CountedField take={take} row={row} /> : row.counted && number(row.counted),
    },
    {
      heading: t('shifts.difference'),
      isAmount: true,
      width: 110,
      cell: ({ difference = '0' }) => difference !== '0' && <b>{change(difference)}</b>,
    },
    ...(seesCosts ? [value] : []),
  ];
}
