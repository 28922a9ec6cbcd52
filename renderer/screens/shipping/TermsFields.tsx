import { Alert, NativeSelect, SimpleGrid } from '@mantine/core';
import type { Order } from '@shared/orders/order';
import { gross } from '@shared/pricing/price';
import { FEE_PAYERS, INSPECTIONS, type Terms, termsSchema } from '@shared/shipping/terms';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readAll } from '../../books/queries/rows';
import { latestShipment } from '../../books/queries/shipping';
import { PickOne, named } from '../../controls/Choice';
import { type Session, useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';

export type Usual = Terms & { carrierId: string | null };

/** The carrier and the terms of the last parcel, which the next one starts with. */
export async function usualParcel({ books: { db } }: Session): Promise<Usual> {
  const [latest, carriers] = await Promise.all([latestShipment(db), readAll(db, 'carriers')]);
  const carrierId = carriers.find(({ id }) => id === latest?.carrierId)?.id ?? null;
  return { ...termsSchema.parse(latest ?? {}), carrierId };
}

export function CarrierSelect({
  value,
  onChange,
}: {
  value: string | null;
  onChange: (carrierId: string | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const carriers = useLiveQuery(() => readAll(db, 'carriers'), [db]);
  return (
    <PickOne
      data-autofocus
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
  /** Those that the terms are for. */
  orders: readonly Order[];
}

export function TermsFields({ value, onChange, orders }: TermsFieldsProps): ReactElement {
  const { t } = useTranslation();
  const charged = orders.filter(({ totals }) => gross(totals.shipping) > 0).length;
  const set = (field: keyof Terms, option: string): void =>
    onChange(termsSchema.parse({ ...value, [field]: option }));
  return (
    <>
      <SimpleGrid cols={2} spacing="sm">
        <NativeSelect
          label={t('fields.feePayer')}
          data={FEE_PAYERS.map((option) => ({ value: option, label: t(`shipping.feePayers.${option}`) }))}
          value={value.feePayer}
          onChange={(event) => set('feePayer', event.target.value)}
        />
        <NativeSelect
          label={t('fields.inspection')}
          data={INSPECTIONS.map((option) => ({ value: option, label: t(`shipping.inspections.${option}`) }))}
          value={value.inspection}
          onChange={(event) => set('inspection', event.target.value)}
        />
      </SimpleGrid>
      {value.feePayer === 'recipient' && charged > 0 && (
        <Alert color="yellow" p="xs">
          {t('shipping.paysTwice', { count: charged })}
        </Alert>
      )}
    </>
  );
}
