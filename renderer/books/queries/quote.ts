import { hasOffer } from '@shared/billing/plan';
import { offersIn } from '@shared/billing/tallies';
import { inBaseUnits, stockIdOf } from '@shared/catalogue/units';
import { dec } from '@shared/money/money';
import type { OrderFile } from '@shared/orders/order';
import { tallyIds } from '@shared/orders/tallies';
import { type ListPrice } from '@shared/pricing/priceList';
import type { Return } from '@shared/refunds/request';
import type { Basket } from '@shared/selling/basket';
import { type Saving, savingsOn } from '@shared/selling/exchange';
import { goodsName } from '@shared/selling/goods';
import { type Quote, type QuoteContext, quoteBasket } from '@shared/selling/quote';
import { type Shop, movesStock } from '@shared/shop/shop';
import { availableOf, heldBy } from '@shared/stock/stock';
import { type Instant, shopDay } from '@shared/time/days';
import type { BookTables } from '../db/schema';
import { readOrderFile } from './orderFile';
import { readCounts } from './tallies';

/** The order that a basket changes, or the goods of an earlier order that it replaces. */
export interface Earlier {
  editing?: OrderFile | null;
  exchange?: { orderId: string; goods: Return } | null;
}

async function readSavings(
  tables: BookTables,
  { orderId, goods }: NonNullable<Earlier['exchange']>,
): Promise<Saving[]> {
  const file = await readOrderFile(tables, orderId);
  const products = await tables.products.bulkGet(
    (file?.items ?? []).flatMap(({ productId }) => productId ?? []),
  );
  return file
    ? savingsOn(
        file,
        goods,
        products.filter((product) => product !== undefined),
      )
    : [];
}

export async function listPricesOf(tables: BookTables, productIds: readonly string[]): Promise<ListPrice[]> {
  return (
    await Promise.all(productIds.map((productId) => tables.listPrices.where({ productId }).toArray()))
  ).flat();
}

export function pricesOnList(tables: BookTables, listId: string): Promise<ListPrice[]> {
  return tables.listPrices.where({ listId }).toArray();
}

/** All that a basket's price depends on. The sell screen and the sale command both come through here. */
export async function readQuoteContext(
  tables: BookTables,
  shop: Shop,
  basket: Basket,
  at: Instant,
  { editing = null, exchange }: Earlier = {},
): Promise<QuoteContext> {
  const productIds = new Set(
    basket.lines.flatMap((line) => (line.type === 'product' ? [line.productId] : [])),
  );
  const variantIds = basket.lines.flatMap((line) => (line.type === 'product' ? [line.variantId] : []));
  const [products, levels, taxClasses, shippingClasses, zones, priceLists, customer, coupon] =
    await Promise.all([
      tables.products.bulkGet([...productIds]),
      tables.stock.bulkGet(variantIds),
      tables.taxClasses.toArray(),
      tables.shippingClasses.toArray(),
      tables.shippingZones.toArray(),
      tables.priceLists.toArray(),
      basket.customerId === null ? undefined : tables.customers.get(basket.customerId),
      basket.couponCode === '' ? undefined : tables.coupons.get({ code: basket.couponCode }),
    ]);
  const packed = products.flatMap((product) => product?.variants.flatMap(({ pack }) => pack?.of ?? []) ?? []);
  if (packed.length > 0) levels.push(...(await tables.stock.bulkGet(packed)));
  const mode = editing?.order.mode ?? shop.mode;
  // A coupon with no limit needs no count, so it can be used while the sums are being backfilled.
  const isLimited = coupon && (coupon.usageLimit !== null || coupon.limitPerCustomer !== null);
  const usesIn = async (tallyId: string, name: string): Promise<number> =>
    isLimited ? ((await readCounts(tables, tallyId))[name] ?? 0) : 0;
  const couponUses = {
    total: coupon ? await usesIn(tallyIds.coupon(mode, coupon.id), 'uses') : 0,
    byCustomer:
      coupon && customer ? await usesIn(tallyIds.customer(mode, customer.id), `coupon:${coupon.id}`) : null,
  };
  const hasOffers = products.some((product) => product?.plan && hasOffer(product.plan));
  return {
    shop,
    day: shopDay(at, shop.timeZone),
    products: products.filter((product) => product !== undefined),
    levels: levels.filter((level) => level !== undefined),
    taxClasses,
    shippingClasses,
    zones,
    priceLists,
    listPrices: priceLists.length > 0 ? await listPricesOf(tables, [...productIds]) : [],
    customer: customer ?? null,
    coupon: coupon ?? null,
    couponUses,
    offersUsed:
      customer && hasOffers ? offersIn(await readCounts(tables, tallyIds.customer(mode, customer.id))) : [],
    savings: exchange ? await readSavings(tables, exchange) : [],
    editing,
  };
}

export async function readQuote(
  tables: BookTables,
  shop: Shop,
  basket: Basket,
  at: Instant,
  earlier: Earlier = {},
): Promise<Quote> {
  return quoteBasket(basket, await readQuoteContext(tables, shop, basket, at, earlier));
}

export interface Shortage {
  variantId: string;
  name: string;
  available: string;
}

/** The variants of which a quote wants more than is available. */
export async function readShortages(
  tables: BookTables,
  shop: Shop,
  { lines }: Quote,
  editing: OrderFile | null,
): Promise<Shortage[]> {
  const tracked = movesStock(shop, editing?.order.mode ?? shop.mode)
    ? lines.filter((line) => line.tracksStock)
    : [];
  const levels = await tables.stock.bulkGet([...new Set(tracked.map((line) => stockIdOf(line) ?? ''))]);
  return levels.flatMap((level) => {
    const own = tracked.filter((line) => stockIdOf(line) === level?.id);
    if (!level || !own[0]) return [];
    const wanted = own.reduce((total, line) => total.plus(inBaseUnits(line.quantity, line)), dec(0));
    const held = heldBy(editing, level.id);
    const available = held.plus(availableOf(level));
    return wanted.gt(available) && wanted.gt(held)
      ? [
          {
            variantId: level.id,
            name: own[0].pack ? own[0].name : goodsName(own[0]),
            available: available.toFixed(),
          },
        ]
      : [];
  });
}
