import { Refusal } from '../refusal';
import type { DeliveryRequest } from '../selling/basket';
import { liveShipment } from '../shipping/shipment';
import type { Moment } from '../shop/moment';
import { isSameValue } from '../verify/checks';
import { recount } from './balance';
import { record } from './history';
import { type OrderFile, withOrder } from './order';
import { isBeforeShipping } from './status';

type Correction = Pick<DeliveryRequest, 'recipient' | 'phone' | 'address'> & { customerNote: string };

/** Why the address of an order cannot be corrected, if it cannot. */
export function correctionProblem(file: OrderFile): Refusal | null {
  const { delivery, status } = file.order;
  if (!delivery) return new Refusal('noDelivery');
  if (!isBeforeShipping(status) && status !== 'shipping') return new Refusal('orderClosed', { status });
  return isBeforeShipping(status) && liveShipment(file)?.booking ? new Refusal('booked') : null;
}

/** Changes where a parcel goes and what the courier is told. Prices and issued documents stay as they are. */
export function correctDelivery(
  file: OrderFile,
  { customerNote, ...recipient }: Correction,
  moment: Moment,
): OrderFile {
  const problem = correctionProblem(file);
  if (problem) throw problem;
  const { order } = file;
  const delivery = order.delivery && { ...order.delivery, ...recipient };
  let next = file;
  if (!isSameValue(delivery, order.delivery))
    next = record(next, { action: 'address_updated', address: recipient.address }, moment);
  if (customerNote !== order.customerNote) next = record(next, { action: 'note_updated' }, moment);
  return next === file ? file : recount(withOrder(next, { delivery, customerNote }), moment);
}
