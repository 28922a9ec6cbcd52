import { dec } from '../money/money';
import { bestListPrice } from '../pricing/priceList';
import type { Basket } from './basket';
import type { Goods } from './goods';
import type { QuoteContext } from './quote';

type Line = Goods & { id: string };

function quantityOf(lines: readonly Goods[], variantId: string): string {
  return lines
    .reduce((total, line) => total.plus(line.variantId === variantId ? line.quantity : 0), dec(0))
    .toFixed();
}

/**
 * Gives each line the price of the best list that applies. A typed price and a plan's are left alone. A line of an order
 * that is being edited is priced again only if its quantity or the customer changes, and then as of the order's day.
 */
export function withListPrices(
  lines: readonly Line[],
  basket: Basket,
  context: QuoteContext,
): readonly Line[] {
  const { editing, customer, shop, priceLists } = context;
  if (priceLists.length === 0 && !editing) return lines;
  return lines.map((line, index) => {
    const { priceList, ...plain } = line;
    const { variantId, category } = line;
    if (variantId === null || line.plan) return line;
    if (basket.lines[index]?.unitPrice !== null) return plain;
    const quantity = quantityOf(lines, variantId);
    const sold = editing?.items.some((item) => item.id === line.id && item.variantId === variantId)
      ? editing
      : null;
    const isSameBuyer = (sold?.order.customer?.id ?? null) === basket.customerId;
    if (sold && isSameBuyer && quantityOf(sold.items, variantId) === quantity) return line;

    const regularPrice = priceList?.regularPrice ?? line.unitPrice;
    const { day } = sold?.order ?? context;
    const wanted = { variantId, category, regularPrice, quantity, day, currency: shop.currency };
    const best = bestListPrice({ ...wanted, group: customer?.group ?? '' }, context);
    return best
      ? { ...plain, unitPrice: best.price, priceList: { name: best.name, regularPrice } }
      : { ...plain, unitPrice: regularPrice };
  });
}
