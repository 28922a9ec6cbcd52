import { Anchor, Button, Checkbox, SimpleGrid, Text, TextInput } from '@mantine/core';
import { trackingLinkOf } from '@shared/shipping/carrier';
import { type Parcel, type Shipment, parcelSchema } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { bookShipment } from '../../books/commands/booking';
import { cancelShipment, prepareShipment, setTrackingNumber } from '../../books/commands/shipping';
import { readRow, readAll } from '../../books/queries/rows';
import { PickOne, named } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { CountField } from '../../controls/NumberFields';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { startBulk } from '../orders/bulk/ProgressDialog';
import type { Target } from '../orders/bulk/run';
import { SyncNotes } from '../sync/SyncNotes';
import { CarrierQuoteLine, useBookable } from './Booking';

export function CarrierSelect({
  value,
  onChange,
}: {
  value: string | null;
  onChange: (carrierId: string | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const carriers = useLiveQuery(() => readAll(db, 'carriers'), [db]);
  return (
    <PickOne
      data-autofocus
      label={t('fields.carrier')}
      none={t('shipping.noCarrier')}
      options={named(carriers)}
      value={value}
      onChange={onChange}
    />
  );
}

export function PrepareDialog({
  orders,
  onClose,
}: {
  orders: readonly Target[];
  onClose: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [parcel, setParcel] = useState(() => parcelSchema.parse({}));
  const set = (changes: Partial<Parcel>): void => setParcel({ ...parcel, ...changes });
  const only = orders.length === 1 ? orders[0] : undefined;
  const title = `${t('shipping.prepare')}: ${only?.number ?? t('bulk.orders', { count: orders.length })}`;
  const provider = useBookable(parcel.carrierId);
  const [wantsBooking, setWantsBooking] = useState(true);
  const book = provider !== null && wantsBooking;
  const each = ({ id }: Target): Promise<unknown> =>
    books.run(prepareShipment, { ...parcel, ...(book && { trackingNumber: '' }), orderId: id, book });
  return (
    <FormDialog
      title={title}
      size={540}
      onSubmit={() => (only ? each(only) : startBulk(title, orders, { each }))}
      onClose={onClose}
    >
      <SimpleGrid cols={2} spacing="sm">
        <CarrierSelect value={parcel.carrierId} onChange={(carrierId) => set({ carrierId })} />
        <TextInput
          label={t('fields.service')}
          value={parcel.service}
          onChange={(event) => set({ service: event.target.value })}
        />
        {only && !book && (
          <TextInput
            label={t('fields.trackingNumber')}
            value={parcel.trackingNumber}
            onChange={(event) => set({ trackingNumber: event.target.value })}
          />
        )}
        {only && (
          <CountField
            label={t('fields.weightGrams')}
            placeholder={t('shipping.fromItems')}
            value={parcel.weightGrams}
            onChange={(weightGrams) => set({ weightGrams })}
          />
        )}
        <DayField
          label={t('fields.estimatedDelivery')}
          value={parcel.estimatedDelivery}
          onChange={(estimatedDelivery) => set({ estimatedDelivery })}
        />
      </SimpleGrid>
      {provider && (
        <Checkbox
          label={t('shipping.bookWith', { carrier: t(`providers.${provider}`) })}
          checked={wantsBooking}
          onChange={(event) => setWantsBooking(event.target.checked)}
        />
      )}
      {provider && only && (
        <CarrierQuoteLine
          key={`${provider} ${parcel.weightGrams}`}
          provider={provider}
          orderId={only.id}
          weightGrams={parcel.weightGrams}
        />
      )}
    </FormDialog>
  );
}

export function ShipmentDialog({
  shipment,
  onClose,
}: {
  shipment: Shipment;
  onClose: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { orderId, carrierId, carrierName, service, weightGrams, estimatedDelivery } = shipment;
  const carrier = useLiveQuery(() => readRow(books.db, 'carriers', carrierId), [books, carrierId]);
  const [trackingNumber, setTyped] = useState(shipment.trackingNumber);
  const provider = useBookable(carrierId);
  const { booking } = shipment;
  const attempt = useNotifyingAction();
  const link = carrier && trackingLinkOf(carrier, trackingNumber);
  const label = t('shipping.cancel');
  const cancel = (): void =>
    ask({
      title: label,
      text: t('shipping.cancelText'),
      yes: label,
      danger: true,
      onYes: (once) => books.run(cancelShipment, { orderId }, once).then(onClose),
    });
  return (
    <FormDialog
      title={shipment.orderNumber}
      size={520}
      onSubmit={(once) =>
        trackingNumber === shipment.trackingNumber ||
        books.run(setTrackingNumber, { orderId, trackingNumber }, once)
      }
      onClose={onClose}
      aside={
        shipment.stage === 'ready' && (
          <Button variant="subtle" color="red" onClick={cancel}>
            {label}
          </Button>
        )
      }
    >
      <Text size="sm">
        {[
          carrierName,
          service,
          `${weightGrams} g`,
          typeof booking?.fee === 'number' && `${t('fields.fee')}: ${formats.money(booking.fee)}`,
          estimatedDelivery && `${t('fields.estimatedDelivery')}: ${formats.day(estimatedDelivery)}`,
        ]
          .filter(Boolean)
          .join(' · ')}
      </Text>
      <TextInput
        data-autofocus
        label={t('fields.trackingNumber')}
        readOnly={booking !== undefined}
        value={trackingNumber}
        onChange={(event) => setTyped(event.target.value)}
      />
      {link && (
        <Anchor size="sm" href={link} target="_blank" rel="noreferrer">
          {link}
        </Anchor>
      )}
      {provider && !booking && shipment.stage === 'ready' && shipment.trackingNumber === '' && (
        <Button
          variant="light"
          onClick={() => attempt(() => books.run(bookShipment, { orderId }).then(onClose))}
        >
          {t('shipping.bookWith', { carrier: carrierName })}
        </Button>
      )}
      <SyncNotes subjectId={orderId} mode={shipment.mode} />
    </FormDialog>
  );
}
