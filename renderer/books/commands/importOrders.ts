import { type Customer, customerSchema } from '@shared/customers/customer';
import type { HistoryRecord, PastLine, PastOrder } from '@shared/importing/pastOrder';
import { itemKey, matchedGoods, tradeChanges, updatedOrder, withLines } from '@shared/importing/trade';
import { idSchema, validate } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import { movesStock } from '@shared/shop/shop';
import { worthOf } from '@shared/stock/cost';
import { onShelfOf } from '@shared/stock/stock';
import { rateOn } from '@shared/tax/taxClass';
import { shopClock } from '@shared/time/days';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { guarded } from '../db/command';
import { MARKETPLACES } from '../db/holds';
import { newId } from '../db/ids';
import type { Ledger } from '../db/ledger';
import { findItem } from '../queries/imports';
import { type Batch, importer } from './importer';
import { knownCustomer } from './importing';
import { moveStock } from './orderFile';

function contactOf({ phone, email }: HistoryRecord['buyer']): Pick<Customer, 'phones' | 'email'> {
  return { phones: phone ? [phone] : [], email };
}

async function withGoods({ tables }: Ledger, order: PastOrder, { shop }: Moment): Promise<PastOrder> {
  if (!order.marketplace?.trade || order.isVoid) return order;
  const match = async (line: PastLine): Promise<PastLine> => {
    const hit = line.goods ? null : await findItem(tables, line);
    if (!hit) return line;
    const { product, variant } = hit;
    const [level, taxClass] = await Promise.all([
      tables.stock.get(variant.pack?.of ?? variant.id),
      tables.taxClasses.get(product.taxClassId ?? ''),
    ]);
    const goods = matchedGoods(product, variant, level, (taxClass && rateOn(taxClass, order.day)) ?? null);
    return { ...line, goods: movesStock(shop, order.mode) ? goods : { ...goods, stockId: null } };
  };
  return withLines(order, await Promise.all(order.lines.map(match)));
}

/**
 * Moves the order's stock. If stock was counted after the parcel left, that count booked the goods as lost, so they are
 * added back and the sale does not remove them twice. Returns whether any were added back.
 */
async function followStock(
  ledger: Ledger,
  before: PastOrder | undefined,
  order: PastOrder,
  moment: Moment,
): Promise<boolean> {
  const changes = tradeChanges(before, order);
  const { marketplace, day, time, number, lines } = order;
  const leftAt = marketplace?.shippedAt || `${day} ${time}`;
  // With no shipping time, the goods of an order that was waiting are assumed to have been on the shelf at the count.
  const wasWaiting = before?.marketplace?.stage === 'toShip' && !marketplace?.shippedAt;
  const levels = await ledger.tables.stock.bulkGet(changes.map(({ variantId }) => variantId));
  const counts = await ledger.tables.movements.bulkGet(levels.map((level) => level?.countId ?? ''));
  const counted = changes.flatMap(({ variantId, name, ...change }, at) => {
    const [count, gone] = [counts[at], dec(onShelfOf(change)).neg()];
    if (!count || wasWaiting || gone.lte(0) || shopClock(count.at, moment.shop.timeZone) <= leftAt) return [];
    const { cost = null, factor = '1' } =
      lines.find(({ goods }) => goods?.stockId === variantId)?.goods ?? {};
    const value = worthOf(gone.div(factor), cost, moment.shop.currency);
    const back = { onHand: gone.toFixed(), reserved: '0', toPack: '0', counted: null, value };
    return [
      {
        variantId,
        name,
        kind: 'adjust' as const,
        ...back,
        ...(count.isFirstCount && { isFirstCount: true as const }),
      },
    ];
  });
  const cause = {
    reason: `${marketplace?.channel === 'tiktok' ? 'TikTok Shop' : 'Shopee'} ${number}`,
    order: null,
  };
  await moveStock(ledger, changes, cause, moment);
  await moveStock(ledger, counted, cause, moment);
  return counted.length > 0;
}

/** Importing an order again updates only its status and its refund, unless it is a marketplace's. */
function mergeReimport(stored: PastOrder, read: PastOrder): PastOrder {
  if (read.marketplace) return updatedOrder(stored, read);
  if (stored.marketplace || stored.total !== read.total)
    throw new Refusal('otherOrder', { number: stored.number, amount: stored.total });
  const { status, isVoid, refunded } = read;
  return status === '' && refunded === 0
    ? stored
    : { ...stored, status, isVoid, refunded: Math.max(refunded, stored.refunded) };
}

async function takeOrder(
  ledger: Ledger,
  { row, ...record }: HistoryRecord,
  known: Customer | undefined,
  { moment, isTrade, warn }: Batch,
): Promise<boolean> {
  const { mode, currency } = moment.shop;
  const id = `${mode}-${record.id}`;
  // Skip an order that is already in the books, or importing Tillbook's own export would count each sale twice.
  if (await ledger.tables.orders.get({ number: record.number })) return false;
  const stored = await ledger.tables.pastOrders.get(id);
  const read: PastOrder = { ...record, id, mode, customerId: known?.id ?? null };
  if (isTrade && stored?.marketplace?.trade === null) warn({ row, code: 'staysHistory' });
  const next =
    !stored && isTrade && read.marketplace
      ? { ...read, marketplace: { ...read.marketplace, trade: { currency } } }
      : read;
  const order = await withGoods(ledger, stored ? mergeReimport(stored, read) : next, moment);
  if (stored && isSameValue({ ...stored, index: undefined }, { ...order, index: undefined })) return false;

  const { name, phone, email } = record.buyer;
  if (!stored && !known && (phone || email)) {
    const details = { id: newId(), name: (name || email || phone).slice(0, 120), ...contactOf(record.buyer) };
    await ledger.put('customers', [validate(customerSchema, details)]);
    order.customerId = details.id;
  }
  await ledger.put('pastOrders', [order]);
  if (order.marketplace?.trade && (await followStock(ledger, stored, order, moment)))
    warn({ row, code: 'alreadyCounted' });
  return true;
}

export const importHistory = importer<HistoryRecord, Customer>('importHistory', {
  kind: 'orders',
  rowsOf: ({ row }) => [row],
  async find(ledger, records) {
    if (records.some(({ marketplace }) => marketplace)) await ledger.requireHold(MARKETPLACES);
    return Promise.all(records.map(({ buyer }) => knownCustomer(ledger, contactOf(buyer))));
  },
  // All marketplace orders share one key, so they import one at a time: any two may use the same stock.
  keysOf: ({ id, buyer, marketplace }) => [
    id,
    buyer.phone,
    buyer.email.toLowerCase(),
    marketplace ? MARKETPLACES : '',
  ],
  take: takeOrder,
});

/** Remembers which variant a marketplace's item is. */
export const matchItem = guarded(
  'catalogue',
  'matchItem',
  z.object({ sku: z.string().max(64), name: z.string().max(300), productId: idSchema, variantId: idSchema }),
  async (ledger, { productId, variantId, ...item }) => {
    found(found(await ledger.tables.products.get(productId)).variants.find(({ id }) => id === variantId));
    await ledger.put('itemMatches', [{ id: itemKey(item), productId, variantId }]);
  },
);
