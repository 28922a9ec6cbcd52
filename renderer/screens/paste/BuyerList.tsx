import { type ReactElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { keepInView } from '../../controls/Picker';
import { useFormats } from '../../controls/session';
import { hasAddress } from './draft';
import { lineName } from './ordering';
import type { Row } from './useRows';

function Status({ row: { draft, isShort, needsCheck } }: { row: Row }): ReactElement | null {
  const { t } = useTranslation();
  if (draft.placed) return <Badge>{draft.placed.orderNumber}</Badge>;
  if (draft.error) return <Badge color="red">{t('paste.refused')}</Badge>;
  if (isShort) return <Badge color="yellow">{t('paste.short')}</Badge>;
  if (needsCheck)
    return <Badge color="yellow">{t(draft.mayRepeat ? 'paste.mayRepeat' : 'paste.check')}</Badge>;
  return hasAddress(draft.address) ? null : <Badge color="gray">{t('paste.noAddress')}</Badge>;
}

interface BuyerListProps {
  rows: readonly Row[];
  selected: number;
  onSelect: (index: number) => void;
  onTick: (id: string, isTicked: boolean) => void;
}

/** One line for each buyer, with enough to check a clean order without opening it. */
export const BuyerList = memo(function BuyerList({
  rows,
  selected,
  onSelect,
  onTick,
}: BuyerListProps): ReactElement {
  const { t } = useTranslation();
  const { money, number } = useFormats();
  return (
    <ul className="buyers" aria-label={t('fields.buyers')}>
      {rows.map((row, index) => {
        const { id, name, phone, address, lines, placed } = row.draft;
        const total = placed?.total ?? row.order?.total;
        return (
          <li
            key={id}
            ref={index === selected ? keepInView : undefined}
            aria-current={index === selected || undefined}
          >
            <input
              type="checkbox"
              aria-label={t('paste.tick', { name: name || phone })}
              disabled={!row.order}
              checked={row.isTicked || placed !== null}
              onChange={(event) => onTick(id, event.target.checked)}
            />
            <button type="button" className="plain" onClick={() => onSelect(index)}>
              <strong>{[name, phone].filter(Boolean).join(' · ') || t('paste.nameless')}</strong>
              <span className="amount">{total === undefined ? '' : money(total)}</span>
              <span className="detail">
                {[
                  lines
                    .map((line, at) => {
                      const asked = line.quantity === '?' ? '?' : number(line.quantity);
                      const given = row.given[at] ?? line.quantity;
                      return `${row.isShort && given !== line.quantity ? `${number(given)}/${asked}` : asked} ${lineName(line)}`;
                    })
                    .join(', '),
                  address.ward || address.former,
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </span>
              <span>
                <Status row={row} />
              </span>
            </button>
          </li>
        );
      })}
    </ul>
  );
});
