import { collectCod } from '../cod/cod';
import { dec, sumBy } from '../money/money';
import { balanceOf } from '../orders/balance';
import { moveOrder } from '../orders/move';
import type { OrderFile } from '../orders/order';
import { remainingOn } from '../refunds/credit';
import { Refusal, found } from '../refusal';
import { goodsName } from '../selling/goods';
import type { Moment } from '../shop/moment';
import type { OutgoingParcel, ParcelStage } from './carrierCalls';
import { courierNote, sizeOf } from './contents';
import { cancelShipment, shipOrder } from './ship';
import { amountToCollect, codDue, liveShipment, packedItems, weightOf } from './shipment';
import { type Terms, termsOf } from './terms';

const MAX_INSURED = 5_000_000;
const MAX_NOTE_LENGTH = 120;

/** What a carrier is told about an order's parcel. */
export function outgoingParcel(
  file: OrderFile,
  { weightGrams, ...terms }: Terms & { weightGrams: number },
  reference: string,
): OutgoingParcel {
  const { order } = file;
  const { recipient, phone, address } = found(order.delivery);
  const missing = Object.entries({ phone, ward: address.ward, province: address.province }).find(
    ([, value]) => !value,
  );
  if (missing) throw new Refusal('bookingNeeds', { field: missing[0] });

  const items = packedItems(file.items);
  if (items.length === 0) throw new Refusal('bookingNeeds', { field: 'lines' });

  return {
    reference,
    ...termsOf(terms),
    former: address.formerParts?.district ? address.formerParts : null,
    recipient: {
      name: recipient,
      phone,
      street: address.street,
      ward: address.ward,
      province: address.province,
    },
    ...sizeOf(items, weightGrams),
    codAmount: amountToCollect(order, balanceOf(order)),
    value: Math.min(MAX_INSURED, sumBy(items, remainingOn)),
    items: items.map((item) => {
      const quantity = item.unit === 'kg' ? 1 : dec(item.quantity).ceil().toNumber();
      return {
        name: goodsName(item),
        quantity,
        weightGrams: Math.ceil(weightOf([{ ...item, returned: '0' }]) / quantity),
      };
    }),
    note: courierNote(order).slice(0, MAX_NOTE_LENGTH),
  };
}

/** Advances an order to the stage that its carrier reports. Goods return to stock only at check-in. */
export function followCarrier(file: OrderFile, stage: ParcelStage, moment: Moment): OrderFile {
  const shipment = found(liveShipment(file));
  if (stage === 'booked' || stage === 'lost') return file;
  if (stage === 'cancelled') return shipment.stage === 'ready' ? cancelShipment(file, moment) : file;

  const sent = shipment.stage === 'ready' ? shipOrder(file, shipment, moment) : file;
  if (stage === 'inTransit' || sent.order.status !== 'shipping') return sent;
  return stage === 'delivered'
    ? collectCod(sent, codDue(found(liveShipment(sent))), moment)
    : moveOrder(sent, 'failed', moment);
}
