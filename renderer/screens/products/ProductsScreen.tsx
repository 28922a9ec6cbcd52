import { Button, Group } from '@mantine/core';
import type { Product } from '@shared/catalogue/product';
import { stockedVariants, withUnit } from '@shared/catalogue/units';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { findProducts, listCategories } from '../../books/queries/catalogue';
import { type Paging, pagesOf } from '../../books/queries/lists';
import { readRows } from '../../books/queries/rows';
import { PickOne } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { CheckField } from '../../controls/Fields';
import { ListTable, SCREENFUL } from '../../controls/ListTable';
import { AddButton, Empty, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useScreenState } from '../../controls/useScreenState';
import { usePaged } from '../../controls/usePaged';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { labelOf } from '../../language/i18n';
import { PriceListPage } from '../priceLists/PriceListPage';
import { PriceLists } from '../priceLists/PriceLists';
import { Photo } from './Photo';
import { ProductPage } from './ProductPage';
import { Selection } from './Selection';
import { availableIn, priceRange } from './summary';

function nameOf({ name, imageId }: Product): ReactElement {
  return (
    <span className="row-name">
      {imageId && <Photo key={imageId} id={imageId} />}
      {name}
    </span>
  );
}

function ProductList(): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [query, setQuery] = useScreenState('query', '');
  const [category, setCategory] = useScreenState<string | null>('category', null);
  const [archived, setArchived] = useScreenState('archived', false);
  const [ticked, setTicked] = useScreenState<readonly string[]>('ticked', []);
  const categories = useSearchQuery(() => listCategories(books), [books]) ?? [];
  const paged = usePaged(
    useCallback(
      (paging: Paging) =>
        findProducts(books, { query, category, subset: archived ? 'archived' : 'onSale' }, paging),
      [books, query, category, archived],
    ),
    SCREENFUL,
  );
  const readChosen = async (): Promise<Product[]> => {
    if (ticked.length > 0) return readRows(books.db, 'products', [...ticked]);
    const pages = [];
    for await (const rows of pagesOf(paged.read, 5000)) pages.push(rows);
    return pages.flat();
  };
  const tickOf = ({ id, name }: Product): ReactElement => (
    <input
      type="checkbox"
      className="tick"
      aria-label={name}
      checked={ticked.includes(id)}
      onChange={({ target }) =>
        setTicked(target.checked ? [...ticked, id] : ticked.filter((other) => other !== id))
      }
    />
  );
  const codeOf = (product: Product): string | undefined =>
    product.attributes.length > 0
      ? t('sell.options', { count: stockedVariants(product).length })
      : product.variants[0]?.sku;
  return (
    <Page
      title={t('screens.products')}
      actions={
        <>
          <Button variant="default" onClick={() => go('products', 'lists')}>
            {t('priceLists.title')}
          </Button>
          <Button variant="default" onClick={() => go('import', 'products')}>
            {t('common.import')}
          </Button>
          <ExportButton read={paged.read} layout={(layouts, session) => layouts.products(session)} />
          <AddButton label={t('products.add')} onClick={() => go('products', 'new')} />
        </>
      }
    >
      <Group gap="sm">
        <SearchBox autoFocus placeholder={t('products.search')} value={query} onChange={setQuery} />
        <PickOne
          aria-label={t('fields.category')}
          disabled={archived}
          none={t('products.allCategories')}
          options={categories.map((name) => ({ value: name, label: name }))}
          value={category}
          onChange={setCategory}
        />
        <CheckField label={t('products.showArchived')} value={archived} onChange={setArchived} />
      </Group>
      {(ticked.length > 0 || Boolean(paged.rows?.length)) && (
        <Selection ticked={ticked.length} read={readChosen} onClear={() => setTicked([])} />
      )}
      <ListTable
        paged={paged}
        onOpen={({ id }) => go('products', id)}
        isFiltered={query !== '' || archived}
        empty={<Empty title={t('products.empty')} hint={t('products.emptyHint')} />}
        columns={[
          { heading: '', width: 36, cell: tickOf },
          { heading: t('fields.name'), cell: nameOf },
          { heading: t('fields.sku'), cell: codeOf },
          { heading: t('fields.category'), cell: (product) => product.category },
          { heading: t('fields.kind'), cell: ({ kind }) => labelOf(`kinds.${kind}`) },
          { heading: t('fields.price'), isAmount: true, cell: (product) => priceRange(product, formats) },
          {
            heading: t('stock.available'),
            isAmount: true,
            cell: (product) =>
              product.tracksStock ? withUnit(formats.number(availableIn(product) ?? '0'), product) : '',
          },
        ]}
      />
    </Page>
  );
}

export default function ProductsScreen({ id }: { id?: string }): ReactElement {
  if (id === 'lists') return <PriceLists />;
  if (id?.startsWith('list:')) return <PriceListPage key={id} id={id.slice('list:'.length)} />;
  return id ? (
    <ProductPage
      key={id}
      productId={id === 'new' || id === 'newPlan' ? null : id}
      isPlan={id === 'newPlan'}
    />
  ) : (
    <ProductList />
  );
}
