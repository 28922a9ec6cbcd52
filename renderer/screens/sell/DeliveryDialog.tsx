import { Button, SimpleGrid, TextInput } from '@mantine/core';
import { type Address, addressLine } from '@shared/addresses/address';
import { NO_FORMER } from '@shared/addresses/suggest';
import type { Customer } from '@shared/customers/customer';
import { formatPhone, requirePhone } from '@shared/customers/phone';
import type { DeliveryRequest } from '@shared/selling/basket';
import { methodsFor } from '@shared/shipping/zones';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { readRow } from '../../books/queries/rows';
import { AddressFields } from '../../controls/AddressFields';
import { PickOne } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { AmountField } from '../../controls/NumberFields';
import { openDialog, useClose } from '../../controls/dialogs';
import { type Session, useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';
import { changeBasket, useCart } from './cart';
import { usualDelivery } from './delivery';

interface DeliveryDialogProps {
  initial: DeliveryRequest;
  customer: Customer | undefined;
}

function DeliveryDialog({ initial, customer }: DeliveryDialogProps): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const close = useClose();
  const zones = useAll('shippingZones') ?? [];
  const [delivery, setDelivery] = useState({ ...initial, phone: formatPhone(initial.phone, shop.country) });
  const set = (changes: Partial<DeliveryRequest>): void => setDelivery({ ...delivery, ...changes });
  const methods = methodsFor(zones, delivery.address);
  const known = (customer?.addresses ?? []).map((address) => ({
    address,
    line: addressLine(address, shop.country),
  }));

  const setAddress = (address: Address): void => {
    const serving = methodsFor(zones, address);
    const isSameZone = serving[0]?.id === methods[0]?.id;
    set({ address, methodId: isSameZone ? delivery.methodId : (serving[0]?.id ?? null) });
  };
  const save = (): void =>
    changeBasket({
      delivery: { ...delivery, phone: delivery.phone.trim() && requirePhone(delivery.phone, shop.country) },
    });
  const remove = (): void => {
    changeBasket({ delivery: null });
    close();
  };

  return (
    <FormDialog
      title={t('sell.delivery')}
      size={640}
      onSubmit={save}
      aside={
        <Button variant="subtle" color="gray" onClick={remove}>
          {t('sell.noDelivery')}
        </Button>
      }
    >
      <SimpleGrid cols={2} spacing="sm">
        <TextInput
          data-autofocus={!initial.recipient || undefined}
          label={t('fields.recipient')}
          value={delivery.recipient}
          onChange={(event) => set({ recipient: event.target.value })}
        />
        <TextInput
          label={t('fields.phone')}
          value={delivery.phone}
          onChange={(event) => set({ phone: event.target.value })}
        />
      </SimpleGrid>
      {known.length > 1 && (
        <PickOne
          label={t('sell.savedAddresses')}
          none={t('sell.anotherAddress')}
          options={known.map(({ line }) => ({ value: line, label: line }))}
          value={known.find(({ line }) => line === addressLine(delivery.address, shop.country))?.line}
          onChange={(chosen) =>
            setAddress(
              known.find(({ line }) => line === chosen)?.address ?? {
                ...delivery.address,
                street: '',
                ward: '',
                ...NO_FORMER,
              },
            )
          }
        />
      )}
      <AddressFields autoFocus={initial.recipient !== ''} value={delivery.address} onChange={setAddress} />
      <SimpleGrid cols={2} spacing="sm">
        <PickOne
          label={t('sell.shippingMethod')}
          none={t('sell.noMethod')}
          options={methods.map(({ id, name, fee }) => ({
            value: id,
            label: `${name} · ${formats.money(fee)}`,
          }))}
          value={delivery.methodId}
          onChange={(methodId) => set({ methodId })}
        />
        <AmountField
          label={t('sell.ownFee')}
          placeholder={t('sell.workedOut')}
          value={delivery.fee}
          onChange={(fee) => set({ fee })}
        />
      </SimpleGrid>
    </FormDialog>
  );
}

export async function showDeliveryDialog(session: Session): Promise<void> {
  const { customerId, delivery } = useCart.getState().cart.basket;
  const customer = await readRow(session.books.db, 'customers', customerId);
  const initial = delivery ?? (await usualDelivery(session, customer));
  openDialog(<DeliveryDialog initial={initial} customer={customer} />);
}
