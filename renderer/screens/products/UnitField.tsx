import { Autocomplete } from '@mantine/core';
import { type Measured, unitNamed, unitText } from '@shared/catalogue/units';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { ignoringAccents } from '../../controls/AddressFields';

export function UnitField({
  value,
  onChange,
}: {
  value: Measured;
  onChange: (unit: Measured) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <Autocomplete
      label={t('fields.unitName')}
      placeholder={t('products.unitHint')}
      data={t('products.usualUnits').split(', ')}
      filter={ignoringAccents}
      openOnFocus={false}
      value={unitText(value)}
      onChange={(name) => onChange(unitNamed(name))}
    />
  );
}
