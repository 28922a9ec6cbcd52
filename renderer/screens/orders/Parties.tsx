import { Anchor, Stack, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { formatPhone } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Detail } from '../../controls/Figures';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';

/** Who bought, and where it goes. */
export function Parties({ order: { customer, delivery, trackingNumber } }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const { country } = useSession().shop;
  return (
    <Stack gap={8} fz="sm">
      {customer ? (
        <div>
          <Anchor component="button" inherit fw={550} ta="left" onClick={() => go('customers', customer.id)}>
            {customer.name}
          </Anchor>
          <Text inherit>
            {[formatPhone(customer.phone, country), customer.email].filter(Boolean).join(' · ')}
          </Text>
        </div>
      ) : (
        <Text inherit>{t('common.walkIn')}</Text>
      )}
      {delivery && (
        <div>
          <Detail>{[t('print.deliverTo'), delivery.method?.name].filter(Boolean).join(' · ')}</Detail>
          <Text inherit>
            {[delivery.recipient, formatPhone(delivery.phone, country)].filter(Boolean).join(' · ')}
          </Text>
          <Text inherit>{addressLine(delivery.address, country)}</Text>
          {delivery.address.former && (
            <Detail>{t('shipping.former', { former: delivery.address.former })}</Detail>
          )}
          {trackingNumber && (
            <Text inherit>
              {t('fields.trackingNumber')}: {trackingNumber}
            </Text>
          )}
        </div>
      )}
    </Stack>
  );
}
