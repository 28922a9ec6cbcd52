import { Stack, TagsInput, TextInput } from '@mantine/core';
import { PROVINCES } from '@shared/addresses/provinces';
import type { ShippingMethod } from '@shared/shipping/zones';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveShippingClass, saveShippingZone } from '../../books/commands/rates';
import { newId } from '../../books/db/ids';
import { ignoringAccents } from '../../controls/AddressFields';
import { AmountField } from '../../controls/NumberFields';
import { Repeated } from '../../controls/Repeated';
import { useSession } from '../../controls/session';
import { NameField, RateList } from './RateList';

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
        {(zone, change) => (
          <>
            <NameField value={zone.name} change={change} />
            <TagsInput
              label={t('fields.provinces')}
              description={t('settings.provincesHint')}
              data={shop.country === 'VN' ? PROVINCES : []}
              filter={ignoringAccents}
              value={zone.provinces}
              onChange={(provinces) => change({ provinces })}
            />
            <Repeated
              rows={zone.methods}
              addLabel={t('settings.addMethod')}
              blank={blankMethod}
              onChange={(methods) => change({ methods })}
            >
              {(method, changeMethod) => (
                <>
                  <TextInput
                    flex={2}
                    label={t('sell.shippingMethod')}
                    value={method.name}
                    onChange={(event) => changeMethod({ name: event.target.value })}
                  />
                  <AmountField
                    flex={1}
                    label={t('fields.fee')}
                    placeholder="0"
                    value={method.fee === 0 ? null : method.fee}
                    onChange={(fee) => changeMethod({ fee: fee ?? 0 })}
                  />
                  <AmountField
                    flex={1}
                    label={t('fields.freeFrom')}
                    value={method.freeFrom}
                    onChange={(freeFrom) => changeMethod({ freeFrom })}
                  />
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
        {(row, change) => (
          <>
            <NameField value={row.name} change={change} />
            <AmountField
              label={t('fields.charge')}
              placeholder="0"
              value={row.charge === 0 ? null : row.charge}
              onChange={(charge) => change({ charge: charge ?? 0 })}
            />
          </>
        )}
      </RateList>
    </Stack>
  );
}
