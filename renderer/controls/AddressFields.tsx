import {
  Autocomplete,
  type ComboboxParsedItem,
  NativeSelect,
  type NativeSelectProps,
  type OptionsFilter,
  SimpleGrid,
  TextInput,
} from '@mantine/core';
import type { Address } from '@shared/addresses/address';
import { PROVINCES } from '@shared/addresses/provinces';
import { compact } from '@shared/search/search';
import { type CountryCode, getCountries } from 'libphonenumber-js';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';

export const ignoringAccents: OptionsFilter = ({ options, search, limit }): ComboboxParsedItem[] =>
  options
    .filter((option) => 'label' in option && compact(option.label).includes(compact(search)))
    .slice(0, limit);

interface CountrySelectProps extends Omit<NativeSelectProps, 'onChange'> {
  onChange: (country: CountryCode) => void;
}

export function CountrySelect({ onChange, ...props }: CountrySelectProps): ReactElement {
  const { t, i18n } = useTranslation();
  const countries = useMemo(() => {
    const names = new Intl.DisplayNames(i18n.language, { type: 'region' });
    const options = getCountries().map((value) => ({ value, label: names.of(value) ?? value }));
    return options.toSorted((a, b) => a.label.localeCompare(b.label, i18n.language));
  }, [i18n.language]);
  return (
    <NativeSelect
      label={t('fields.country')}
      {...props}
      data={countries}
      onChange={(event) => onChange(event.target.value as CountryCode)}
    />
  );
}

/** Vietnam has wards and provinces; other countries get a plain form. */
export function AddressFields({
  value,
  onChange,
  autoFocus,
}: {
  value: Address;
  onChange: (address: Address) => void;
  autoFocus?: boolean;
}): ReactElement {
  const { t } = useTranslation();
  const isVietnam = value.country === 'VN';
  const set = (changes: Partial<Address>): void => onChange({ ...value, ...changes });
  return (
    <div>
      <TextInput
        label={t('fields.street')}
        data-autofocus={autoFocus || undefined}
        value={value.street}
        onChange={(event) => set({ street: event.target.value })}
      />
      <SimpleGrid cols={isVietnam ? 3 : 4} spacing="xs" mt="xs">
        <TextInput
          label={t(isVietnam ? 'fields.ward' : 'fields.town')}
          value={value.ward}
          onChange={(event) => set({ ward: event.target.value })}
        />
        <Autocomplete
          label={t(isVietnam ? 'fields.province' : 'fields.region')}
          data={isVietnam ? PROVINCES : []}
          filter={ignoringAccents}
          selectFirstOptionOnChange
          value={value.province}
          onChange={(province) => set({ province })}
        />
        {!isVietnam && (
          <TextInput
            label={t('fields.postcode')}
            value={value.postcode}
            onChange={(event) => set({ postcode: event.target.value })}
          />
        )}
        <CountrySelect value={value.country} onChange={(country) => set({ country })} />
      </SimpleGrid>
    </div>
  );
}
