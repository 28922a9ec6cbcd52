import { SimpleGrid } from '@mantine/core';
import type { Loyalty } from '@shared/customers/loyalty';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { Section } from '../../controls/Page';
import { bindTo } from '../../controls/bind';
import { useSession } from '../../controls/session';

export function LoyaltyFields({
  value,
  onChange,
}: {
  value: Loyalty | null | undefined;
  onChange: (loyalty: Loyalty | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const pointWorth = useSession().shop.currency === 'VND' ? 100 : 1;
  const bind = value && bindTo(value, (changes) => onChange({ ...value, ...changes }));
  return (
    <Section title={t('debts.loyalty')} hint={t('debts.loyaltyHint')}>
      <CheckField
        label={t('debts.givesPoints')}
        value={Boolean(value)}
        onChange={(isOn) => onChange(isOn ? { spendPerPoint: 100 * pointWorth, pointWorth } : null)}
      />
      {bind && (
        <SimpleGrid cols={2} spacing="sm">
          <AmountField label={t('fields.spendPerPoint')} {...bind('spendPerPoint', 0)} />
          <AmountField label={t('fields.pointWorth')} {...bind('pointWorth', 0)} />
        </SimpleGrid>
      )}
    </Section>
  );
}
