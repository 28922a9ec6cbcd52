import { Anchor, Text } from '@mantine/core';
import { addressLine, blankAddress } from '@shared/addresses/address';
import type { Order } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveBillingAddress } from '../../../books/commands/orders';
import { AddressFields } from '../../../controls/AddressFields';
import { FormDialog } from '../../../controls/Dialog';
import { Hint } from '../../../controls/Page';
import { openDialog } from '../../../controls/dialogs';
import { useSession } from '../../../controls/session';

function BillingDialog({ order }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const [address, setAddress] = useState(order.billingAddress ?? blankAddress(shop.country));
  const billingAddress = (address.street + address.ward + address.province).trim() === '' ? null : address;
  return (
    <FormDialog
      title={t('fields.billingAddress')}
      size={640}
      onSubmit={(once) => books.run(saveBillingAddress, { orderId: order.id, billingAddress }, once)}
    >
      <AddressFields autoFocus value={address} onChange={setAddress} />
      <Hint>{t('orders.billingHint')}</Hint>
    </FormDialog>
  );
}

/** A billing address can be added until the invoice is issued. An existing one is always shown. */
export function BillingAddress({ order }: { order: Order }): ReactElement | null {
  const { t } = useTranslation();
  const { country } = useSession().shop;
  const { billingAddress, customer, invoice, status } = order;
  if (!billingAddress && (!customer || invoice || isClosed(status))) return null;
  return (
    <div>
      <Anchor component="button" size="sm" onClick={() => openDialog(<BillingDialog order={order} />)}>
        {t('fields.billingAddress')}
      </Anchor>
      {billingAddress && <Text size="sm">{addressLine(billingAddress, country)}</Text>}
    </div>
  );
}
