import { Anchor, Button, SimpleGrid, Text } from '@mantine/core';
import type { Order, OrderFile } from '@shared/orders/order';
import { found } from '@shared/refusal';
import { trackingLinkOf } from '@shared/shipping/carrier';
import { liveShipment, parcelSchema } from '@shared/shipping/shipment';
import { termsOf } from '@shared/shipping/terms';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { bookShipment } from '../../books/commands/booking';
import {
  cancelShipment,
  changeShipment,
  prepareShipment,
  setTrackingNumber,
} from '../../books/commands/shipping';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, TextField } from '../../controls/Fields';
import { CountField } from '../../controls/NumberFields';
import { useDraft } from '../../controls/bind';
import { ask } from '../../controls/confirm';
import { openDialog, useClose } from '../../controls/dialogs';
import { type Session, useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useRow } from '../../controls/useQuery';
import { startBulk } from '../orders/bulk/ProgressDialog';
import type { Target } from '../orders/bulk/run';
import { SyncNotes } from '../sync/SyncNotes';
import { CarrierQuoteLine, useBookable } from './Booking';
import { doorOutcomesOf, showDoorOutcome } from './DoorDialog';
import { CarrierSelect, TermsFields, type Usual, usualParcel } from './TermsFields';

function PrepareDialog({ orders, usual }: { orders: readonly Order[]; usual: Usual }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [parcel, bind, set] = useDraft(() => parcelSchema.parse(usual));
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
    >
      <SimpleGrid cols={2} spacing="sm">
        <CarrierSelect {...bind('carrierId')} />
        <TextField label={t('fields.service')} {...bind('service')} />
        {only && !book && <TextField label={t('fields.trackingNumber')} {...bind('trackingNumber')} />}
        {only && (
          <CountField
            label={t('fields.weightGrams')}
            placeholder={t('shipping.fromItems')}
            {...bind('weightGrams')}
          />
        )}
        <DayField label={t('fields.estimatedDelivery')} {...bind('estimatedDelivery')} />
      </SimpleGrid>
      <TermsFields value={parcel} orders={orders} onChange={set} />
      {provider && (
        <CheckField
          label={t('shipping.bookWith', { carrier: t(`providers.${provider}`) })}
          value={wantsBooking}
          onChange={setWantsBooking}
        />
      )}
      {provider && only && (
        <CarrierQuoteLine
          key={`${provider} ${parcel.weightGrams}`}
          provider={provider}
          orderId={only.id}
          parcel={parcel}
        />
      )}
    </FormDialog>
  );
}

export async function showPrepareDialog(session: Session, orders: readonly Order[]): Promise<void> {
  const usual = await usualParcel(session);
  openDialog(<PrepareDialog orders={orders} usual={usual} />);
}

function ShipmentDialog({ file }: { file: OrderFile }): ReactElement {
  const close = useClose();
  const shipment = found(liveShipment(file));
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { orderId, carrierId, carrierName, service, weightGrams, estimatedDelivery } = shipment;
  const carrier = useRow('carriers', carrierId);
  const [trackingNumber, setTyped] = useState(shipment.trackingNumber);
  const provider = useBookable(carrierId);
  const { booking } = shipment;
  const canChange = shipment.stage === 'ready' && !booking;
  const [parcel, bind, set] = useDraft({ ...termsOf(shipment), carrierId, weightGrams: weightGrams || null });
  const attempt = useNotifyingAction();
  const save = async (): Promise<void> => {
    if (canChange) await books.run(changeShipment, { ...parcel, orderId });
    if (trackingNumber !== shipment.trackingNumber)
      await books.run(setTrackingNumber, { orderId, trackingNumber });
  };
  const tellOutcome = (): void => {
    close();
    showDoorOutcome(file);
  };
  const link = carrier && trackingLinkOf(carrier, trackingNumber);
  const label = t('shipping.cancel');
  const cancel = (): void =>
    ask({
      title: label,
      text: t('shipping.cancelText'),
      yes: label,
      danger: true,
      onYes: (once) => books.run(cancelShipment, { orderId }, once).then(close),
    });
  return (
    <FormDialog
      title={shipment.orderNumber}
      size={560}
      onSubmit={save}
      aside={
        shipment.stage === 'ready' ? (
          <Button variant="subtle" color="red" onClick={cancel}>
            {label}
          </Button>
        ) : (
          doorOutcomesOf(file).length > 0 && (
            <Button variant="light" onClick={tellOutcome}>
              {t('door.title')}
            </Button>
          )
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
      <TextField
        data-autofocus
        label={t('fields.trackingNumber')}
        readOnly={booking !== undefined}
        value={trackingNumber}
        onChange={setTyped}
      />
      {link && (
        <Anchor size="sm" href={link} target="_blank" rel="noreferrer">
          {link}
        </Anchor>
      )}
      {canChange && (
        <>
          <SimpleGrid cols={2} spacing="sm">
            <CarrierSelect {...bind('carrierId')} />
            <CountField label={t('fields.weightGrams')} {...bind('weightGrams')} />
          </SimpleGrid>
          <TermsFields value={parcel} orders={[file.order]} onChange={set} />
        </>
      )}
      {provider &&
        parcel.carrierId === carrierId &&
        !booking &&
        shipment.stage === 'ready' &&
        shipment.trackingNumber === '' && (
          <Button
            variant="light"
            onClick={() =>
              attempt(() =>
                save()
                  .then(() => books.run(bookShipment, { orderId }))
                  .then(close),
              )
            }
          >
            {t('shipping.bookWith', { carrier: carrierName })}
          </Button>
        )}
      <SyncNotes subjectId={orderId} mode={shipment.mode} />
    </FormDialog>
  );
}

export function showShipmentDialog(file: OrderFile): void {
  openDialog(<ShipmentDialog file={file} />);
}
