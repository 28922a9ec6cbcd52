import { Autocomplete, Button, Group, SimpleGrid } from '@mantine/core';
import { type Plan, planSchema } from '@shared/billing/plan';
import type { Image } from '@shared/catalogue/image';
import { PRODUCT_KINDS, type Product, productSchema } from '@shared/catalogue/product';
import { blankVariant } from '@shared/catalogue/variants';
import type { Shop } from '@shared/shop/shop';
import { isSameValue } from '@shared/verify/checks';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveProduct } from '../../books/commands/products';
import { newId } from '../../books/db/ids';
import { type StockedProduct, listCategories, withStock } from '../../books/queries/catalogue';
import { readRow, readAll } from '../../books/queries/rows';
import { ignoringAccents } from '../../controls/AddressFields';
import { Choice, PickOne, named } from '../../controls/Choice';
import { CheckField, Form, TextField } from '../../controls/Fields';
import { ImageField, useImage } from '../../controls/ImageField';
import { NumberField } from '../../controls/NumberFields';
import { Page, Section } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { goBackSaved } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLeaveGuard } from '../../controls/useLeaveGuard';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { Nicknames } from './Nicknames';
import { PacksEditor } from './PacksEditor';
import { PlanEditor } from './PlanEditor';
import { UnitField } from './UnitField';
import { VariantsEditor } from './VariantsEditor';
import { VariantsTable } from './VariantsTable';
import type { Grid } from './variantGrid';

const MEASURES = ['weightGrams', 'lengthCm', 'widthCm', 'heightCm'] as const;

const monthly = (): Plan => planSchema.parse({ interval: 'month' });

function blankProduct(shop: Shop, isPlan: boolean): Product {
  const defaults = productSchema.parse({ id: newId(), name: '?', variants: [{ id: '?', price: '0' }] });
  return {
    ...defaults,
    name: '',
    ...(isPlan ? { kind: 'service', plan: monthly() } : { tracksStock: true }),
    taxClassId: shop.defaultTaxClassId,
    variants: [blankVariant(newId())],
  };
}

function ProductForm({ saved, isPlan }: { saved: StockedProduct | null; isPlan: boolean }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const { db } = books;
  const [initial] = useState(() => saved ?? blankProduct(shop, isPlan));
  const [product, bind, set] = useDraft<Product>(initial);
  const [image, setImage] = useState<Image | null>(null);
  const [figures, setFigures] = useState<Omit<Grid, 'variants'>>({ openingStock: {}, costs: {} });
  useLeaveGuard(
    image !== null ||
      !isSameValue(product, initial) ||
      Object.keys({ ...figures.openingStock, ...figures.costs }).length > 0,
  );
  const savedIds = new Set(saved?.variants.map(({ id }) => id));
  const lists = useSearchQuery(
    async () => ({
      categories: await listCategories(books),
      tax: await readAll(db, 'taxClasses'),
      shipping: await readAll(db, 'shippingClasses'),
    }),
    [db],
  );
  const storedImage = useImage(books, product.imageId);
  const action = useAction();
  const save = (changes: Partial<Product> = {}): void =>
    action.run(() =>
      books.run(saveProduct, { product: { ...product, ...changes }, image, ...figures }).then(goBackSaved),
    );

  return (
    <Form style={{ display: 'contents' }} onSubmit={save}>
      <Page
        hasBack
        title={saved?.name ?? t('products.add')}
        actions={
          <>
            {saved && (
              <Button variant="default" onClick={() => save({ archived: !saved.archived })}>
                {t(saved.archived ? 'products.restore' : 'products.archive')}
              </Button>
            )}
            <Button type="submit">{t('common.save')}</Button>
          </>
        }
      >
        <ErrorNote error={action.error} />
        <Section title={t('products.details')}>
          <Group align="flex-start" wrap="nowrap" gap="lg">
            <SimpleGrid flex={1} cols={{ base: 2, lg: 3 }} spacing="sm">
              <TextField autoFocus label={t('fields.name')} {...bind('name')} />
              <Autocomplete
                label={t('fields.category')}
                data={lists?.categories}
                filter={ignoringAccents}
                {...bind('category')}
              />
              <PickOne
                label={t('fields.taxClassId')}
                none={t('common.noTax')}
                options={named(lists?.tax)}
                {...bind('taxClassId')}
              />
              <Choice
                label={t('fields.kind')}
                options={PRODUCT_KINDS}
                labelOf={(kind) => t(`kinds.${kind}`)}
                value={product.kind}
                onChange={(kind) => set({ kind, ...(!saved && { tracksStock: kind === 'physical' }) })}
              />
              <UnitField value={product} onChange={set} />
              <TextField
                label={t('fields.productType')}
                placeholder={t('products.typeHint')}
                {...bind('productType')}
              />
              <CheckField label={t('products.trackStock')} {...bind('tracksStock')} />
              <CheckField
                label={t('products.inFractions')}
                disabled={product.unit === 'kg'}
                value={product.unit !== 'piece'}
                onChange={(isOn) => set({ unit: isOn ? 'measure' : 'piece' })}
              />
              <CheckField
                label={t('billing.isPlan')}
                value={product.plan !== undefined}
                onChange={(isOn) => set({ plan: isOn ? (saved?.plan ?? monthly()) : undefined })}
              />
            </SimpleGrid>
            <ImageField
              label={t('products.picture')}
              format="image/jpeg"
              source={image?.dataUrl ?? storedImage}
              onChange={(next) => {
                setImage(next);
                set({ imageId: null });
              }}
            />
          </Group>
        </Section>
        <VariantsEditor product={product} savedIds={savedIds} onChange={set}>
          <VariantsTable
            product={product}
            levels={saved?.levels ?? {}}
            grid={{ ...figures, variants: product.variants }}
            onChange={({ variants, ...next }) => {
              set({ variants });
              setFigures(next);
            }}
          />
        </VariantsEditor>
        {product.kind === 'physical' && <PacksEditor product={product} savedIds={savedIds} onChange={set} />}
        <Nicknames productId={product.id} />
        {product.plan && <PlanEditor plan={product.plan} onChange={(plan) => set({ plan })} />}
        {product.kind === 'physical' && (
          <Section title={t('totals.shipping')}>
            <SimpleGrid cols={5} spacing="sm">
              <PickOne
                label={t('fields.shippingClassId')}
                none={t('common.none')}
                options={named(lists?.shipping)}
                {...bind('shippingClassId')}
              />
              {MEASURES.map((measure) => (
                <NumberField key={measure} label={t(`fields.${measure}`)} {...bind(measure)} />
              ))}
            </SimpleGrid>
          </Section>
        )}
      </Page>
    </Form>
  );
}

export function ProductPage({
  productId,
  isPlan,
}: {
  productId: string | null;
  isPlan: boolean;
}): ReactElement | null {
  const { db } = useSession().books;
  const saved = useLiveQuery(async () => {
    const product = await readRow(db, 'products', productId);
    return product ? ((await withStock(db, [product]))[0] ?? null) : null;
  }, [db, productId]);
  return saved === undefined ? null : <ProductForm saved={saved} isPlan={isPlan} />;
}
