import { Group, SegmentedControl } from '@mantine/core';
import type { Discount } from '@shared/pricing/discount';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { AmountField, NumberField } from './NumberFields';
import { useSession } from './session';

interface DiscountFieldProps {
  label: string;
  value: Discount | null;
  onChange: (discount: Discount | null) => void;
  'data-autofocus'?: boolean;
}

export function DiscountField({ value, onChange, ...props }: DiscountFieldProps): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const [type, setType] = useState<string>(value?.type ?? 'percent');
  return (
    <Group gap="xs" align="flex-start" wrap="nowrap">
      {type === 'percent' ? (
        <NumberField
          {...props}
          flex={1}
          value={value?.type === 'percent' ? value.percent : null}
          onChange={(percent) => onChange(percent === null ? null : { type: 'percent', percent })}
        />
      ) : (
        <AmountField
          {...props}
          flex={1}
          value={value?.type === 'amount' ? value.amount : null}
          onChange={(amount) => onChange(amount === null ? null : { type: 'amount', amount })}
        />
      )}
      <SegmentedControl
        mt={24}
        aria-label={t('common.discountType')}
        value={type}
        data={[
          { value: 'percent', label: '%' },
          { value: 'amount', label: shop.currency },
        ]}
        onChange={(next) => {
          setType(next);
          onChange(null);
        }}
      />
    </Group>
  );
}
