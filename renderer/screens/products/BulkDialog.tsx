import { Autocomplete, Box, Group, Progress } from '@mantine/core';
import {
  PRICE_CHANGES,
  type ProductChange,
  STATUS_CHANGES,
  changedProduct,
  productChangeSchema,
} from '@shared/catalogue/bulk';
import { type Product, fullName, variantTitle } from '@shared/catalogue/product';
import { validate } from '@shared/input';
import { costOf } from '@shared/stock/cost';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { changeProducts, inBatches } from '../../books/commands/catalogue';
import { cachedLevel, listCategories } from '../../books/queries/catalogue';
import { readAll } from '../../books/queries/rows';
import { mapInSlices } from '../../books/queries/search';
import { ignoringAccents } from '../../controls/AddressFields';
import { Choice, PickOne, named } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { SelectField } from '../../controls/Fields';
import { LongRows } from '../../controls/LongRows';
import { AmountField, NumberField, PriceField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { useSlowQuery } from '../../controls/useSlowQuery';

const FIELDS = ['price', 'category', 'tax', 'status'] as const;

interface Draft {
  field: ProductChange['field'];
  how: (typeof PRICE_CHANGES)[number];
  value: string | null;
  step: number;
  category: string;
  taxClassId: string | null;
  to: (typeof STATUS_CHANGES)[number];
}

const BLANK: Draft = {
  field: 'price',
  how: 'percent',
  value: null,
  step: 0,
  category: '',
  taxClassId: null,
  to: 'archive',
};

type Pair = [before: Product, after: Product];

export function BulkDialog({ products }: { products: readonly Product[] }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [draft, bind, change] = useDraft(BLANK);
  const [done, setDone] = useState<number | null>(null);
  const lists = useSearchQuery(
    async () => ({ categories: await listCategories(books), tax: await readAll(books.db, 'taxClasses') }),
    [books],
  );
  const { value: preview, isStale } = useSlowQuery(
    useCallback(async (): Promise<{ field: Draft['field']; pairs: Pair[]; error?: unknown }> => {
      const { field } = draft;
      if (field === 'price' && draft.value === null) return { field, pairs: [] };
      try {
        const wanted = validate(productChangeSchema, draft);
        const pairs = await mapInSlices(products, (slice) =>
          slice.flatMap((product): Pair[] => {
            const after = changedProduct(product, wanted, {
              currency: shop.currency,
              costOf: (variant) => costOf(product, variant, cachedLevel(books, variant)),
            });
            return after === product ? [] : [[product, after]];
          }),
        );
        return { field, pairs };
      } catch (error) {
        return { field, pairs: [], error };
      }
    }, [books, shop.currency, products, draft]),
  );
  const pairs = preview?.pairs ?? [];

  const apply = async ({ id }: { id: string }): Promise<void> => {
    const wanted = validate(productChangeSchema, draft);
    // Each batch keeps its id, so trying again after a failure raises no price twice.
    await inBatches(pairs, (batch, from) => {
      setDone(from);
      return books.run(
        changeProducts,
        { productIds: batch.map(([product]) => product.id), change: wanted },
        { id: `${id}-${from}` },
      );
    });
    notify(t('catalogue.changed', { count: pairs.length }));
  };

  const stateOf = ({ category, taxClassId, archived, tracksStock }: Product): string => {
    if (preview?.field === 'category') return category || '—';
    if (preview?.field === 'tax')
      return lists?.tax.find(({ id }) => id === taxClassId)?.name ?? t('common.noTax');
    return `${t(archived ? 'products.showArchived' : 'products.onSale')} · ${t(tracksStock ? 'catalogue.tracked' : 'catalogue.untracked')}`;
  };
  const isPrice = preview?.field === 'price';
  const rows = pairs.flatMap(([before, after]) =>
    isPrice
      ? before.variants.flatMap((variant, at) => {
          const price = after.variants[at]?.price ?? variant.price;
          return price === variant.price
            ? []
            : [
                {
                  id: variant.id,
                  name: fullName(before.name, variantTitle(variant)),
                  texts: [variant.price, price],
                },
              ];
        })
      : [{ id: before.id, name: before.name, texts: [stateOf(before), stateOf(after)] }],
  );
  const shown = (text = ''): string => (isPrice ? formats.price(text) : text);
  const ValueField = draft.how === 'percent' || draft.how === 'markup' ? NumberField : PriceField;

  return (
    <FormDialog
      title={t('catalogue.title', { count: products.length })}
      size={680}
      submitLabel={t('catalogue.apply', { count: pairs.length })}
      disabled={isStale || pairs.length === 0}
      onSubmit={apply}
    >
      <Choice
        hideLabel
        label={t('catalogue.what')}
        options={FIELDS}
        labelOf={(field) => t(`catalogue.fields.${field}`)}
        {...bind('field')}
      />
      {draft.field === 'price' && (
        <Group grow align="flex-start" gap="sm">
          <SelectField
            label={t('catalogue.how')}
            data={PRICE_CHANGES.map((how) => ({ value: how, label: t(`catalogue.hows.${how}`) }))}
            value={draft.how}
            onChange={(how) => change({ how, value: null })}
          />
          <ValueField data-autofocus label={t(`catalogue.values.${draft.how}`)} {...bind('value')} />
          <AmountField label={t('fields.step')} {...bind('step', 0)} />
        </Group>
      )}
      {draft.field === 'category' && (
        <Autocomplete
          label={t('fields.category')}
          data={lists?.categories}
          filter={ignoringAccents}
          {...bind('category')}
        />
      )}
      {draft.field === 'tax' && (
        <PickOne
          label={t('fields.taxClassId')}
          none={t('common.noTax')}
          options={named(lists?.tax)}
          {...bind('taxClassId')}
        />
      )}
      {draft.field === 'status' && (
        <SelectField
          label={t('catalogue.fields.status')}
          data={STATUS_CHANGES.map((to) => ({ value: to, label: t(`catalogue.statuses.${to}`) }))}
          {...bind('to')}
        />
      )}
      <ErrorNote error={preview?.error} />
      <Box
        className="panel"
        h={300}
        style={{ overflow: 'auto' }}
        tabIndex={0}
        role="group"
        aria-label={t('documents.preview')}
        aria-busy={isStale}
      >
        <LongRows
          rows={rows}
          columns={[
            { heading: t('fields.name'), cell: ({ name }) => name },
            { heading: t('catalogue.before'), isAmount: isPrice, cell: ({ texts }) => shown(texts[0]) },
            {
              heading: t('catalogue.after'),
              isAmount: isPrice,
              cell: ({ texts }) => <b>{shown(texts[1])}</b>,
            },
          ]}
        />
      </Box>
      {pairs.length > 0 && pairs.length < products.length && (
        <Hint>{t('catalogue.untouched', { count: products.length - pairs.length })}</Hint>
      )}
      {done !== null && <Progress aria-label={t('catalogue.progress')} value={(100 * done) / pairs.length} />}
    </FormDialog>
  );
}
