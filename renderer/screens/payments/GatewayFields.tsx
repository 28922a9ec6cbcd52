import { Checkbox, Text } from '@mantine/core';
import type { GatewayName } from '@shared/online/connection';
import { found } from '@shared/refusal';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import type { Entry } from './paying';

interface GatewayFieldsProps {
  gateways: GatewayName[];
  hasCustomer: boolean;
  entry: Entry;
  onChange: (changes: Partial<Entry>) => void;
}

export function GatewayFields({ gateways, hasCustomer, entry, onChange }: GatewayFieldsProps): ReactElement {
  const { t } = useTranslation();
  const provider = entry.provider ?? found(gateways[0]);
  return (
    <>
      <Choice
        hideLabel
        label={t('pay.ways.link')}
        options={gateways}
        labelOf={(name) => t(`providers.${name}`)}
        value={provider}
        onChange={(name) => onChange({ provider: name })}
      />
      <Text size="sm" c="dimmed">
        {t('links.hint')}
      </Text>
      {provider === 'stripe' && hasCustomer && (
        <Checkbox
          label={t('links.savesCard')}
          checked={entry.savesCard}
          onChange={(event) => onChange({ savesCard: event.target.checked })}
        />
      )}
    </>
  );
}
