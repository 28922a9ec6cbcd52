import { amountSchema, daySchema, idSchema } from '@shared/input';
import { takesCurrency } from '@shared/online/connection';
import { type AlertKind, orderSubject } from '@shared/online/job';
import type { OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { followCarrier, outgoingParcel } from '@shared/shipping/booking';
import { CONNECTED_CARRIERS, PARCEL_STAGES, type ParcelStage, SETBACKS } from '@shared/shipping/carrierCalls';
import { readyShipment, setTrackingNumber } from '@shared/shipping/ship';
import { type Shipment, liveShipment, withShipment } from '@shared/shipping/shipment';
import { z } from 'zod';
import { command } from '../db/command';
import { newId } from '../db/ids';
import { Ledger } from '../db/ledger';
import { changeOrder } from './orderFile';
import { endJob, enqueue, onJob, raiseAlert } from './outbox';

export async function queueBooking(ledger: Ledger, file: OrderFile): Promise<OrderFile> {
  const shipment = readyShipment(file);
  if (shipment.booking) throw new Refusal('booked');
  const { kind } = found(await ledger.tables.carriers.get(shipment.carrierId ?? ''));
  const provider = found(CONNECTED_CARRIERS.find((name) => name === kind));
  if (!takesCurrency(provider, file.order.currency))
    throw new Refusal('gatewayCurrency', { currency: file.order.currency });

  const reference = newId();
  const parcel = outgoingParcel(file, shipment, reference);
  await enqueue(ledger, orderSubject(file.order), { kind: 'book', provider, parcel }, reference);
  return withShipment(file, {
    ...shipment,
    booking: { provider, reference, codAmount: parcel.codAmount, fee: null, stage: null },
  });
}

export const bookShipment = command('bookShipment', z.object({ orderId: idSchema }), (ledger, { orderId }) =>
  changeOrder(ledger, orderId, async (file) => ({ file: await queueBooking(ledger, file) })),
);

export const recordBooking = command(
  'recordBooking',
  onJob.extend({
    trackingNumber: z.string().toUpperCase(),
    fee: amountSchema,
    estimatedDelivery: daySchema.nullable(),
  }),
  async (ledger, { jobId, trackingNumber, fee, estimatedDelivery }) => {
    const { subject } = found(await ledger.tables.jobs.get(jobId));
    await endJob(ledger, jobId, 'done');
    await changeOrder(ledger, subject.id, (file, moment) => {
      const shipment = liveShipment(file);
      // The booking was cancelled during the request. The next job cancels it at the carrier.
      if (shipment?.booking?.reference !== jobId) return { file };
      const booking = { ...shipment.booking, fee, stage: 'booked' } as const;
      const booked = withShipment(file, {
        ...shipment,
        booking,
        estimatedDelivery: estimatedDelivery ?? shipment.estimatedDelivery,
      });
      return { file: setTrackingNumber(booked, trackingNumber, moment) };
    });
  },
);

export const recordParcelCancelled = command(
  'recordParcelCancelled',
  onJob.extend({ cancelled: z.boolean() }),
  async (ledger, { jobId, cancelled }) => {
    const { subject, task } = found(await ledger.tables.jobs.get(jobId));
    await endJob(ledger, jobId, 'done');
    if (!cancelled) await raiseAlert(ledger, { subject, provider: task.provider, kind: 'parcelLeft' });
  },
);

/** The alert, if any, for a stage that the carrier reports, given the shipment's stage in the books. */
function alertKindOf(stage: ParcelStage, shipment: Shipment | undefined): AlertKind | null {
  if (stage === 'lost') return 'parcelLost';
  if (stage === 'cancelled') return 'parcelCancelled';
  const isBack = stage === 'returning' || stage === 'returned';
  const differs = shipment?.stage === 'delivered' ? isBack : stage === 'delivered';
  return differs ? 'parcelDiffers' : null;
}

export const recordTracking = command(
  'recordTracking',
  z.object({
    orderId: idSchema,
    reference: idSchema,
    stage: z.enum(PARCEL_STAGES),
    setback: z.enum(SETBACKS).optional(),
  }),
  (ledger, { orderId, reference, stage, setback }) =>
    changeOrder(ledger, orderId, async (before, moment) => {
      const shipment = liveShipment(before);
      const booking = shipment?.booking;
      if (!shipment || booking?.reference !== reference) return { file: before };
      const hasMoved = booking.stage !== stage;
      if (!hasMoved && booking.setback === setback) return { file: before };
      const { setback: _earlier, ...rest } = booking;
      const noted = withShipment(before, {
        ...shipment,
        booking: { ...rest, stage, ...(setback && { setback }) },
      });
      const file = hasMoved ? followCarrier(noted, stage, moment) : noted;
      const kind = setback ?? (hasMoved ? alertKindOf(stage, liveShipment(file)) : null);
      if (kind)
        await raiseAlert(ledger, { subject: orderSubject(file.order), provider: booking.provider, kind });
      return { file };
    }),
);
