import { Button, Chip, Group } from '@mantine/core';
import { sellableVariants } from '@shared/catalogue/product';
import { dec } from '@shared/money/money';
import {
  type KeyboardEvent,
  type ReactElement,
  type RefObject,
  memo,
  useCallback,
  useEffect,
  useState,
} from 'react';
import { useTranslation } from 'react-i18next';
import { go } from '../app/navigation';
import { useSession } from '../app/session';
import { useImage } from '../controls/ImageField';
import { MoreRows } from '../controls/ListTable';
import { Empty } from '../controls/Page';
import { SearchBox } from '../controls/SearchBox';
import { keepInView, useHighlight } from '../controls/Picker';
import { Shortcut, useShortcuts } from '../controls/keys';
import { useLiveQuery } from '../controls/useLiveQuery';
import { usePaged } from '../controls/usePaged';
import { cycleText } from '../documents/planWording';
import { pasteIfMessage, showPasteDialog } from '../paste/PasteDialog';
import { availableIn, priceRange } from '../products/summary';
import { type StockedProduct, findProducts, listCategories } from '../queries/catalogue';
import type { Paging } from '../queries/lists';
import { showLineDialog } from './LineDialog';
import { addProduct, addTyped, inTurn, splitQuantity } from './adding';
import { pressOnCart } from './cartKeys';

const HUES = ['jade', 'orange', 'blue', 'grape', 'yellow', 'cyan', 'pink', 'lime'];

const SCAN_PAUSE = 20;

interface TileProps {
  product: StockedProduct;
  hue: string | undefined;
  isHighlighted: boolean;
  onPick: (product: StockedProduct) => void;
}

function Photo({ id }: { id: string }): ReactElement | null {
  const image = useImage(useSession().books.db, id);
  return image ? <img src={image} alt="" /> : null;
}

const Tile = memo(function Tile({ product, hue = 'gray', isHighlighted, onPick }: TileProps): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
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
      style={{ '--hue': `var(--mantine-color-${hue}-5)` }}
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
});

// These two are memoised, since the grid renders again at each of a scanner's keys.
const Categories = memo(function Categories({
  names,
  chosen,
  onChoose,
}: {
  names: string[];
  chosen: string | null;
  onChoose: (name: string | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <Group
      gap={6}
      mah={100}
      flex="none"
      style={{ overflow: 'auto' }}
      role="radiogroup"
      aria-label={t('fields.category')}
    >
      {[null, ...names].map((name) => (
        <Chip
          key={name ?? ''}
          type="radio"
          name="category"
          icon={null}
          checked={name === chosen}
          onChange={() => onChoose(name)}
        >
          {name ?? t('common.all')}
        </Chip>
      ))}
    </Group>
  );
});

const Adders = memo(function Adders(): ReactElement {
  const { t } = useTranslation();
  return (
    <>
      {' '}
      <Button
        variant="default"
        h={42}
        rightSection={<Shortcut keys="Alt+V" />}
        onClick={() => showPasteDialog()}
      >
        {t('paste.open')}
      </Button>
      <Button
        variant="default"
        h={42}
        rightSection={<Shortcut keys="F3" />}
        onClick={() => showLineDialog(null)}
      >
        {t('sell.freeLine')}
      </Button>
    </>
  );
});

/** Digits are searched for only after a pause, so that a scan is not held up by a search for each of them. */
function useSearched(query: string): string {
  const [searched, setSearched] = useState(query);
  if (searched !== query && !/^\d+$/.test(query)) setSearched(query);
  useEffect(() => {
    const timer = setTimeout(() => setSearched(query), SCAN_PAUSE);
    return () => clearTimeout(timer);
  }, [query]);
  return searched;
}

export function ProductGrid({ searchBox }: { searchBox: RefObject<HTMLInputElement | null> }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { db } = session.books;
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<string | null>(null);
  const { query, quantity } = splitQuantity(typed);
  const searched = useSearched(query);
  const category = searched === '' ? chosen : null;
  const categories = useLiveQuery(() => listCategories(db), [db]) ?? [];
  const paged = usePaged(
    useCallback(
      (paging: Paging) => findProducts(db, { query: searched, category }, paging),
      [db, searched, category],
    ),
    28,
  );
  useShortcuts({ 'Alt+V': () => showPasteDialog() });
  const highlight = useHighlight(paged.rows?.length ?? 0, query);

  const pick = useCallback(
    (product: StockedProduct): void => {
      inTurn(session, () => addProduct(product, quantity));
      setTyped('');
    },
    [session, quantity],
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    if (typed === '') {
      if (!(event.repeat && event.key === 'Delete') && pressOnCart(event.key)) event.preventDefault();
    } else if (event.key === 'Escape') {
      setTyped('');
    } else if (event.key === 'Enter' && query !== '') {
      event.preventDefault();
      inTurn(session, () => addTyped(session, typed, highlight.index));
      setTyped('');
    } else {
      highlight.onArrow(event);
    }
  };

  return (
    <>
      <Group gap="xs" wrap="nowrap">
        <SearchBox
          ref={searchBox}
          autoFocus
          size="md"
          placeholder={t('sell.search')}
          value={typed}
          onChange={setTyped}
          onKeyDown={onKeyDown}
          onPaste={pasteIfMessage}
        />
        <Adders />
      </Group>
      {categories.length > 0 && <Categories names={categories} chosen={category} onChoose={setChosen} />}
      <div className="tiles-scroll" tabIndex={0} role="group" aria-label={t('screens.products')}>
        {paged.rows?.length === 0 && searched !== '' && (
          <Empty title={t('sell.nothingFound', { query })} hint={t('sell.nothingFoundHint')} />
        )}
        {paged.rows?.length === 0 && searched === '' && (
          <Empty title={t('products.empty')} hint={t('sell.noProductsHint')}>
            <Group gap="xs" mt="xs">
              <Button variant="light" onClick={() => go('products', 'new')}>
                {t('products.add')}
              </Button>
              <Button variant="default" onClick={() => go('import', 'products')}>
                {t('importing.titles.products')}
              </Button>
            </Group>
          </Empty>
        )}
        <div className="tiles" aria-busy={paged.isStale || searched !== query}>
          {paged.rows?.map((product, index) => (
            <Tile
              key={product.id}
              product={product}
              hue={HUES[categories.indexOf(product.category) % HUES.length]}
              isHighlighted={searched !== '' && index === highlight.index}
              onPick={pick}
            />
          ))}
        </div>
        <MoreRows paged={paged} />
      </div>
    </>
  );
}
