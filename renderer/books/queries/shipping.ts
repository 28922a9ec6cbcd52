import { carrierTallyId } from '@shared/cod/cod';
import type { CodQuestion } from '@shared/cod/statement';
import type { Minor } from '@shared/money/money';
import type { Order } from '@shared/orders/order';
import { compact } from '@shared/search/search';
import type { Carrier } from '@shared/shipping/carrier';
import { type Shipment, liveShipment } from '@shared/shipping/shipment';
import type { Mode } from '@shared/shop/shop';
import type { Instant } from '@shared/time/days';
import { type ParcelList, lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type Page, type Paging, readList } from './lists';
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

export async function listParcels(
  tables: BookTables,
  mode: Mode,
  list: ParcelList,
  paging: Paging,
): Promise<Page<ParcelRow>> {
  const { rows, next } = await readList(tables.orders, { list: lists.parcels(mode, list), ...paging });
  return { rows: await Promise.all(rows.map((order) => withShipment(tables, order))), next };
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
      return { carrier, due, held, fees, heldSince: oldest?.cod.collectedAt ?? null };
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
