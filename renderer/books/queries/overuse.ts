import { tallyIds } from '@shared/orders/tallies';
import type { Mode } from '@shared/shop/shop';
import { type StockLevel, availableOf } from '@shared/stock/stock';
import type { BookTables } from '../db/schema';
import { type StockRow, listLowStock } from './catalogue';
import { readCounts } from './tallies';

const MAX_LISTED = 20;

interface OverusedCoupon {
  code: string;
  uses: number;
  limit: number;
  /** The customer's name. Empty when the coupon's total limit was exceeded. */
  customer: string;
}

/** Negative stock, and coupons that were used beyond their total limit or their limit for one customer. */
export async function readOveruse(
  tables: BookTables,
  mode: Mode,
): Promise<{ stock: StockRow[]; coupons: OverusedCoupon[] }> {
  const short = (level: StockLevel): boolean => availableOf(level).startsWith('-');
  const { rows: stock } = await listLowStock(tables, { after: null, limit: MAX_LISTED }, short);
  const coupons: OverusedCoupon[] = [];
  for (const { id, code, usageLimit, limitPerCustomer } of await tables.coupons.toArray()) {
    const { uses = 0, ...byCustomer } = await readCounts(tables, tallyIds.coupon(mode, id));
    if (usageLimit !== null && uses > usageLimit)
      coupons.push({ code, uses, limit: usageLimit, customer: '' });
    for (const [customerId, own] of Object.entries(byCustomer)) {
      if (limitPerCustomer !== null && own > limitPerCustomer)
        coupons.push({
          code,
          uses: own,
          limit: limitPerCustomer,
          customer: (await tables.customers.get(customerId))?.name ?? '?',
        });
    }
  }
  return { stock, coupons };
}
