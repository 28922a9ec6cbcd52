import { baseVariants } from '@shared/catalogue/units';
import { type Minor, dec, sumBy } from '@shared/money/money';
import type { Order } from '@shared/orders/order';
import { ORDER_STATUSES, isBeforeShipping } from '@shared/orders/status';
import { type Shop, stockMode } from '@shared/shop/shop';
import { costOf, worthOf } from '@shared/stock/cost';
import { stockChanges } from '@shared/stock/stock';
import type { Books } from '../db/books';
import { itemsOf } from './orderFile';
import { findOrders } from './orders';
import { stockRows } from './stock';

/**
 * The shop's goods at today's average costs. Goods leave the stock when their order is confirmed, but become a cost
 * and a debt only when it is invoiced, and either may come first.
 */
export interface StockWorth {
  unsold: Minor;
  /** The part of `unsold` that is invoiced already. */
  invoicedUnsold: Minor;
  soldUninvoiced: Minor;
}

async function unshippedOrders(books: Books, shop: Shop): Promise<Order[]> {
  const orders: Order[] = [];
  for (const status of ORDER_STATUSES.filter(isBeforeShipping)) {
    const filter = { mode: stockMode(shop), facets: { status } };
    orders.push(...(await findOrders(books, shop, filter, { after: null, limit: Infinity })).rows);
  }
  return orders;
}

export async function readStockWorth(books: Books, shop: Shop): Promise<StockWorth> {
  const rows = await stockRows(books, baseVariants);
  const costs = new Map(
    rows.map(({ product, variant, level }) => [variant.id, costOf(product, variant, level)]),
  );
  const worth = (variantId: string, quantity: string): Minor =>
    worthOf(quantity, costs.get(variantId) ?? null, shop.currency);
  const heldWorth = async (orders: readonly Order[]): Promise<Minor> => {
    const sold = await Promise.all(
      orders.map(async (order) => ({ order, items: await itemsOf(books.db, order.id) })),
    );
    return sumBy(
      sold.flatMap((one) => stockChanges(null, one)),
      ({ variantId, reserved, onHand }) => worth(variantId, dec(reserved).minus(onHand).toFixed()),
    );
  };
  const open = await unshippedOrders(books, shop);
  return {
    unsold: sumBy(rows, ({ variant, level }) => worth(variant.id, level.onHand)),
    invoicedUnsold: await heldWorth(open.filter(({ invoice, stock }) => invoice && stock === 'reserved')),
    soldUninvoiced: await heldWorth(open.filter(({ invoice, stock }) => !invoice && stock !== 'reserved')),
  };
}
