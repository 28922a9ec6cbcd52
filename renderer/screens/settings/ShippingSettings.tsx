import { Stack, TagsInput } from '@mantine/core';
import { PROVINCES } from '@shared/addresses/provinces';
import type { ShippingMethod } from '@shared/shipping/zones';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveShippingClass, saveShippingZone } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { ignoringAccents } from '../../controls/AddressFields';
import { TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { Repeated } from '../../controls/Repeated';
import { useSession } from '../../controls/session';
import { RateList } from './RateList';

function blankMethod(): ShippingMethod {
  return { id: newId(), name: '', fee: 0, freeFrom: null };
}

export function ShippingSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  return (
    <Stack gap="sm">
      <RateList
        table="shippingZones"
        blank={() => ({ id: newId(), name: '', provinces: [], methods: [blankMethod()] })}
        save={(row) => books.run(saveShippingZone, row)}
        columns={[
          { heading: t('fields.name'), cell: ({ name }) => name },
          {
            heading: t('fields.provinces'),
            cell: ({ provinces }) => provinces.join(', ') || t('settings.everywhereElse'),
          },
          {
            heading: t('fields.methods'),
            cell: ({ methods }) =>
              methods.map(({ name, fee }) => `${name} ${formats.money(fee)}`).join(' · '),
          },
        ]}
      >
        {(bind) => (
          <>
            <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
            <TagsInput
              label={t('fields.provinces')}
              description={t('settings.provincesHint')}
              data={shop.country === 'VN' ? PROVINCES : []}
              filter={ignoringAccents}
              {...bind('provinces')}
            />
            <Repeated {...bind('methods')} addLabel={t('settings.addMethod')} blank={blankMethod}>
              {(bindMethod) => (
                <>
                  <TextField flex={2} label={t('sell.shippingMethod')} {...bindMethod('name')} />
                  <AmountField flex={1} label={t('fields.fee')} placeholder="0" {...bindMethod('fee', 0)} />
                  <AmountField flex={1} label={t('fields.freeFrom')} {...bindMethod('freeFrom')} />
                </>
              )}
            </Repeated>
          </>
        )}
      </RateList>
      <RateList
        table="shippingClasses"
        blank={() => ({ id: newId(), name: '', charge: 0 })}
        save={(row) => books.run(saveShippingClass, row)}
        columns={[
          { heading: t('fields.name'), cell: ({ name }) => name },
          { heading: t('fields.charge'), isAmount: true, cell: ({ charge }) => formats.money(charge) },
        ]}
      >
        {(bind) => (
          <>
            <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
            <AmountField label={t('fields.charge')} placeholder="0" {...bind('charge', 0)} />
          </>
        )}
      </RateList>
    </Stack>
  );
}
