import { Group, SimpleGrid, Stack, TagsInput } from '@mantine/core';
import { EXPIRY_DAYS, type Cycle, INTERVALS, type Plan } from '@shared/billing/plan';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { DiscountField } from '../../controls/DiscountField';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { AmountField, CountField } from '../../controls/NumberFields';
import { Section } from '../../controls/Page';
import { Repeated } from '../../controls/Repeated';
import { bindTo } from '../../controls/bind';
import { CustomFieldsEditor } from '../billing/CustomFields';

function CycleFields({
  label,
  value,
  onChange,
}: {
  label: string;
  value: Cycle | null;
  onChange: (cycle: Cycle | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const [interval, choose] = useState(value?.interval ?? 'day');
  return (
    <Group gap={6} wrap="nowrap" align="flex-start" grow>
      <CountField
        label={label}
        value={value?.count === 0 ? null : value?.count}
        onChange={(count) => onChange(count === null ? null : { interval, count })}
      />
      <SelectField
        mt={24}
        aria-label={`${label}: ${t('fields.unit')}`}
        data={INTERVALS.map((name) => ({ value: name, label: t(`billing.units.${name}`) }))}
        value={interval}
        onChange={(next) => {
          choose(next);
          onChange(value && { ...value, interval: next });
        }}
      />
    </Group>
  );
}

export function PlanEditor({ plan, onChange }: { plan: Plan; onChange: (plan: Plan) => void }): ReactElement {
  const { t } = useTranslation();
  const set = (changes: Partial<Plan>): void => onChange({ ...plan, ...changes });
  const bind = bindTo(plan, set);
  return (
    <Section title={t('billing.plan')}>
      <SimpleGrid cols={4} spacing="sm">
        <CycleFields
          label={t('fields.count')}
          value={plan}
          onChange={(cycle) => set(cycle ? { interval: cycle.interval, count: cycle.count } : { count: 0 })}
        />
        <CycleFields label={t('fields.trial')} {...bind('trial')} />
        <AmountField label={t('fields.setupFee')} {...bind('setupFee', 0)} />
        <CountField label={t('fields.bills')} placeholder={t('billing.noEnd')} {...bind('bills')} />
        <DiscountField label={t('billing.openingDiscount')} {...bind('discount')} />
        <CountField
          label={t('fields.discountBills')}
          placeholder="1"
          disabled={!plan.discount}
          {...bind('discountBills', 1)}
        />
        <CheckField
          mt={22}
          label={t('billing.isProvisioned')}
          description={t('billing.isProvisionedHint')}
          {...bind('isProvisioned')}
        />
        <CountField
          label={t('fields.graceDays')}
          placeholder="0"
          disabled={!plan.isProvisioned}
          {...bind('graceDays', 0)}
        />
        <CountField
          label={t('fields.expiryDays')}
          placeholder={String(EXPIRY_DAYS)}
          {...bind('expiryDays', undefined)}
        />
      </SimpleGrid>
      <TagsInput label={t('fields.features')} placeholder={t('billing.featuresHint')} {...bind('features')} />
      <SimpleGrid cols={2} mt={6}>
        <Stack gap={6}>
          <Repeated
            mayBeEmpty
            {...bind('limits')}
            addLabel={t('billing.addLimit')}
            blank={() => ({ name: '', limit: 0 })}
          >
            {(bindLimit) => (
              <>
                <TextField flex={1} label={t('billing.limitName')} {...bindLimit('name')} />
                <CountField label={t('fields.limit')} {...bindLimit('limit', 0)} />
              </>
            )}
          </Repeated>
        </Stack>
        <Stack gap={6}>
          <CustomFieldsEditor
            namesOnly
            fields={plan.customFields.map(({ name, isSecret }) => ({ name, isSecret, value: '' }))}
            onChange={(fields) =>
              set({ customFields: fields.map(({ name, isSecret }) => ({ name, isSecret })) })
            }
          />
        </Stack>
      </SimpleGrid>
    </Section>
  );
}
