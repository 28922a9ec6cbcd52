import { Autocomplete, SimpleGrid } from '@mantine/core';
import { type Product, productSchema } from '@shared/catalogue/product';
import { unitNamed } from '@shared/catalogue/units';
import { blankVariant } from '@shared/catalogue/variants';
import { validate } from '@shared/input';
import type { FileLine } from '@shared/purchasing/fileLines';
import type { Match } from '@shared/purchasing/matching';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveProduct } from '../../books/commands/products';
import { newId } from '../../books/db/ids';
import { listCategories } from '../../books/queries/catalogue';
import { ignoringAccents } from '../../controls/AddressFields';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { PriceField } from '../../controls/NumberFields';
import { useDraft } from '../../controls/bind';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { UnitField } from './UnitField';

export type NewItem = Pick<FileLine, 'name' | 'sku' | 'barcode' | 'unitName' | 'price'>;

/** Turns a search that found nothing into a new product's barcode or name, depending on how the text looks. */
export function itemFromSearch(text: string): NewItem {
  const isCode = /^(?=.*\d{4})[!-~]{6,}$/.test(text);
  return { name: isCode ? '' : text, barcode: isCode ? text : '', sku: '', unitName: '', price: null };
}

/** A stock-tracked product with one variant. If it has no price, the cashier is asked for one at each sale. */
export function newProduct(
  { name, sku, barcode, unitName, price }: NewItem,
  shop: Shop,
  category = '',
): Product {
  const variant = {
    ...blankVariant(newId()),
    sku,
    barcode,
    price: price ?? '0',
    ...(price === null && { asksPrice: true }),
  };
  return validate(productSchema, {
    id: newId(),
    name,
    category,
    ...unitNamed(unitName),
    taxClassId: shop.defaultTaxClassId,
    tracksStock: true,
    variants: [variant],
  });
}

interface QuickProductProps {
  item: NewItem;
  onCreated: (match: Match) => void;
}

function QuickProduct({ item, onCreated }: QuickProductProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const close = useClose();
  const [draft, bind, change] = useDraft({ ...item, category: '' });
  const categories = useSearchQuery(() => listCategories(books), [books]);
  const create = async (once: { id: string }): Promise<void> => {
    const product = newProduct(draft, shop, draft.category);
    await books.run(saveProduct, { product }, once);
    close();
    onCreated({ product, variant: found(product.variants[0]) });
  };
  return (
    <FormDialog title={t('products.add')} submitLabel={t('common.add')} onSubmit={create}>
      <TextField data-autofocus={item.name === '' || undefined} label={t('fields.name')} {...bind('name')} />
      <SimpleGrid cols={2} spacing="sm">
        <PriceField
          data-autofocus={item.name !== '' || undefined}
          label={t('products.sellingPrice')}
          placeholder={t('products.asksPrice')}
          {...bind('price')}
        />
        <UnitField
          value={{ unit: 'piece', unitName: draft.unitName }}
          onChange={({ unit, unitName }) => change({ unitName: unitName ?? (unit === 'kg' ? 'kg' : '') })}
        />
        <TextField
          label={t('fields.barcode')}
          {...bind('barcode')}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
        <TextField label={t('fields.sku')} {...bind('sku')} />
      </SimpleGrid>
      <Autocomplete
        label={t('fields.category')}
        data={categories}
        filter={ignoringAccents}
        openOnFocus={false}
        {...bind('category')}
      />
    </FormDialog>
  );
}

export function showQuickProduct(item: NewItem, onCreated: (match: Match) => void): void {
  openDialog(<QuickProduct item={item} onCreated={onCreated} />);
}
