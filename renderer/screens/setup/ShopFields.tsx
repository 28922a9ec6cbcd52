import { Checkbox, NativeSelect, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { formatNumber } from '@shared/documents/series';
import { CURRENCIES } from '@shared/money/money';
import { LANGUAGES } from '@shared/shop/shop';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import type { SettingsInput } from '../../books/commands/shop';
import type { Books } from '../../books/db/books';
import { CountrySelect } from '../../controls/AddressFields';
import { ImageField, useImage } from '../../controls/ImageField';
import { LANGUAGE_NAMES } from '../../language/i18n';

export interface SettingsFieldsProps {
  value: SettingsInput;
  onChange: (changes: Partial<SettingsInput>) => void;
}

interface ShopFieldsProps extends SettingsFieldsProps {
  books: Books;
  locked?: { currency: boolean; prefix: boolean };
}

/** Who the shop is: asked at first run, and kept under Settings. */
export function ShopFields({ value, onChange, books, locked }: ShopFieldsProps): ReactElement {
  const { t, i18n } = useTranslation();
  const storedLogo = useImage(books, value.logoId ?? null);
  const currencies = useMemo(() => {
    const names = new Intl.DisplayNames(i18n.language, { type: 'currency' });
    return CURRENCIES.map((code) => ({ value: code, label: `${code} · ${names.of(code) ?? ''}` }));
  }, [i18n.language]);
  // Chromium still lists Ho Chi Minh City's zone under its old name.
  const zones = [
    ...new Set([
      ...Intl.supportedValuesOf('timeZone').filter((zone) => zone !== 'Asia/Saigon'),
      'Asia/Ho_Chi_Minh',
      'UTC',
      value.timeZone,
    ]),
  ].toSorted();
  const text = (field: 'address' | 'phone' | 'email' | 'taxCode'): ReactElement => (
    <TextInput
      label={t(`fields.${field}`)}
      value={value[field] ?? ''}
      onChange={(event) => onChange({ [field]: event.target.value })}
    />
  );
  return (
    <Stack gap="sm">
      <SimpleGrid cols={2} spacing="sm">
        <Stack gap="sm">
          <TextInput
            autoFocus={!locked}
            label={t('setup.shopName')}
            value={value.name}
            onChange={(event) => onChange({ name: event.target.value })}
          />
          {text('address')}
        </Stack>
        <ImageField
          label={t('setup.logo')}
          format="image/png"
          source={value.logo?.dataUrl ?? storedLogo}
          onChange={(logo) => onChange({ logo, logoId: null })}
        />
      </SimpleGrid>
      <SimpleGrid cols={3} spacing="sm">
        {text('phone')}
        {text('email')}
        {text('taxCode')}
        <CountrySelect value={value.country} onChange={(country) => onChange({ country })} />
        <NativeSelect
          label={t('fields.currency')}
          disabled={locked?.currency}
          data={currencies}
          value={value.currency}
          onChange={(event) => onChange({ currency: event.target.value })}
        />
        <NativeSelect
          label={t('fields.timeZone')}
          data={zones}
          value={value.timeZone}
          onChange={(event) => onChange({ timeZone: event.target.value })}
        />
        <NativeSelect
          label={t('setup.documentLanguage')}
          data={LANGUAGES.map((language) => ({ value: language, label: LANGUAGE_NAMES[language] }))}
          value={value.language}
          onChange={(event) =>
            onChange({ language: LANGUAGES.find((language) => language === event.target.value) })
          }
        />
        <TextInput
          label={t('fields.prefix')}
          description={t('setup.prefixHint', {
            number: formatNumber({ prefix: value.prefix.toUpperCase() }, 'invoice', 'live', 1),
          })}
          inputWrapperOrder={['label', 'input', 'description']}
          disabled={locked?.prefix}
          value={value.prefix}
          onChange={(event) => onChange({ prefix: event.target.value })}
        />
        <Checkbox
          mt={32}
          label={t('fields.pricesIncludeTax')}
          checked={value.pricesIncludeTax}
          onChange={(event) => onChange({ pricesIncludeTax: event.target.checked })}
        />
      </SimpleGrid>
    </Stack>
  );
}
