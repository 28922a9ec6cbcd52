import { Checkbox, Group, NativeSelect, SimpleGrid, Stack, TagsInput, TextInput } from '@mantine/core';
import { EXPIRY_DAYS, type Cycle, INTERVALS, type Plan } from '@shared/billing/plan';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { DiscountField } from '../../controls/DiscountField';
import { AmountField, CountField } from '../../controls/NumberFields';
import { Section } from '../../controls/Page';
import { Repeated } from '../../controls/Repeated';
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
      <NativeSelect
        mt={24}
        aria-label={`${label}: ${t('fields.unit')}`}
        data={INTERVALS.map((name) => ({ value: name, label: t(`billing.units.${name}`) }))}
        value={interval}
        onChange={(event) => {
          const next = event.target.value as Cycle['interval'];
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
  return (
    <Section title={t('billing.plan')}>
      <SimpleGrid cols={4} spacing="sm">
        <CycleFields
          label={t('fields.count')}
          value={plan}
          onChange={(cycle) => set(cycle ? { interval: cycle.interval, count: cycle.count } : { count: 0 })}
        />
        <CycleFields label={t('fields.trial')} value={plan.trial} onChange={(trial) => set({ trial })} />
        <AmountField
          label={t('fields.setupFee')}
          value={plan.setupFee === 0 ? null : plan.setupFee}
          onChange={(fee) => set({ setupFee: fee ?? 0 })}
        />
        <CountField
          label={t('fields.bills')}
          placeholder={t('billing.noEnd')}
          value={plan.bills}
          onChange={(bills) => set({ bills })}
        />
        <DiscountField
          label={t('billing.openingDiscount')}
          value={plan.discount}
          onChange={(discount) => set({ discount })}
        />
        <CountField
          label={t('fields.discountBills')}
          placeholder="1"
          disabled={!plan.discount}
          value={plan.discountBills === 1 ? null : plan.discountBills}
          onChange={(count) => set({ discountBills: count ?? 1 })}
        />
        <Checkbox
          mt={22}
          label={t('billing.isProvisioned')}
          description={t('billing.isProvisionedHint')}
          checked={plan.isProvisioned}
          onChange={(event) => set({ isProvisioned: event.target.checked })}
        />
        <CountField
          label={t('fields.graceDays')}
          placeholder="0"
          disabled={!plan.isProvisioned}
          value={plan.graceDays === 0 ? null : plan.graceDays}
          onChange={(days) => set({ graceDays: days ?? 0 })}
        />
        <CountField
          label={t('fields.expiryDays')}
          placeholder={String(EXPIRY_DAYS)}
          value={plan.expiryDays ?? null}
          onChange={(days) => set({ expiryDays: days ?? undefined })}
        />
      </SimpleGrid>
      <TagsInput
        label={t('fields.features')}
        placeholder={t('billing.featuresHint')}
        value={plan.features}
        onChange={(features) => set({ features })}
      />
      <SimpleGrid cols={2} mt={6}>
        <Stack gap={6}>
          <Repeated
            mayBeEmpty
            rows={plan.limits}
            addLabel={t('billing.addLimit')}
            blank={() => ({ name: '', limit: 0 })}
            onChange={(limits) => set({ limits })}
          >
            {({ name, limit }, change) => (
              <>
                <TextInput
                  flex={1}
                  label={t('billing.limitName')}
                  value={name}
                  onChange={(event) => change({ name: event.target.value })}
                />
                <CountField
                  label={t('fields.limit')}
                  value={limit === 0 ? null : limit}
                  onChange={(next) => change({ limit: next ?? 0 })}
                />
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
