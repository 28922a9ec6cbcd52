import { collectCod } from '../cod/cod';
import { bookDoorMoney, expectedAtDoor } from '../cod/doorMoney';
import { issueFeeInvoice } from '../documents/issue';
import { type Minor, dec, round } from '../money/money';
import { recount } from '../orders/balance';
import { checkIn, requireAmong } from '../orders/comingBack';
import { record } from '../orders/history';
import { closeIfRefunded, moveOrder } from '../orders/move';
import {
  type Order,
  type OrderFile,
  type Pieces,
  awaitsCheckIn,
  quantityIn,
  withOrder,
} from '../orders/order';
import { BANK_ACCOUNT } from '../postings/accounts';
import { applyCredit, creditEverything, creditForAmount, creditForReturn } from '../refunds/credit';
import { returnGoods } from '../refunds/returnGoods';
import { Refusal } from '../refusal';
import type { Moment } from '../shop/moment';
import { doorMoneyHeld, packedItems, sentShipment, withShipment } from './shipment';

// Parcel outcomes other than full delivery: partial delivery, refusal and loss.

const BY_POST = { restock: true, byPost: true };

/** Corrects the booked amount of the buyer's money that the carrier holds. */
function setDoorMoney(file: OrderFile, amount: Minor, moment: Moment): OrderFile {
  return bookDoorMoney(file, amount - doorMoneyHeld(sentShipment(file)), moment);
}

/**
 * Books a partial delivery. The goods that the buyer did not keep are credited and awaited, and the order is
 * delivered. If `collected` is null, the buyer paid the remaining balance.
 */
export function deliverPart(
  file: OrderFile,
  lines: Pieces[],
  collected: Minor | null,
  moment: Moment,
): OrderFile {
  const shipment = sentShipment(file);
  if (shipment.stage !== 'inTransit' && shipment.stage !== 'delivered')
    throw new Refusal('orderClosed', { status: file.order.status });
  requireAmong(packedItems(file.items), lines);
  const credit = creditForReturn(file, { lines, withShipping: false });
  const returned = returnGoods(applyCredit(file, credit, '', moment), { lines, ...BY_POST });
  if (packedItems(returned.items).length === 0) throw new Refusal('nothingKept');
  const noted = recount(
    record(returned, { action: 'partly_delivered', amount: credit.total }, moment),
    moment,
  );
  return shipment.stage === 'inTransit'
    ? collectCod(noted, collected ?? expectedAtDoor(noted), moment)
    : setDoorMoney(noted, collected ?? Math.max(0, doorMoneyHeld(shipment) - credit.total), moment);
}

/** Credits all of an order that turns out not to have been delivered, whatever the books said. */
function undeliver(file: OrderFile, reason: string, moment: Moment): OrderFile {
  const { status, completedAt } = file.order;
  if (status === 'shipping') return moveOrder(file, 'failed', moment, reason);
  if (completedAt === null) return file;
  const credited = applyCredit(file, creditEverything(file), reason, moment);
  return returnGoods(credited, { lines: packedItems(file.items), ...BY_POST });
}

/** Sets an undelivered order's charge to `fee`. Its invoice is already credited, so an increase needs a new invoice. */
function chargeForTrip(file: OrderFile, fee: Minor, moment: Moment): OrderFile {
  const { order } = file;
  const more = fee - (order.totals.total - order.credited);
  if (more <= 0) return more < 0 ? applyCredit(file, creditForAmount(file, -more), '', moment) : file;
  if (more > order.credited) throw new Refusal('refusalFeeTooLarge', { amount: order.totals.total });
  const rate = dec(order.delivery?.taxRate ?? 0);
  const tax = round(rate.times(more).div(rate.plus(100)));
  const { creditedShipping } = order;
  const charged = withOrder(file, {
    credited: order.credited - more,
    creditedShipping: { net: creditedShipping.net - (more - tax), tax: creditedShipping.tax - tax },
  });
  return issueFeeInvoice(charged, { net: more - tax, tax }, moment);
}

/** Books a refused parcel. The shop keeps any delivery fee that the buyer paid the courier. */
export function refuseParcel(file: OrderFile, fee: Minor, reason: string, moment: Moment): OrderFile {
  const paid = setDoorMoney(undeliver(file, reason, moment), fee, moment);
  const charged = chargeForTrip(paid, Math.max(0, sentShipment(paid).cod.collected), moment);
  const noted = fee > 0 ? record(charged, { action: 'refusal_fee_paid', amount: fee }, moment) : charged;
  return closeIfRefunded(recount(noted, moment), reason, moment);
}

/** Sets what the carrier still owes the shop for goods that it lost or damaged. */
export function setCompensation(file: OrderFile, amount: Minor, moment: Moment): OrderFile {
  const shipment = sentShipment(file);
  const { cod, carrierName: carrier } = shipment;
  if (amount === cod.compensationDue) return file;
  const compensation = cod.compensation - cod.compensationDue + amount;
  const { till, at } = moment;
  const entry = {
    till,
    at,
    account: BANK_ACCOUNT,
    paid: 0,
    fee: 0,
    compensation: amount - cod.compensationDue,
  } as const;
  const owed = withShipment(file, {
    ...shipment,
    cod: { ...cod, compensation, compensationDue: amount, entries: [...cod.entries, entry] },
  });
  return record(owed, { action: 'compensation_set', carrier, amount }, moment);
}

/** Also true of a parcel that has turned up since, whose compensation may then be changed. */
export function isKnownLost(order: Order): boolean {
  return order.lostAt !== null && !awaitsCheckIn(order);
}

/** The carrier lost the parcel, or the part of it that was coming back. Its goods are no longer awaited. */
export function loseParcel(file: OrderFile, compensation: Minor, moment: Moment): OrderFile {
  const { stage, carrierName: carrier } = sentShipment(file);
  if (isKnownLost(file.order)) return setCompensation(file, compensation, moment);
  if (stage !== 'inTransit' && !awaitsCheckIn(file.order)) throw new Refusal('notOnTheWay');
  const failed = stage === 'inTransit' ? moveOrder(file, 'failed', moment) : file;
  const lost = withOrder(failed, { lostAt: moment.at, ...(stage === 'delivered' && { comingBack: [] }) });
  const noted = record(lost, { action: 'parcel_lost', carrier }, moment);
  return recount(setCompensation(noted, compensation, moment), moment);
}

/**
 * Checks in a parcel that may still be recorded as in transit. If the buyer `kept` some of it, it was delivered in
 * part. If nothing was kept, its delivery failed.
 */
export function receiveParcel(
  file: OrderFile,
  { kept, damaged }: { kept: readonly Pieces[]; damaged: readonly Pieces[] },
  moment: Moment,
): OrderFile {
  if (file.order.status !== 'shipping') return checkIn(file, damaged, moment);
  const out = packedItems(file.items);
  // Staff have already said which part comes back.
  if (file.order.comingBack.length > 0 && out.length > 0)
    return checkIn(moveOrder(file, 'completed', moment), damaged, moment);
  requireAmong(out, kept);
  if (kept.every(({ quantity }) => dec(quantity).isZero()))
    return checkIn(moveOrder(file, 'failed', moment), damaged, moment);
  const lines = out.map(({ id, quantity }) => ({
    id,
    quantity: dec(quantity).minus(quantityIn(kept, id)).toFixed(),
  }));
  return checkIn(deliverPart(file, lines, null, moment), damaged, moment);
}
