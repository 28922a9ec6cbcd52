import { useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ListColumn } from './ListTable';

/** A column of tick boxes. With nothing ticked, an action takes every row that is listed. */
export function useCheckedRows<Row>(
  rows: readonly Row[],
  numberOf: (row: Row) => string,
): { chosen: readonly Row[]; column: ListColumn<Row> } {
  const { t } = useTranslation();
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const chosen = rows.filter((row) => ticked.includes(numberOf(row)));
  const toggle = (number: string): void =>
    setTicked(ticked.includes(number) ? ticked.filter((other) => other !== number) : [...ticked, number]);
  return {
    chosen: chosen.length > 0 ? chosen : rows,
    column: {
      heading: ' ',
      width: 36,
      cell: (row) => (
        <input
          type="checkbox"
          className="tick"
          aria-label={t('orders.select', { number: numberOf(row) })}
          checked={ticked.includes(numberOf(row))}
          onChange={() => toggle(numberOf(row))}
        />
      ),
    },
  };
}
