import { sellableVariants } from '@shared/catalogue/product';
import { dec } from '@shared/money/money';
import { type ReactElement, memo } from 'react';
import type { StockedProduct } from '../../books/queries/catalogue';
import { keepInView } from '../../controls/Picker';
import { useSession } from '../../controls/session';
import { cycleText } from '../../documents/planWording';
import { i18n } from '../../language/i18n';
import { Photo } from '../products/Photo';
import { availableIn, priceRange } from '../products/summary';

const HUES = ['jade', 'orange', 'blue', 'grape', 'yellow', 'cyan', 'pink', 'lime'];

interface TileProps {
  product: StockedProduct;
  hue: string | undefined;
  isHighlighted: boolean;
  onPick: (product: StockedProduct) => void;
}

function looksTheSame({ product: a, ...first }: TileProps, { product: b, ...second }: TileProps): boolean {
  // An unchanged product keeps the same `variants` array, so comparing references is enough.
  const isSame = a.variants === b.variants && a.variants.every(({ id }) => a.levels[id] === b.levels[id]);
  return (
    isSame &&
    first.hue === second.hue &&
    first.isHighlighted === second.isHighlighted &&
    first.onPick === second.onPick
  );
}

const Tile = memo(function Tile({ product, hue = 'gray', isHighlighted, onPick }: TileProps): ReactElement {
  // `useSession` also renders again when the language changes, and costs far less to mount than `useTranslation`.
  const { formats } = useSession();
  const { t } = i18n;
  const available = availableIn(product);
  const isOut = available !== null && dec(available).lte(0);
  const options = sellableVariants(product).length;
  return (
    <button
      type="button"
      ref={isHighlighted ? keepInView : undefined}
      className="plain tile"
      tabIndex={-1}
      data-highlighted={isHighlighted || undefined}
      style={{ borderLeftColor: `var(--mantine-color-${hue}-5)` }}
      onClick={() => onPick(product)}
    >
      <span className="tile-top">
        {product.imageId && <Photo key={product.imageId} id={product.imageId} />}
        <span className="two-lines">{product.name}</span>
      </span>
      <span className="tile-price">{priceRange(product, formats)}</span>
      <span className="tile-foot" data-out={isOut || undefined}>
        {[
          product.plan && cycleText(product.plan, t),
          options > 1 && t('sell.options', { count: options }),
          available !== null &&
            (isOut ? t('sell.soldOut') : t('sell.available', { quantity: formats.number(available) })),
        ]
          .filter(Boolean)
          .join(' · ')}
      </span>
    </button>
  );
}, looksTheSame);

interface TilesProps {
  products: StockedProduct[];
  categories: string[] | undefined;
  highlighted: number | null;
  onPick: TileProps['onPick'];
}

export const Tiles = memo(function Tiles({
  products,
  categories = [],
  highlighted,
  onPick,
}: TilesProps): ReactElement[] {
  return products.map((product, index) => (
    <Tile
      key={product.id}
      product={product}
      hue={HUES[categories.indexOf(product.category) % HUES.length]}
      isHighlighted={index === highlighted}
      onPick={onPick}
    />
  ));
});
