import { type Product, sellableVariants } from '@shared/catalogue/product';
import { dec } from '@shared/money/money';
import { availableOf } from '@shared/stock/stock';
import type { StockedProduct } from '../../books/queries/catalogue';
import type { Formats } from '../../language/formats';
import { i18n } from '../../language/i18n';

export function priceRange(product: Product, { price }: Formats): string {
  const variants = product.archived ? product.variants : sellableVariants(product);
  if (variants.every(({ asksPrice }) => asksPrice)) return i18n.t('products.asksPrice');
  const prices = variants.map((variant) => variant.price).toSorted((a, b) => dec(a).comparedTo(b));
  const ends = new Set([price(prices[0] ?? '0'), price(prices.at(-1) ?? '0')]);
  return [...ends].join(' – ') + (product.unit === 'kg' ? ' / kg' : '');
}

/** Over all variants on sale, or null when stock is not tracked. */
export function availableIn(product: StockedProduct): string | null {
  if (!product.tracksStock) return null;
  const levels = sellableVariants(product).flatMap(({ id }) => product.levels[id] ?? []);
  return levels.reduce((total, level) => total.plus(availableOf(level)), dec(0)).toFixed();
}
