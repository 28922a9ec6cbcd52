import { Autocomplete, Button, Checkbox, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { BANKS } from '@shared/payments/vietqr';
import { compact } from '@shared/search/search';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type SettingsInput, lockedSettings, saveShop } from '../../books/commands/shop';
import { readAll } from '../../books/queries/rows';
import { ignoringAccents } from '../../controls/AddressFields';
import { Choice, PickOne, named } from '../../controls/Choice';
import { AmountField, CountField } from '../../controls/NumberFields';
import { Section } from '../../controls/Page';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { type SettingsFieldsProps, ShopFields } from '../setup/ShopFields';

/** Holds changes to the shop's settings until they are saved. */
export function SettingsForm({
  children,
}: {
  children: (fields: SettingsFieldsProps) => ReactElement;
}): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, till } = useSession();
  const [changes, setChanges] = useState<Partial<SettingsInput>>({});
  const action = useAction();

  const value = { ...shop, prefix: till.prefix, ...changes };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        action.run(() => books.run(saveShop, value).then(() => notify(t('common.saved'))));
      }}
    >
      <Stack gap="sm">
        {children({ value, onChange: (more) => setChanges((current) => ({ ...current, ...more })) })}
        <ErrorNote error={action.error} />
        <Button type="submit" w="fit-content">
          {t('common.save')}
        </Button>
      </Stack>
    </form>
  );
}

export function ShopSettings(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const locked = useLiveQuery(() => lockedSettings(books.db, books.till), [books]) ?? {
    currency: true,
    prefix: true,
  };
  return (
    <SettingsForm>
      {(fields) => (
        <Section title={t('settings.tabs.shop')}>
          <ShopFields {...fields} books={books} locked={locked} />
          <TextInput
            label={t('fields.invoiceFooter')}
            value={fields.value.invoiceFooter}
            onChange={(event) => fields.onChange({ invoiceFooter: event.target.value })}
          />
          {(locked.currency || locked.prefix) && (
            <Text size="xs" c="dimmed">
              {t('settings.lockedHint')}
            </Text>
          )}
        </Section>
      )}
    </SettingsForm>
  );
}

function BankFields({ value, onChange }: SettingsFieldsProps): ReactElement {
  const { t } = useTranslation();
  const account = { bin: '', accountNumber: '', holder: '', ...value.bankAccount };
  const set = (changes: Partial<typeof account>): void => {
    const next = { ...account, ...changes };
    onChange({ bankAccount: next.bin + next.accountNumber + next.holder === '' ? null : next });
  };
  const setBank = (typed: string): void =>
    set({ bin: Object.keys(BANKS).find((bin) => compact(BANKS[bin] ?? '') === compact(typed)) ?? typed });
  return (
    <Section title={t('settings.bank')}>
      <Text size="sm" c="dimmed">
        {t('settings.bankHint')}
      </Text>
      <SimpleGrid cols={3} spacing="sm">
        <Autocomplete
          label={t('fields.bin')}
          placeholder={t('settings.binHint')}
          data={Object.values(BANKS).toSorted()}
          filter={ignoringAccents}
          value={BANKS[account.bin] ?? account.bin}
          onChange={setBank}
        />
        <TextInput
          label={t('fields.accountNumber')}
          value={account.accountNumber}
          onChange={(event) => set({ accountNumber: event.target.value })}
        />
        <TextInput
          label={t('fields.holder')}
          value={account.holder}
          onChange={(event) => set({ holder: event.target.value })}
        />
      </SimpleGrid>
    </Section>
  );
}

export function SellingSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const taxClasses = named(useLiveQuery(() => readAll(books.db, 'taxClasses'), [books]));
  return (
    <SettingsForm>
      {({ value, onChange }) => (
        <>
          <Section title={t('settings.tabs.selling')}>
            <SimpleGrid cols={2} spacing="sm">
              <AmountField
                label={t('fields.cashRounding')}
                description={t('settings.cashRoundingHint')}
                value={value.cashRounding === 0 ? null : value.cashRounding}
                onChange={(step) => onChange({ cashRounding: step ?? 0 })}
              />
              <CountField
                label={t('fields.autoCancelHours')}
                description={t('settings.autoCancelHint')}
                value={value.autoCancelHours === 0 ? null : value.autoCancelHours}
                onChange={(hours) => onChange({ autoCancelHours: hours ?? 0 })}
              />
              <PickOne
                label={t('fields.defaultTaxClassId')}
                none={t('common.noTax')}
                options={taxClasses}
                value={value.defaultTaxClassId}
                onChange={(defaultTaxClassId) => onChange({ defaultTaxClassId })}
              />
              <PickOne
                label={t('fields.shippingTaxClassId')}
                none={t('common.noTax')}
                options={taxClasses}
                value={value.shippingTaxClassId}
                onChange={(shippingTaxClassId) => onChange({ shippingTaxClassId })}
              />
              <Choice
                label={t('settings.overselling')}
                options={['warn', 'block']}
                labelOf={(option) => t(`settings.oversell.${option}`)}
                value={value.overselling ?? 'warn'}
                onChange={(overselling) => onChange({ overselling })}
              />
              {!shop.isDemo && (
                <Checkbox
                  mt={22}
                  label={t('settings.testMode')}
                  description={t('settings.testModeHint')}
                  checked={value.mode === 'test'}
                  onChange={(event) => onChange({ mode: event.target.checked ? 'test' : 'live' })}
                />
              )}
            </SimpleGrid>
          </Section>
          {shop.currency === 'VND' && <BankFields value={value} onChange={onChange} />}
        </>
      )}
    </SettingsForm>
  );
}
