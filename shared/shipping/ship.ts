import { recount } from '../orders/balance';
import { record } from '../orders/history';
import { moveOrder, moveProblem, walkTo } from '../orders/move';
import { type OrderFile, withOrder } from '../orders/order';
import { isBeforeShipping, isUnconfirmed } from '../orders/status';
import { Refusal } from '../refusal';
import { type Moment, newFact } from '../shop/moment';
import { shopDay } from '../time/days';
import { isSameValue } from '../verify/checks';
import { NO_COD, type Parcel, type Shipment, liveShipment, weightOf, withShipment } from './shipment';

export type NamedParcel = Parcel & { carrierName: string };

/** Gives an order its one live shipment, and starts packing it. */
export function prepareShipment(file: OrderFile, parcel: NamedParcel, moment: Moment): OrderFile {
  const { order } = file;
  if (!order.delivery) throw new Refusal('noDelivery');
  if (isUnconfirmed(order.status)) throw new Refusal('notConfirmed');
  if (!isBeforeShipping(order.status)) throw new Refusal('orderClosed', { status: order.status });
  if (liveShipment(file)) throw new Refusal('alreadyHasShipment');
  const { carrierName, trackingNumber } = parcel;
  const shipment: Shipment = {
    ...newFact(moment),
    ...parcel,
    orderId: order.id,
    orderNumber: order.number,
    mode: order.mode,
    recipient: order.delivery.recipient,
    weightGrams: parcel.weightGrams ?? weightOf(file.items),
    stage: 'ready',
    day: shopDay(moment.at, moment.shop.timeZone),
    shippedAt: null,
    handOver: null,
    cod: NO_COD,
  };
  const packing = walkTo(file, 'processing', moment);
  const next = withOrder({ ...packing, shipments: [...packing.shipments, shipment] }, { trackingNumber });
  return recount(
    record(next, { action: 'shipment_created', carrier: carrierName, trackingNumber }, moment),
    moment,
  );
}

export function readyShipment(file: OrderFile): Shipment {
  const shipment = liveShipment(file);
  if (shipment?.stage !== 'ready') throw new Refusal('noShipment', { context: shipment ? 'left' : '' });
  return shipment;
}

export type ParcelChanges = Partial<
  Pick<Shipment, 'carrierId' | 'carrierName' | 'weightGrams' | 'feePayer' | 'inspection'>
>;

/** Changes a shipment's details. Refused once the parcel has left or is booked with the carrier. */
export function changeShipment(file: OrderFile, changes: ParcelChanges, moment: Moment): OrderFile {
  const shipment = readyShipment(file);
  const changed = { ...shipment, ...changes };
  if (isSameValue(changed, shipment)) return file;
  if (shipment.booking) throw new Refusal('booked');
  return record(
    withShipment(file, changed),
    { action: 'shipment_changed', carrier: changed.carrierName },
    moment,
  );
}

export function cancelShipment(file: OrderFile, moment: Moment): OrderFile {
  const shipment = readyShipment(file);
  const cancelled = withOrder(withShipment(file, { ...shipment, stage: 'cancelled' }), {
    trackingNumber: '',
  });
  return record(
    cancelled,
    { action: 'shipment_cancelled', carrier: shipment.carrierName, trackingNumber: shipment.trackingNumber },
    moment,
  );
}

/** A carrier often gives the number only when it takes the parcel. */
export function setTrackingNumber(file: OrderFile, trackingNumber: string, moment: Moment): OrderFile {
  const shipment = liveShipment(file);
  if (!shipment) throw new Refusal('noShipment');
  const tracked = withOrder(withShipment(file, { ...shipment, trackingNumber }), { trackingNumber });
  return record(
    tracked,
    { action: 'tracking_updated', carrier: shipment.carrierName, trackingNumber },
    moment,
  );
}

/** Sends an order on its way. A delivery with no shipment yet gets one from `parcel`. */
export function shipOrder(file: OrderFile, parcel: NamedParcel, moment: Moment): OrderFile {
  const problem = moveProblem(file, 'shipping');
  if (problem) throw problem;
  const prepared = file.order.delivery && !liveShipment(file) ? prepareShipment(file, parcel, moment) : file;
  return moveOrder(prepared, 'shipping', moment);
}
