import { Autocomplete, Button, SimpleGrid, Stack, Text } from '@mantine/core';
import { BANKS, memoFor, virtualAccountRule } from '@shared/payments/vietqr';
import { compact } from '@shared/search/search';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type SettingsInput, lockedSettings, saveShop } from '../../books/commands/shop';
import { ignoringAccents } from '../../controls/AddressFields';
import { Choice, PickOne, named } from '../../controls/Choice';
import { CheckField, Form, TextField } from '../../controls/Fields';
import { AmountField, CountField } from '../../controls/NumberFields';
import { Hint, Section } from '../../controls/Page';
import { type Bind, bindTo, useDraft } from '../../controls/bind';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLeaveGuard } from '../../controls/useLeaveGuard';
import { useAll, useQuery } from '../../controls/useQuery';
import { type SettingsFieldsProps, ShopFields } from '../setup/ShopFields';
import { LoyaltyFields } from './LoyaltyFields';
import { ScaleFields } from './ScaleFields';

/** Holds changes to the shop's settings until they are saved. */
export function SettingsForm({
  children,
}: {
  children: (fields: SettingsFieldsProps & { bind: Bind<SettingsInput> }) => ReactElement;
}): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, till } = useSession();
  const [changes, , onChange] = useDraft<Partial<SettingsInput>>({});
  const [saved, setSaved] = useState(changes);
  const action = useAction();
  useLeaveGuard(changes !== saved);

  const value = { ...shop, prefix: till.prefix, ...changes };
  const save = async (): Promise<void> => {
    // Mark the changes as saved first, so that leaving straight after Save shows no unsaved-changes prompt.
    setSaved(changes);
    await books.run(saveShop, value).catch((error: unknown) => {
      setSaved(saved);
      throw error;
    });
    notify(t('common.saved'));
  };
  return (
    <Form onSubmit={() => action.run(save)}>
      <Stack gap="sm">
        {children({ value, onChange, bind: bindTo<SettingsInput>(value, onChange) })}
        <Stack gap="xs" className="page-foot">
          <ErrorNote error={action.error} />
          <Button type="submit" w="fit-content">
            {t('common.save')}
          </Button>
        </Stack>
      </Stack>
    </Form>
  );
}

export function ShopSettings(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const locked = useQuery(lockedSettings, books.till) ?? {
    currency: true,
    prefix: true,
  };
  return (
    <SettingsForm>
      {({ bind, ...fields }) => (
        <Section title={t('settings.tabs.shop')}>
          <ShopFields {...fields} books={books} locked={locked} />
          <TextField label={t('fields.invoiceFooter')} {...bind('invoiceFooter')} />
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
  const bind = bindTo(account, set);
  const rule = virtualAccountRule(account.bin);
  const setBank = (typed: string): void =>
    set({ bin: Object.keys(BANKS).find((bin) => compact(BANKS[bin] ?? '') === compact(typed)) ?? typed });
  return (
    <Section title={t('settings.bank')} hint={t('settings.bankHint')}>
      <SimpleGrid cols={3} spacing="sm">
        <Autocomplete
          label={t('fields.bin')}
          placeholder={t('settings.binHint')}
          data={Object.values(BANKS).toSorted()}
          filter={ignoringAccents}
          value={BANKS[account.bin] ?? account.bin}
          onChange={setBank}
        />
        <TextField label={t('fields.accountNumber')} {...bind('accountNumber')} />
        <TextField label={t('fields.holder')} {...bind('holder')} />
      </SimpleGrid>
      {rule && <Hint>{t(`settings.virtualAccount.${rule}`, { bank: BANKS[account.bin] })}</Hint>}
      {memoFor(account, '') !== '' && <Hint>{t('settings.sevqr')}</Hint>}
    </Section>
  );
}

export function SellingSettings(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const taxClasses = named(useAll('taxClasses'));
  return (
    <SettingsForm>
      {({ value, onChange, bind }) => (
        <>
          <Section title={t('settings.tabs.selling')}>
            <SimpleGrid cols={2} spacing="sm">
              <AmountField
                label={t('fields.cashRounding')}
                description={t('settings.cashRoundingHint')}
                {...bind('cashRounding', 0)}
              />
              <CountField
                label={t('fields.autoCancelHours')}
                description={t('settings.autoCancelHint')}
                {...bind('autoCancelHours', 0)}
              />
              <PickOne
                label={t('fields.defaultTaxClassId')}
                none={t('common.noTax')}
                options={taxClasses}
                {...bind('defaultTaxClassId')}
              />
              <PickOne
                label={t('fields.shippingTaxClassId')}
                none={t('common.noTax')}
                options={taxClasses}
                {...bind('shippingTaxClassId')}
              />
              <Choice
                label={t('settings.overselling')}
                options={['warn', 'block']}
                labelOf={(option) => t(`settings.oversell.${option}`)}
                value={value.overselling ?? 'warn'}
                onChange={(overselling) => onChange({ overselling })}
              />
              {!shop.isDemo && (
                <CheckField
                  mt={22}
                  label={t('settings.testMode')}
                  description={t('settings.testModeHint')}
                  value={value.mode === 'test'}
                  onChange={(isTest) => onChange({ mode: isTest ? 'test' : 'live' })}
                />
              )}
            </SimpleGrid>
          </Section>
          {shop.currency === 'VND' && <BankFields value={value} onChange={onChange} />}
          <LoyaltyFields value={value.loyalty} onChange={(loyalty) => onChange({ loyalty })} />
          <ScaleFields value={value.scale} onChange={(scale) => onChange({ scale })} />
        </>
      )}
    </SettingsForm>
  );
}
