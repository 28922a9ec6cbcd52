import { Autocomplete, type AutocompleteProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { ignoringAccents } from './AddressFields';

/** Free text with suggestions. They open above the field, because below it they would cover a dialog's buttons. */
export function ReasonField(props: AutocompleteProps): ReactElement {
  const { t } = useTranslation();
  return (
    <Autocomplete
      label={t('fields.reason')}
      filter={ignoringAccents}
      openOnFocus={false}
      comboboxProps={{ position: 'top' }}
      {...props}
    />
  );
}
