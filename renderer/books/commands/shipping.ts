import { idSchema } from '@shared/input';
import type { OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { handOverId } from '@shared/shipping/handOver';
import { LABEL_KINDS, outdatedLabel } from '@shared/shipping/label';
import * as ship from '@shared/shipping/ship';
import {
  type Parcel,
  type Shipment,
  liveShipment,
  parcelSchema,
  withShipment,
} from '@shared/shipping/shipment';
import { type Moment, newFact } from '@shared/shop/moment';
import { API_ACTOR } from '@shared/staff/staff';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { labelsOf, shipmentTracked } from '../queries/shipping';
import { queueBooking } from './booking';
import { changeOrder } from './orderFile';

async function requireFreeNumber({ tables }: Ledger, orderId: string, trackingNumber: string): Promise<void> {
  const other = await shipmentTracked(tables, trackingNumber);
  if (other && other.orderId !== orderId)
    throw new Refusal('trackingTaken', { trackingNumber, number: other.orderNumber });
}

async function carrierNameOf({ tables }: Ledger, carrierId: string | null): Promise<string> {
  return carrierId === null ? '' : found(await tables.carriers.get(carrierId)).name;
}

export async function namedParcel(
  ledger: Ledger,
  orderId: string,
  parcel: Parcel,
): Promise<ship.NamedParcel> {
  await requireFreeNumber(ledger, orderId, parcel.trackingNumber);
  return { ...parcel, carrierName: await carrierNameOf(ledger, parcel.carrierId) };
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

export const changeShipment = command(
  'changeShipment',
  parcelSchema
    .pick({ carrierId: true, weightGrams: true, feePayer: true, inspection: true })
    .extend({ orderId: idSchema }),
  (ledger, { orderId, weightGrams, ...parcel }) =>
    changeOrder(ledger, orderId, async (file, moment) => {
      const carrierName = await carrierNameOf(ledger, parcel.carrierId);
      const changes = { ...parcel, carrierName, ...(weightGrams !== null && { weightGrams }) };
      return { file: ship.changeShipment(file, changes, moment) };
    }),
);

/** Records a digest of what each label or carrier upload contained. It needs no hold, so any till can print any parcel. */
export const recordLabels = command(
  'recordLabels',
  z.object({
    kind: z.enum(LABEL_KINDS),
    labels: z.array(z.object({ orderId: idSchema, digest: z.string().max(64) })),
  }),
  (ledger, { kind, labels }) =>
    ledger.put(
      'labels',
      labels.map((label) => ({ ...ledger.fact(), ...label, kind })),
    ),
);

/** Today's open batch for a parcel's carrier at this till, which is begun if there is none. */
async function batchFor(ledger: Ledger, shipment: Shipment, moment: Moment): Promise<string> {
  const { mode, carrierId, carrierName } = shipment;
  const day = shopDay(moment.at, moment.shop.timeZone);
  const batch = { ...newFact(moment), mode, day, carrierId, carrierName, isOpen: true };
  for (let turn = 1; ; turn += 1) {
    const id = handOverId(batch, turn);
    const stored = await ledger.tables.handOvers.get(id);
    if (!stored) await ledger.put('handOvers', [{ ...batch, id }]);
    if (stored?.isOpen ?? true) return id;
  }
}

/** Ships an order and adds its parcel to a hand-over batch. Refuses if the parcel's label is out of date. */
export async function sendOff(
  ledger: Ledger,
  before: OrderFile,
  parcel: ship.NamedParcel,
  moment: Moment,
): Promise<OrderFile> {
  const file = ship.shipOrder(before, parcel, moment);
  const shipment = liveShipment(file);
  if (!shipment) return file;
  // Skip the label check for the API, which reports parcels that have already been shipped.
  const outdated =
    moment.actor.id !== API_ACTOR && outdatedLabel(before, await labelsOf(ledger.tables, file.order.id));
  if (outdated) throw new Refusal('labelOutdated', { context: outdated, number: file.order.number });
  const handOver = { id: await batchFor(ledger, shipment, moment), amount: shipment.cod.amount };
  return withShipment(file, { ...shipment, handOver });
}

/** Hands a prepared parcel to its carrier. */
export const handOverParcel = command(
  'handOverParcel',
  z.object({ orderId: idSchema }),
  (ledger, { orderId }) =>
    changeOrder(ledger, orderId, async (file, moment) => ({
      file: await sendOff(ledger, file, ship.readyShipment(file), moment),
    })),
);

/** A batch whose sheet is printed takes no more parcels. Only the till that began a batch adds to it or closes it. */
export const closeHandOvers = command(
  'closeHandOvers',
  z.object({ ids: z.array(z.string().max(300)).max(100) }),
  async (ledger, { ids }) => {
    const batches = (await ledger.tables.handOvers.bulkGet(ids)).map((batch) => found(batch));
    await ledger.put(
      'handOvers',
      batches
        .filter(({ isOpen, till }) => isOpen && till === ledger.context.till)
        .map((batch) => ({ ...batch, isOpen: false })),
    );
  },
);
