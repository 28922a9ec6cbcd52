import { idSchema } from '@shared/input';
import { Refusal, found } from '@shared/refusal';
import * as ship from '@shared/shipping/ship';
import { type Parcel, liveShipment, parcelSchema } from '@shared/shipping/shipment';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { shipmentTracked } from '../queries/shipping';
import { queueBooking } from './booking';
import { changeOrder } from './orderFile';

async function requireFreeNumber({ tables }: Ledger, orderId: string, trackingNumber: string): Promise<void> {
  const other = await shipmentTracked(tables, trackingNumber);
  if (other && other.orderId !== orderId)
    throw new Refusal('trackingTaken', { trackingNumber, number: other.orderNumber });
}

export async function namedParcel(
  ledger: Ledger,
  orderId: string,
  parcel: Parcel,
): Promise<ship.NamedParcel> {
  await requireFreeNumber(ledger, orderId, parcel.trackingNumber);
  const carrier =
    parcel.carrierId === null ? null : found(await ledger.tables.carriers.get(parcel.carrierId));
  return { ...parcel, carrierName: carrier?.name ?? '' };
}

export const prepareShipment = command(
  'prepareShipment',
  parcelSchema.extend({
    orderId: idSchema,
    /** Book it with the carrier through the outbox. */ book: z.boolean().default(false),
  }),
  (ledger, { orderId, book, ...parcel }) =>
    changeOrder(ledger, orderId, async (before, moment) => {
      const file = ship.prepareShipment(before, await namedParcel(ledger, orderId, parcel), moment);
      return { file: book ? await queueBooking(ledger, file) : file };
    }),
);

export const cancelShipment = command(
  'cancelShipment',
  z.object({ orderId: idSchema }),
  (ledger, { orderId }) =>
    changeOrder(ledger, orderId, (file, moment) => ({ file: ship.cancelShipment(file, moment) })),
);

export const setTrackingNumber = command(
  'setTrackingNumber',
  parcelSchema.pick({ trackingNumber: true }).extend({ orderId: idSchema }),
  (ledger, { orderId, trackingNumber }) =>
    changeOrder(ledger, orderId, async (file, moment) => {
      if (liveShipment(file)?.booking) throw new Refusal('booked');
      await requireFreeNumber(ledger, orderId, trackingNumber);
      return { file: ship.setTrackingNumber(file, trackingNumber, moment) };
    }),
);

/** Hands a prepared parcel to its carrier. */
export const handOverParcel = command(
  'handOverParcel',
  z.object({ orderId: idSchema }),
  (ledger, { orderId }) =>
    changeOrder(ledger, orderId, (file, moment) => ({
      file: ship.shipOrder(file, ship.readyShipment(file), moment),
    })),
);
