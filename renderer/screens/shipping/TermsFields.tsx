import { SimpleGrid } from '@mantine/core';
import type { Order } from '@shared/orders/order';
import { gross } from '@shared/pricing/price';
import { FEE_PAYERS, INSPECTIONS, type Terms, termsOf, termsSchema } from '@shared/shipping/terms';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readAll } from '../../books/queries/rows';
import { latestShipment } from '../../books/queries/shipping';
import { PickOne, named } from '../../controls/Choice';
import { SelectField } from '../../controls/Fields';
import { Warning } from '../../controls/Page';
import { bindTo } from '../../controls/bind';
import { type Session } from '../../controls/session';
import { useAll } from '../../controls/useQuery';

export type Usual = Terms & { carrierId: string | null };

/** The carrier and the terms of the last parcel, which the next one starts with. */
export async function usualParcel({ books: { db } }: Session): Promise<Usual> {
  const [latest, carriers] = await Promise.all([latestShipment(db), readAll(db, 'carriers')]);
  const carrierId = carriers.find(({ id }) => id === latest?.carrierId)?.id ?? null;
  return { ...termsSchema.parse(latest ?? {}), carrierId };
}

interface CarrierSelectProps {
  value: string | null;
  onChange: (carrierId: string | null) => void;
  autoFocus?: boolean;
}

export function CarrierSelect({ value, onChange, autoFocus = true }: CarrierSelectProps): ReactElement {
  const { t } = useTranslation();
  const carriers = useAll('carriers');
  return (
    <PickOne
      data-autofocus={autoFocus || undefined}
      label={t('fields.carrier')}
      none={t('shipping.noCarrier')}
      options={named(carriers)}
      value={value}
      onChange={onChange}
    />
  );
}

interface TermsFieldsProps {
  value: Terms;
  onChange: (terms: Terms) => void;
  /** The orders that the terms apply to. */
  orders: readonly Order[];
}

export function TermsFields({ value, onChange, orders }: TermsFieldsProps): ReactElement {
  const { t } = useTranslation();
  const charged = orders.filter(({ totals }) => gross(totals.shipping) > 0).length;
  const bind = bindTo(value, (changes) => onChange(termsOf({ ...value, ...changes })));
  return (
    <>
      <SimpleGrid cols={2} spacing="sm">
        <SelectField
          label={t('fields.feePayer')}
          data={FEE_PAYERS.map((option) => ({ value: option, label: t(`shipping.feePayers.${option}`) }))}
          {...bind('feePayer')}
        />
        <SelectField
          label={t('fields.inspection')}
          data={INSPECTIONS.map((option) => ({ value: option, label: t(`shipping.inspections.${option}`) }))}
          {...bind('inspection')}
        />
      </SimpleGrid>
      {value.feePayer === 'recipient' && charged > 0 && (
        <Warning>{t('shipping.paysTwice', { count: charged })}</Warning>
      )}
    </>
  );
}
