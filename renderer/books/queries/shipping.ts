import { carrierTallyId } from '@shared/cod/cod';
import type { CodQuestion } from '@shared/cod/statement';
import type { Minor } from '@shared/money/money';
import { goodsComingBack } from '@shared/orders/comingBack';
import type { Item, Order } from '@shared/orders/order';
import { compact } from '@shared/search/search';
import type { Carrier } from '@shared/shipping/carrier';
import type { HandOver } from '@shared/shipping/handOver';
import { type LabelKind, type LabelRecord, outdatedLabel } from '@shared/shipping/label';
import { type Shipment, liveShipment } from '@shared/shipping/shipment';
import type { Mode } from '@shared/shop/shop';
import type { Day, Instant } from '@shared/time/days';
import { type ParcelList, lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, allIn, readList } from './lists';
import { itemsOf } from './orderFile';
import { ordersWithCode } from './orders';
import { readCounts } from './tallies';

export type { ParcelList };

export interface ParcelRow {
  order: Order;
  shipment: Shipment | undefined;
}

async function withShipment(tables: BookTables, order: Order): Promise<ParcelRow> {
  return {
    order,
    shipment: liveShipment({ shipments: await tables.shipments.where({ orderId: order.id }).toArray() }),
  };
}

export interface ListedParcel extends ParcelRow {
  /** The kinds of label made for a parcel that has not left, and which of them is out of date. */
  made: LabelKind[];
  outdated: LabelKind | null;
  comingBack: Item[];
}

export function labelsOf(tables: BookTables, orderId: string): Promise<LabelRecord[]> {
  return tables.labels.where({ orderId }).toArray();
}

async function listed(tables: BookTables, order: Order, list: ParcelList): Promise<ListedParcel> {
  const [{ shipment }, labels] = await Promise.all([
    withShipment(tables, order),
    list === 'toShip' ? labelsOf(tables, order.id) : [],
  ]);
  const items = labels.length > 0 || list === 'comingBack' ? await itemsOf(tables, order.id) : [];
  const file = { order, items, shipments: shipment ? [shipment] : [] };
  return {
    order,
    shipment,
    made: labels.map(({ kind }) => kind),
    outdated: outdatedLabel(file, labels),
    comingBack: goodsComingBack(file),
  };
}

export async function listParcels(
  tables: BookTables,
  mode: Mode,
  list: ParcelList,
  paging: Paging,
): Promise<Page<ListedParcel>> {
  const { rows, next } = await readList(tables.orders, { list: lists.parcels(mode, list), ...paging });
  return { rows: await Promise.all(rows.map((order) => listed(tables, order, list))), next };
}

/** The latest parcel that was prepared, whose carrier and terms the next one most likely has. */
export async function latestShipment({ shipments }: BookTables): Promise<Shipment | undefined> {
  // The unsettled ones come first, because the rest may still be loading from a checkpoint.
  const latest = (await shipments.where('index').startsWith(lists.uses).primaryKeys()).toSorted().at(-1);
  return latest ? shipments.get(latest) : shipments.toCollection().last();
}

export interface Batch extends HandOver {
  shipments: Shipment[];
}

/** Newest first. */
export async function listHandOvers(tables: BookTables, mode: Mode, paging: Paging): Promise<Page<Batch>> {
  const { rows, next } = await readList(tables.handOvers, {
    list: lists.handOvers(mode),
    descending: true,
    ...paging,
  });
  const filled = rows.map(async (batch) => ({
    ...batch,
    shipments: await allIn(tables.shipments, lists.ofHandOver(batch.id)),
  }));
  return { rows: await Promise.all(filled), next };
}

const RECENT_BATCHES = 20;

/** The batches to print sheets for: this till's open batches of the day, or else its last batch of the day. */
export async function currentHandOvers(
  tables: BookTables,
  mode: Mode,
  till: string,
  day: Day,
): Promise<Batch[]> {
  const { rows } = await listHandOvers(tables, mode, { after: null, limit: RECENT_BATCHES });
  const own = rows.filter((batch) => batch.till === till && batch.day === day);
  return own.some(({ isOpen }) => isOpen) ? own.filter(({ isOpen }) => isOpen) : own.slice(0, 1);
}

export async function shipmentTracked(
  tables: BookTables,
  trackingNumber: string,
): Promise<Shipment | undefined> {
  return trackingNumber === ''
    ? undefined
    : liveShipment({ shipments: await tables.shipments.where({ trackingNumber }).toArray() });
}

/** Finds a parcel by its tracking number, or by its order's number with or without the dashes. */
export async function findParcel(tables: BookTables, code: string): Promise<ParcelRow | null> {
  const tracked = await shipmentTracked(tables, code.trim().toUpperCase());
  const key = compact(code);
  const order = tracked
    ? await tables.orders.get(tracked.orderId)
    : key.includes('ord') &&
      (await ordersWithCode(tables, key)).find(({ number }) => compact(number) === key);
  return order ? withShipment(tables, order) : null;
}

export interface CodHolder {
  /** Null for parcels sent with no carrier named. */
  carrier: Carrier | null;
  due: Minor;
  held: Minor;
  fees: Minor;
  heldSince: Instant | null;
}

export function listCod(
  tables: BookTables,
  mode: Mode,
  carrierId: string | null,
  state: 'due' | 'held',
  paging: Paging,
): Promise<Page<Shipment>> {
  return readList(tables.shipments, { list: lists.cod(mode, carrierId, state), ...paging });
}

/** Who holds how much of the shop's money, and since when. */
export async function listCodHolders(tables: BookTables, mode: Mode): Promise<CodHolder[]> {
  const holders = await Promise.all(
    [...(await tables.carriers.toArray()), null].map(async (carrier) => {
      const {
        due = 0,
        held = 0,
        fees = 0,
      } = await readCounts(tables, carrierTallyId(mode, carrier?.id ?? null));
      const [oldest] = (await listCod(tables, mode, carrier?.id ?? null, 'held', { after: null, limit: 1 }))
        .rows;
      return { carrier, due, held, fees, heldSince: oldest?.cod.collectedAt ?? oldest?.shippedAt ?? null };
    }),
  );
  return holders.filter(({ carrier, due, held }) => carrier !== null || due + held > 0);
}

export function listQuestions(tables: BookTables, mode: Mode): Promise<CodQuestion[]> {
  return tables.codQuestions.where('index').startsWith(lists.open(mode)).toArray();
}

export function countToShip(tables: BookTables, mode: Mode): Promise<number> {
  return tables.orders.where('index').startsWith(lists.parcels(mode, 'toShip')).count();
}
