import { Stack } from '@mantine/core';
import type { Carrier } from '@shared/shipping/carrier';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCarrier } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { CheckField, TextField } from '../../controls/Fields';
import { CountField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { RateList } from './RateList';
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
          upload: null,
        })}
        save={(row) => books.run(saveCarrier, row)}
        columns={[
          { heading: t('fields.name'), cell: ({ name }) => name },
          { heading: t('fields.remitDays'), isAmount: true, cell: ({ remitDays }) => remitDays },
        ]}
      >
        {(bind, row) => (
          <>
            <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
            <TextField
              label={t('fields.trackingLink')}
              description={t('settings.trackingLinkHint')}
              {...bind('trackingLink')}
            />
            <CountField label={t('fields.remitDays')} {...bind('remitDays', 0)} />
            {(row.kind === 'custom' || row.kind === 'driver') && (
              <CheckField
                label={t('shipping.ownDriver')}
                value={row.kind === 'driver'}
                onChange={(isDriver) => bind('kind').onChange(isDriver ? 'driver' : 'custom')}
              />
            )}
          </>
        )}
      </RateList>
      <WardSettings />
    </Stack>
  );
}
