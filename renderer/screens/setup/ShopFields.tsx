import { SimpleGrid, Stack } from '@mantine/core';
import { formatNumber } from '@shared/documents/series';
import { CURRENCIES } from '@shared/money/money';
import { LANGUAGES } from '@shared/shop/shop';
import { type ReactElement, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import type { SettingsInput } from '../../books/commands/shop';
import type { Books } from '../../books/db/books';
import { CountrySelect } from '../../controls/AddressFields';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { ImageField, useImage } from '../../controls/ImageField';
import { type Change, bindTo } from '../../controls/bind';
import { LANGUAGE_NAMES } from '../../language/i18n';

export interface SettingsFieldsProps {
  value: SettingsInput;
  onChange: Change<SettingsInput>;
}

interface ShopFieldsProps extends SettingsFieldsProps {
  books: Books;
  locked?: { currency: boolean; prefix: boolean };
}

/** The shop's details. They are asked for at first run, and can be edited under Settings. */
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
  const bind = bindTo(value, onChange);
  return (
    <Stack gap="sm">
      <SimpleGrid cols={2} spacing="sm">
        <Stack gap="sm">
          <TextField autoFocus={!locked} label={t('setup.shopName')} {...bind('name')} />
          <TextField label={t('fields.address')} {...bind('address')} />
        </Stack>
        <ImageField
          label={t('setup.logo')}
          format="image/png"
          source={value.logo?.dataUrl ?? storedLogo}
          onChange={(logo) => onChange({ logo, logoId: null })}
        />
      </SimpleGrid>
      <SimpleGrid cols={3} spacing="sm">
        <TextField label={t('fields.phone')} {...bind('phone')} />
        <TextField label={t('fields.email')} {...bind('email')} />
        <TextField label={t('fields.taxCode')} {...bind('taxCode')} />
        <CountrySelect {...bind('country')} />
        <SelectField
          label={t('fields.currency')}
          disabled={locked?.currency}
          data={currencies}
          {...bind('currency')}
        />
        <SelectField label={t('fields.timeZone')} data={zones} {...bind('timeZone')} />
        <SelectField
          label={t('setup.documentLanguage')}
          data={LANGUAGES.map((language) => ({ value: language, label: LANGUAGE_NAMES[language] }))}
          {...bind('language')}
        />
        <TextField
          label={t('fields.prefix')}
          description={t('setup.prefixHint', {
            number: formatNumber({ prefix: value.prefix.toUpperCase() }, 'invoice', 'live', 1),
          })}
          inputWrapperOrder={['label', 'input', 'description']}
          disabled={locked?.prefix}
          {...bind('prefix')}
        />
        <CheckField mt={32} label={t('fields.pricesIncludeTax')} {...bind('pricesIncludeTax')} />
      </SimpleGrid>
    </Stack>
  );
}
