import type { Minor } from '../money/money';
import { type OrderFile, type Pieces, awaitsCheckIn } from '../orders/order';
import { found } from '../refusal';
import { deliverPart, isKnownLost, loseParcel, refuseParcel, setCompensation } from '../shipping/door';
import { shipOrder } from '../shipping/ship';
import {
  type Shipment,
  codDue,
  codHeld,
  doorMoneyHeld,
  liveShipment,
  sentShipment,
  withShipment,
} from '../shipping/shipment';
import type { Moment } from '../shop/moment';
import { collectCod, remitCod } from './cod';
import { bookDoorMoney, expectedAtDoor } from './doorMoney';
import { onlyGoodsWorth } from './partReturn';
import { type Doubt, type StatementRow, rowKey } from './statement';

/** What a statement's row is taken to mean. */
export type Ruling =
  /** The buyer paid. If the amount is short, `shortOf` says who owes the rest. */
  | { as: 'paid'; shortOf: 'customer' | 'carrier' | null }
  | { as: 'partial'; lines: Pieces[] }
  | { as: 'refused' }
  | { as: 'lost' }
  /** Only a fee, a correction or a compensation. The parcel's stage does not change. */
  | { as: 'adjustment' };

const PAID: Ruling = { as: 'paid', shortOf: null };

/** What a statement should show as collected for a parcel, or as compensation for a lost one. */
export function expectedFrom(shipment: Shipment): Minor {
  return shipment.stage === 'lost' ? codHeld(shipment) : codDue(shipment) + doorMoneyHeld(shipment);
}

function differing(amount: Minor, expected: Minor): Doubt {
  return amount < expected ? 'short' : 'over';
}

function judgeLost(file: OrderFile, shipment: Shipment, row: StatementRow): Ruling | Doubt {
  const offered = row.collected + (row.compensation ?? 0);
  if (!isKnownLost(file.order))
    return shipment.stage === 'inTransit' || awaitsCheckIn(file.order) ? { as: 'lost' } : 'notLost';
  const { compensation, compensationDue } = shipment.cod;
  if (offered === 0) return { as: 'adjustment' };
  return compensation === 0 || offered === compensationDue
    ? { as: 'lost' }
    : differing(offered, compensationDue);
}

function judgeReturned(shipment: Shipment, { collected, outcome }: StatementRow): Ruling | Doubt {
  const held = doorMoneyHeld(shipment);
  if (shipment.stage === 'delivered') return 'notDelivered';
  if (shipment.stage !== 'inTransit' && collected === held)
    return outcome === 'delivered' || outcome === 'partial' ? 'notDelivered' : PAID;
  if (held > 0) return differing(collected, held);
  // A carrier's order list repeats the label's amount even when nothing was collected.
  const isFee = collected === 0 || collected < shipment.cod.amount;
  return outcome === 'returned' && isFee ? { as: 'refused' } : 'notDelivered';
}

/** How to book a row that agrees with the books, or else why it needs a decision by staff. */
export function judgeRow(file: OrderFile, row: StatementRow): Ruling | Doubt {
  const shipment = found(liveShipment(file));
  const { stage, cod } = shipment;
  const { collected, outcome } = row;
  if (cod.statementRows.includes(rowKey(row))) return 'repeated';
  if (stage === 'ready') return 'notDelivered';
  if (stage === 'lost' || outcome === 'lost') return judgeLost(file, shipment, row);
  if (stage === 'inTransit' && collected === 0 && row.compensation) return 'notLost';
  if (outcome === 'adjustment') return { as: 'adjustment' };
  if (outcome === 'pending') return collected === 0 ? { as: 'adjustment' } : 'notDelivered';

  const expected = expectedFrom(shipment);
  if (cod.remittedAt !== null && expected === 0 && stage !== 'inTransit') return 'repeated';
  if (stage === 'returning' || stage === 'returned' || outcome === 'returned')
    return judgeReturned(shipment, row);
  if (outcome === 'partial' && file.items.every(({ returned }) => returned === '0')) {
    const lines = onlyGoodsWorth(file.items, expected - collected);
    return lines ? { as: 'partial', lines } : 'partial';
  }
  // The balance is below the label's amount if goods were removed from the order after dispatch.
  const isBalance = collected > 0 && collected === expectedAtDoor(file) + doorMoneyHeld(shipment);
  return collected === expected || isBalance ? PAID : differing(collected, expected);
}

/** Any amount that the carrier reports beyond what is already booked is treated as the customer's payment. */
function bookPayment(
  file: OrderFile,
  { collected, outcome }: StatementRow,
  shortOf: 'customer' | 'carrier' | null,
  moment: Moment,
): OrderFile {
  const shipment = sentShipment(file);
  const unbooked = collected - doorMoneyHeld(shipment);
  const fromCustomer = shortOf === 'carrier' ? Math.max(codDue(shipment), unbooked) : unbooked;
  const isDelivered = shipment.stage === 'inTransit' && (outcome === 'delivered' || outcome === 'partial');
  return fromCustomer > 0 || (fromCustomer === 0 && isDelivered)
    ? collectCod(file, fromCustomer, moment)
    : bookDoorMoney(file, shortOf === 'customer' ? fromCustomer : 0, moment);
}

/** The figures that are booked. All that a carrier pays for a lost parcel is compensation, whichever column it is in. */
export function figuresOf(
  { collected, compensation = 0, fee }: StatementRow,
  { as }: Ruling,
): { collected: Minor; compensation: Minor; fee: Minor } {
  return as === 'lost'
    ? { collected: 0, compensation: compensation + collected, fee }
    : { collected, compensation, fee };
}

function applyRuling(file: OrderFile, row: StatementRow, ruling: Ruling, moment: Moment): OrderFile {
  switch (ruling.as) {
    case 'paid':
      return bookPayment(file, row, ruling.shortOf, moment);
    case 'partial':
      return deliverPart(file, ruling.lines, row.collected, moment);
    case 'refused':
      return refuseParcel(file, row.collected, '', moment);
    case 'lost':
      return loseParcel(file, figuresOf(row, ruling).compensation, moment);
    case 'adjustment':
      return file;
  }
}

/** Books the parcel's outcome, then the money. `unpaid` is the part of the row that the carrier still owes. */
export function bookRow(
  before: OrderFile,
  row: StatementRow,
  ruling: Ruling,
  moment: Moment,
  unpaid: Minor = 0,
): OrderFile {
  const prepared = found(liveShipment(before));
  // The carrier has had the parcel, whether or not anyone scanned it out.
  const sent = prepared.stage === 'ready' ? shipOrder(before, prepared, moment) : before;
  const ruled = applyRuling(sent, row, ruling, moment);
  const { collected, compensation, fee } = figuresOf(row, ruling);
  const owed = setCompensation(
    ruled,
    Math.max(compensation, sentShipment(ruled).cod.compensationDue),
    moment,
  );
  const paid = remitCod(owed, { covers: collected + compensation - unpaid, fee, compensation }, moment);
  const shipment = sentShipment(paid);
  const statementRows = [...shipment.cod.statementRows, rowKey(row)];
  return withShipment(paid, { ...shipment, cod: { ...shipment.cod, statementRows } });
}
