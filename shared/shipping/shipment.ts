import { z } from 'zod';
import { daySchema, idSchema, optionalText } from '../input';
import { type Minor, dec, sumBy } from '../money/money';
import type { Item, Order, OrderFile } from '../orders/order';
import { isClosed } from '../orders/status';
import { succeededCharges } from '../payments/transaction';
import { type MoneyAccount } from '../postings/accounts';
import { Refusal } from '../refusal';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day, Instant } from '../time/days';
import type { ConnectedCarrier, ParcelStage, Setback } from './carrierCalls';
import { termsSchema } from './terms';

export const parcelSchema = termsSchema.extend({
  carrierId: idSchema.nullable().default(null),
  service: optionalText(60).default(''),
  /** Null to take the weight of the items. */
  weightGrams: z.number().int().min(1).max(1_000_000).nullable().default(null),
  estimatedDelivery: daySchema.nullable().default(null),
  /** Printable ASCII, since it goes into a barcode. */
  trackingNumber: optionalText(40)
    .toUpperCase()
    .regex(/^[!-~]*$/)
    .default(''),
});

export type Parcel = z.output<typeof parcelSchema>;

export type ShipmentStage =
  'ready' | 'inTransit' | 'delivered' | 'returning' | 'returned' | 'lost' | 'cancelled';

/** One change in what a carrier owes for a parcel. */
export interface CodEntry extends Pick<Fact, 'till' | 'at'> {
  /** The account that received the `paid` amount. */
  account: MoneyAccount;
  paid: Minor;
  fee: Minor;
  compensation: Minor;
}

/** Cash on delivery, from collection at the door to remittance to the shop. */
export interface Cod {
  /** What the label says to collect. It follows the order's balance until the parcel leaves. */
  amount: Minor;
  collected: Minor;
  collectedAt: Instant | null;
  /** What the carrier pays for goods that it lost or damaged, and how much of that it has not paid yet. */
  compensation: Minor;
  compensationDue: Minor;
  /** The money that the carrier has remitted, and the fee that it kept. A large fee makes `remitted` negative. */
  remitted: Minor;
  fee: Minor;
  remittedAt: Instant | null;
  /** The figures of the statement rows that are booked, so that a later file cannot book one again. */
  statementRows: string[];
  /** The dated entries that add up to `remitted`, `fee` and `compensation`. */
  entries: CodEntry[];
}

export const NO_COD: Cod = {
  amount: 0,
  collected: 0,
  collectedAt: null,
  compensation: 0,
  compensationDue: 0,
  remitted: 0,
  fee: 0,
  remittedAt: null,
  statementRows: [],
  entries: [],
};

/** A parcel that Tillbook books with the carrier itself. */
export interface Booking {
  provider: ConnectedCarrier;
  /** The id of the booking job, which is also sent to the carrier as our reference. */
  reference: string;
  /** What the carrier was told to collect. */
  codAmount: Minor;
  /** These two are null until the carrier has answered. */
  fee: Minor | null;
  stage: ParcelStage | null;
  setback?: Setback;
}

export interface Shipment extends Fact, Omit<Parcel, 'weightGrams'> {
  booking?: Booking;
  /** The shop day on which it was prepared. */
  day: Day;
  orderId: string;
  orderNumber: string;
  mode: Mode;
  recipient: string;
  carrierName: string;
  weightGrams: number;
  stage: ShipmentStage;
  shippedAt: Instant | null;
  /** The hand-over that it left in, and the amount to collect on its label at that time. */
  handOver: { id: string; amount: Minor } | null;
  cod: Cod;
}

export function liveShipment({ shipments }: Pick<OrderFile, 'shipments'>): Shipment | undefined {
  return shipments.findLast(({ stage }) => stage !== 'cancelled');
}

export function sentShipment(file: OrderFile): Shipment {
  const shipment = liveShipment(file);
  if (!shipment || shipment.stage === 'ready') throw new Refusal('notSent');
  return shipment;
}

export function withShipment(file: OrderFile, shipment: Shipment): OrderFile {
  return { ...file, shipments: file.shipments.map((other) => (other.id === shipment.id ? shipment : other)) };
}

/** What goes in the parcel: physical goods, less any taken off the order. */
export function packedItems(items: readonly Item[]): Item[] {
  return items
    .filter(({ kind, quantity, returned }) => kind === 'physical' && dec(returned).lt(quantity))
    .map((item) => ({ ...item, quantity: dec(item.quantity).minus(item.returned).toFixed() }));
}

/** Goods that are sold by weight count as one piece a line. */
export function piecesIn(items: readonly Pick<Item, 'unit' | 'quantity'>[]): number {
  return sumBy(items, ({ unit, quantity }) => (unit === 'kg' ? 1 : dec(quantity).ceil().toNumber()));
}

export function weightOf(items: readonly Item[]): number {
  return sumBy(packedItems(items), ({ unit, quantity, measures }) =>
    dec(quantity)
      .times(unit === 'kg' ? 1000 : (measures?.weightGrams ?? 0))
      .ceil()
      .toNumber(),
  );
}

export function amountToCollect(order: Order, balance: Minor): Minor {
  return order.expectedMethod === 'cod' ? Math.max(0, balance) : 0;
}

/** Whether the carrier may still report changes to the parcel. */
export function isTracked({ booking, stage }: Shipment): boolean {
  const isMoving =
    booking?.stage === 'booked' || booking?.stage === 'inTransit' || booking?.stage === 'returning';
  return isMoving && stage !== 'cancelled' && stage !== 'returned' && stage !== 'lost';
}

/** Still to be collected at the door. A parcel that is coming back brings no cash. */
export function codDue({ stage, cod }: Shipment): Minor {
  return (stage === 'inTransit' || stage === 'delivered') && cod.collectedAt === null ? cod.amount : 0;
}

/** Collected from the customer or due as compensation, and not yet accounted for to the shop. */
export function codHeld({ cod }: Shipment): Minor {
  return cod.collected + cod.compensation - cod.remitted - cod.fee;
}

/** The part of what a carrier holds that the customer paid. */
export function doorMoneyHeld(shipment: Shipment): Minor {
  return codHeld(shipment) - shipment.cod.compensationDue;
}

function stageOf(order: Order): ShipmentStage {
  if (order.checkedInAt) return 'returned';
  if (order.completedAt) return 'delivered';
  if (order.lostAt) return 'lost';
  if (order.shippedAt) return order.status === 'shipping' ? 'inTransit' : 'returning';
  return isClosed(order.status) || !order.delivery ? 'cancelled' : 'ready';
}

/** Brings the live shipment in line with its order and the order's payments. */
export function followOrder(file: OrderFile, balance: Minor): OrderFile {
  const { order } = file;
  const shipment = liveShipment(file);
  if (!shipment) return file;
  // Nobody holds money for a parcel that has not left.
  const charges = succeededCharges(order.shippedAt ? file.transactions : []).filter(
    ({ method }) => method === 'cod',
  );
  const toCollect = amountToCollect(order, balance);
  // After delivery, anything that the customer paid the shop directly is no longer expected from the carrier.
  const afterLeaving =
    order.completedAt && charges.length === 0
      ? Math.min(shipment.cod.amount, toCollect)
      : shipment.cod.amount;
  const next: Shipment = {
    ...shipment,
    stage: stageOf(order),
    shippedAt: order.shippedAt,
    recipient: order.delivery?.recipient ?? shipment.recipient,
    cod: {
      ...shipment.cod,
      amount: shipment.stage === 'ready' ? (shipment.booking?.codAmount ?? toCollect) : afterLeaving,
      collected: sumBy(charges, ({ total }) => total),
      collectedAt: charges[0]?.at ?? null,
    },
  };
  if (JSON.stringify(next) === JSON.stringify(shipment)) return file;
  const followed = withShipment(file, next);
  return next.stage === 'cancelled' ? { ...followed, order: { ...order, trackingNumber: '' } } : followed;
}
