import { readScaleLabel } from '@shared/catalogue/barcodes';
import { itemName } from '@shared/catalogue/product';
import { unitOf, withUnit } from '@shared/catalogue/units';
import { variantsNamed } from '@shared/catalogue/variants';
import type { Match } from '@shared/purchasing/matching';
import { onShelfOf } from '@shared/stock/stock';
import { type KeyboardEvent, type ReactElement, type RefObject, useContext, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Books } from '../../books/db/books';
import { cachedLevel, findProducts, findScanned } from '../../books/queries/catalogue';
import { Detail } from '../../controls/Figures';
import { Picker, useHighlight } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { LayerContext, useLayers } from '../../controls/keys';
import { warn } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { afterScans, splitQuantity, weighedItem } from '../sell/adding';
import { useScanner } from '../sell/scanner';
import './stock.css';

const MOST_MATCHES = 30;

interface ItemSearchProps {
  box: RefObject<HTMLInputElement | null>;
  /** `quantity` is given when it was typed as `3*tea` or came on a scale's label. */
  onPick: (match: Match, quantity: string | null) => void;
  /** False where another field should have the focus first. */
  autoFocus?: boolean;
  /** Offers to add what is not in the catalogue. */
  onNew?: (text: string) => void;
  /** Takes cells that are pasted from a spreadsheet. */
  onCells?: (file: Blob) => void;
}

/** Empty while the catalogue is still being loaded. */
function matchesOf(books: Books, query: string): Match[] {
  const page = query === '' ? null : findProducts(books, { query }, { after: null, limit: 10 });
  if (!page || 'then' in page) return [];
  return page.rows
    .flatMap((product) => variantsNamed(product, query).map((variant) => ({ product, variant })))
    .slice(0, MOST_MATCHES);
}

/** Finds one variant by scan or by typing. A scan is taken wherever the focus is. */
export function ItemSearch({ box, onPick, onNew, onCells, autoFocus = true }: ItemSearchProps): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const layer = useContext(LayerContext);
  const [typed, setTyped] = useState('');
  const { query, quantity } = splitQuantity(typed);
  // Draws the matches again once the catalogue has been loaded.
  useSearchQuery(
    async () => (await findProducts(books, { query: '' }, { after: null, limit: 1 })).next,
    [books],
  );
  const rows: (Match | null)[] = [...matchesOf(books, query), ...(onNew && query ? [null] : [])];
  const highlight = useHighlight(rows.length, query);

  const choose = (match: Match | null | undefined, text: string, count: string | null): void => {
    if (match) onPick(match, count);
    else if (onNew) onNew(text);
    else warn(t('sell.nothingFound', { query: text }));
  };
  const enter = (text: string, count: string | null, highlighted?: Match | null): void =>
    afterScans(session, async () => {
      const hit = await findScanned(books, text);
      const label = hit ? null : readScaleLabel(text, shop.scale);
      const weighed = label && (await weighedItem(session, label));
      if (weighed) onPick(weighed, weighed.quantity);
      // An unknown barcode must not pick whichever product's code happens to start with it.
      else choose(hit ?? (/^\d{8,}$/.test(text) ? null : highlighted), text, count);
    });
  useScanner(
    (code) => enter(code, null),
    (field) => useLayers.getState().layers.at(-1) === layer && field !== box.current,
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setTyped('');
    highlight.onKey(event);
    if (event.key !== 'Enter' || query === '') return;
    event.preventDefault();
    setTyped('');
    enter(query, quantity, rows[highlight.index]);
  };

  return (
    <div className="item-search">
      <SearchBox
        ref={box}
        autoFocus={autoFocus}
        data-autofocus={autoFocus || undefined}
        size="md"
        placeholder={t('stock.findItem')}
        value={typed}
        onChange={setTyped}
        onKeyDown={onKeyDown}
        onPaste={(event) => {
          const text = event.clipboardData.getData('text');
          if (!onCells || !/[\t\n]/.test(text.trim())) return;
          event.preventDefault();
          onCells(new Blob([text]));
        }}
      />
      {rows.length > 0 && (
        <div className="panel item-matches">
          <Picker
            rows={rows}
            keyOf={(match) => match?.variant.id ?? 'new'}
            highlight={highlight}
            onPick={(match) => {
              setTyped('');
              choose(match, query, quantity);
            }}
          >
            {(match) => {
              if (!match) return <b>{t('products.addNamed', { name: query })}</b>;
              const { product, variant } = match;
              const level = cachedLevel(books, variant);
              return (
                <>
                  <div>
                    {itemName({ product, variant })}
                    <Detail>{variant.sku || variant.barcode}</Detail>
                  </div>
                  {level && !variant.pack && (
                    <Detail>{withUnit(formats.number(onShelfOf(level)), unitOf(product, variant))}</Detail>
                  )}
                </>
              );
            }}
          </Picker>
        </div>
      )}
    </div>
  );
}
