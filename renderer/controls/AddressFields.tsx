import {
  Autocomplete,
  type ComboboxParsedItem,
  type NativeSelectProps,
  type OptionsFilter,
  SimpleGrid,
} from '@mantine/core';
import type { Address } from '@shared/addresses/address';
import { PROVINCES, currentProvince } from '@shared/addresses/provinces';
import { compact } from '@shared/search/search';
import { type CountryCode, getCountries } from 'libphonenumber-js';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { SelectField, TextField } from './Fields';
import { bindTo } from './bind';
import { useWards } from './useWards';

export const ignoringAccents: OptionsFilter = ({ options, search, limit }): ComboboxParsedItem[] =>
  options
    .filter((option) => 'label' in option && compact(option.label).includes(compact(search)))
    .slice(0, limit);

interface CountrySelectProps extends Omit<NativeSelectProps, 'onChange'> {
  value: CountryCode | undefined;
  onChange: (country: CountryCode) => void;
}

export function CountrySelect(props: CountrySelectProps): ReactElement {
  const { t, i18n } = useTranslation();
  const countries = useMemo(() => {
    const names = new Intl.DisplayNames(i18n.language, { type: 'region' });
    const options = getCountries().map((value) => ({ value, label: names.of(value) ?? value }));
    return options.toSorted((a, b) => a.label.localeCompare(b.label, i18n.language));
  }, [i18n.language]);
  return <SelectField label={t('fields.country')} {...props} data={countries} />;
}

/** Vietnam has wards and provinces; other countries get a plain form. */
export function AddressFields({
  value,
  onChange,
  autoFocus,
  doubts,
}: {
  value: Address;
  /** A remark under each field that wants a second look. */
  doubts?: Partial<Record<keyof Address, string>>;
  onChange: (address: Address) => void;
  autoFocus?: boolean;
}): ReactElement {
  const { t } = useTranslation();
  const isVietnam = value.country === 'VN';
  const set = (changes: Partial<Address>): void => onChange({ ...value, ...changes });
  const bind = bindTo(value, set);
  const { wards } = useWards();
  const province = currentProvince(value.province);
  const wardNames = useMemo(
    () => [
      ...new Set(wards.filter((ward) => !province || ward.province === province).map(({ name }) => name)),
    ],
    [wards, province],
  );
  const setWard = (ward: string): void => {
    const [only, other] = wards.filter(({ name }) => name === ward);
    set({ ward, province: value.province || (only && !other ? only.province : '') });
  };
  return (
    <div>
      <TextField
        label={t('fields.street')}
        error={doubts?.street}
        data-autofocus={autoFocus || undefined}
        {...bind('street')}
      />
      <SimpleGrid cols={isVietnam ? 3 : 4} spacing="xs" mt="xs">
        <Autocomplete
          label={t(isVietnam ? 'fields.ward' : 'fields.town')}
          error={doubts?.ward}
          data={isVietnam ? wardNames : []}
          limit={12}
          filter={ignoringAccents}
          value={value.ward}
          onChange={setWard}
        />
        <Autocomplete
          label={t(isVietnam ? 'fields.province' : 'fields.region')}
          data={isVietnam ? PROVINCES : []}
          error={doubts?.province}
          filter={ignoringAccents}
          selectFirstOptionOnChange
          {...bind('province')}
        />
        {!isVietnam && <TextField label={t('fields.postcode')} {...bind('postcode')} />}
        <CountrySelect {...bind('country')} />
      </SimpleGrid>
    </div>
  );
}
