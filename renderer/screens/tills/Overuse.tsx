import { Alert } from '@mantine/core';
import { itemName } from '@shared/catalogue/product';
import { activeTills } from '@shared/shop/shop';
import { availableOf } from '@shared/stock/stock';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readOveruse } from '../../books/queries/overuse';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';

/** Lists stock that was oversold and coupons that were overused while the tills could not reach each other. */
export function Overuse(): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, tills, formats } = useSession();
  const isShared = activeTills(tills).length > 1;
  const overuse = useLiveQuery(
    () => (isShared ? readOveruse(books.db, shop.mode) : null),
    [books, shop.mode, isShared],
  );
  if (!overuse || overuse.stock.length + overuse.coupons.length === 0) return null;
  return (
    <Alert color="orange" p="xs" title={t('tills.overuse')}>
      {overuse.stock.map(({ product, variant, level }) => (
        <div key={variant.id}>
          {t('tills.oversold', {
            name: itemName({ product, variant }),
            quantity: formats.number(availableOf(level).slice(1)),
          })}
        </div>
      ))}
      {overuse.coupons.map(({ code, uses, limit, customer }) => (
        <div key={code + customer}>
          {t(customer ? 'tills.overusedBy' : 'tills.overused', { code, uses, limit, customer })}
        </div>
      ))}
    </Alert>
  );
}
