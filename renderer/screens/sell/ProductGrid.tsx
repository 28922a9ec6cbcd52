import { Button, Chip, Group } from '@mantine/core';
import { type KeyboardEvent, type ReactElement, type RefObject, memo, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type StockedProduct, findProducts, listCategories } from '../../books/queries/catalogue';
import type { Paging } from '../../books/queries/lists';
import { MoreRows } from '../../controls/ListTable';
import { Empty } from '../../controls/Page';
import { useHighlight } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { usePaged } from '../../controls/usePaged';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { pasteIfMessage, showPasteDialog } from '../paste/PasteDialog';
import { showLineDialog } from './LineDialog';
import { Tiles } from './Tiles';
import { UnknownCode } from './UnknownCode';
import { addProduct, addTyped, afterScans, splitQuantity } from './adding';
import { pressOnCart } from './cartKeys';
import { useTyping } from './typing';

const UNKNOWN_CODE = <UnknownCode />;

// These two are memoised, since the grid renders again at each key.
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

export function ProductGrid({ searchBox }: { searchBox: RefObject<HTMLInputElement | null> }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books } = session;
  const { typed, searched, type, onKey } = useTyping();
  const [chosen, setChosen] = useState<string | null>(null);
  const { query, quantity } = splitQuantity(typed);
  const category = searched === '' ? chosen : null;
  const categories = useSearchQuery(() => listCategories(books), [books]);
  const paged = usePaged(
    useCallback(
      (paging: Paging) => findProducts(books, { query: searched, category }, paging),
      [books, searched, category],
    ),
    28,
  );
  useShortcuts({ 'Alt+V': () => showPasteDialog() });
  const highlight = useHighlight(paged.rows?.length ?? 0, query);

  const pick = useCallback(
    (product: StockedProduct): void => {
      const words = splitQuantity(searchBox.current?.value ?? '').query;
      afterScans(session, () => addProduct(product, quantity, words));
      type('');
    },
    [session, quantity, type, searchBox],
  );
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const text = onKey(event);
    if (text === null) return;
    if (text === '') {
      if (!(event.repeat && event.key === 'Delete') && pressOnCart(event.key)) event.preventDefault();
    } else if (event.key === 'Escape') {
      type('');
    } else if (event.key === 'Enter' && query !== '') {
      event.preventDefault();
      afterScans(session, () => addTyped(session, text, highlight.index));
      type('');
    } else {
      highlight.onKey(event);
    }
  };

  return (
    <>
      <div className="sell-search">
        <SearchBox
          ref={searchBox}
          autoFocus
          size="md"
          placeholder={t('sell.search')}
          value={typed}
          onChange={type}
          onKeyDown={onKeyDown}
          onPaste={pasteIfMessage}
        />
        <Adders />
      </div>
      {UNKNOWN_CODE}
      {categories && categories.length > 0 && (
        <Categories names={categories} chosen={category} onChoose={setChosen} />
      )}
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
          {paged.rows && (
            <Tiles
              products={paged.rows}
              categories={categories}
              highlighted={searched === '' ? null : highlight.index}
              onPick={pick}
            />
          )}
        </div>
        <MoreRows paged={paged} />
      </div>
    </>
  );
}
