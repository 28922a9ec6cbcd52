import { type Product, sellableVariants } from '@shared/catalogue/product';
import { perUnit, stockedVariants, unitOf } from '@shared/catalogue/units';
import { dec } from '@shared/money/money';
import { availableOf } from '@shared/stock/stock';
import type { StockedProduct } from '../../books/queries/catalogue';
import type { Formats } from '../../language/formats';
import { i18n } from '../../language/i18n';

export function priceRange(product: Product, { price }: Formats): string {
  const listed = product.archived ? product.variants : sellableVariants(product);
  // Pack prices would only widen the price range, so they are left out unless only packs are sold.
  const loose = listed.filter(({ pack }) => !pack);
  const variants = loose.length > 0 ? loose : listed;
  if (variants.every(({ asksPrice }) => asksPrice)) return i18n.t('products.asksPrice');
  const prices = variants.map((variant) => variant.price).toSorted((a, b) => dec(a).comparedTo(b));
  const ends = new Set([price(prices[0] ?? '0'), price(prices.at(-1) ?? '0')]);
  return perUnit([...ends].join(' – '), unitOf(product, variants[0] ?? {}));
}

/** The available stock, summed over all variants on sale. Null when stock is not tracked. */
export function availableIn(product: StockedProduct): string | null {
  if (!product.tracksStock) return null;
  const levels = stockedVariants(product).flatMap(({ id }) => product.levels[id] ?? []);
  return levels.reduce((total, level) => total.plus(availableOf(level)), dec(0)).toFixed();
}
