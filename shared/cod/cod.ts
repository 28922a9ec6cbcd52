import type { Minor } from '../money/money';
import { record } from '../orders/history';
import { moveOrder } from '../orders/move';
import type { OrderFile } from '../orders/order';
import type { Tally } from '../orders/tallies';
import { BANK_ACCOUNT, type MoneyAccount } from '../postings/accounts';
import { Refusal } from '../refusal';
import {
  type Shipment,
  codDue,
  codHeld,
  doorMoneyHeld,
  sentShipment,
  withShipment,
} from '../shipping/shipment';
import type { Fact, Moment } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { bookDoorMoney } from './doorMoney';

/**
 * Books what the carrier collected, and marks a parcel in transit as delivered. A shortfall stays on the customer's
 * balance. Money collected for a failed delivery is also the customer's payment, and is owed back to them.
 */
export function collectCod(file: OrderFile, amount: Minor, moment: Moment): OrderFile {
  const shipment = sentShipment(file);
  const paid =
    amount === 0
      ? withShipment(file, { ...shipment, cod: { ...shipment.cod, amount: 0 } })
      : bookDoorMoney(file, amount, moment);
  return shipment.stage === 'inTransit' ? moveOrder(paid, 'completed', moment) : paid;
}

export interface Remittance {
  /** How much of the collected money this accounts for, the fee included. */
  covers: Minor;
  /** The shop's cost. It never changes what the customer paid. */
  fee: Minor;
  /** How much of `covers` is compensation. If omitted, the customer's money is settled first. */
  compensation?: Minor;
  account?: MoneyAccount;
}

export function remitCod(
  file: OrderFile,
  { covers, fee, compensation = 0, account = BANK_ACCOUNT }: Remittance,
  moment: Moment,
): OrderFile {
  const shipment = sentShipment(file);
  if (covers > codHeld(shipment)) throw new Refusal('remittanceTooLarge', { amount: codHeld(shipment) });
  if (covers === 0 && fee === 0) return file;
  const { cod, carrierName } = shipment;
  const compensated = Math.max(Math.min(covers, compensation), covers - doorMoneyHeld(shipment));
  const remitted = withShipment(file, {
    ...shipment,
    cod: {
      ...cod,
      compensationDue: cod.compensationDue - compensated,
      remitted: cod.remitted + covers - fee,
      fee: cod.fee + fee,
      remittedAt: moment.at,
      entries: [
        ...cod.entries,
        { till: moment.till, at: moment.at, account, paid: covers - fee, fee, compensation: 0 },
      ],
    },
  });
  return record(
    remitted,
    { action: 'cod_remitted', carrier: carrierName, amount: covers - fee, fee },
    moment,
  );
}

/** A carrier's charge that belongs to no parcel, such as a transfer fee. A negative fee is a refund. */
export interface CarrierCharge extends Fact {
  mode: Mode;
  day: Day;
  carrierId: string | null;
  fee: Minor;
}

export function carrierTallyId(mode: Mode, carrierId: string | null): string {
  return `${mode}|holder|${carrierId ?? ''}`;
}

export function shipmentTally(shipment: Shipment): Tally {
  const { mode, carrierId, cod } = shipment;
  return {
    id: carrierTallyId(mode, carrierId),
    counts: { due: codDue(shipment), held: codHeld(shipment), fees: cod.fee },
  };
}
