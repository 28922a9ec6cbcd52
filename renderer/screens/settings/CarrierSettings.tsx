import { Checkbox, Stack, TextInput } from '@mantine/core';
import type { Carrier } from '@shared/shipping/carrier';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCarrier } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { CountField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { NameField, RateList } from './RateList';
import { WardSettings } from './WardSettings';

export function CarrierSettings(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  return (
    <Stack gap="sm">
      <RateList
        table="carriers"
        blank={(): Carrier => ({
          id: newId(),
          name: '',
          kind: 'custom',
          trackingLink: '',
          remitDays: 7,
          layout: null,
        })}
        save={(row) => books.run(saveCarrier, row)}
        columns={[
          { heading: t('fields.name'), cell: ({ name }) => name },
          { heading: t('fields.remitDays'), isAmount: true, cell: ({ remitDays }) => remitDays },
        ]}
      >
        {(row, change) => (
          <>
            <NameField value={row.name} change={change} />
            <TextInput
              label={t('fields.trackingLink')}
              description={t('settings.trackingLinkHint')}
              value={row.trackingLink}
              onChange={(event) => change({ trackingLink: event.target.value })}
            />
            <CountField
              label={t('fields.remitDays')}
              value={row.remitDays === 0 ? null : row.remitDays}
              onChange={(days) => change({ remitDays: days ?? 0 })}
            />
            {(row.kind === 'custom' || row.kind === 'driver') && (
              <Checkbox
                label={t('shipping.ownDriver')}
                checked={row.kind === 'driver'}
                onChange={(event) => change({ kind: event.target.checked ? 'driver' : 'custom' })}
              />
            )}
          </>
        )}
      </RateList>
      <WardSettings />
    </Stack>
  );
}
