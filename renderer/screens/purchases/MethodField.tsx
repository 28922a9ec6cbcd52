import { MONEY_METHODS } from '@shared/postings/accounts';
import { type SupplierMoney } from '@shared/purchasing/supplier';
import { drawerOf, stockMode } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { openShiftOf } from '../../books/queries/shifts';
import { SelectField } from '../../controls/Fields';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';

type Way = Omit<SupplierMoney, 'amount'>;

/** The payment method for a supplier. While a shift is open, cash from the drawer and other cash are separate options. */
export function MethodField({ value, onChange }: { value: Way; onChange: (way: Way) => void }): ReactElement {
  const { t } = useTranslation();
  const { shop, till } = useSession();
  const shift = useQuery(openShiftOf, drawerOf(till), stockMode(shop));
  const options = [
    ...MONEY_METHODS.map((method) => ({
      value: method,
      label: method === 'cash' && shift ? t('purchases.drawerCash') : t(`methods.${method}`),
    })),
    ...(shift || !value.usesDrawer ? [{ value: 'other', label: t('purchases.otherCash') }] : []),
  ];
  return (
    <SelectField<Way['method'] | 'other'>
      aria-label={t('fields.method')}
      data={options}
      value={value.usesDrawer ? value.method : 'other'}
      onChange={(way) => onChange({ method: way === 'other' ? 'cash' : way, usesDrawer: way !== 'other' })}
    />
  );
}
