import { Group, TagsInput } from '@mantine/core';
import { type Product, type Variant, variantTitle } from '@shared/catalogue/product';
import { combineVariants } from '@shared/catalogue/variants';
import type { StockLevel } from '@shared/stock/stock';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { newId } from '../../books/db/ids';
import { CheckField, TextField } from '../../controls/Fields';
import { type ListColumn, RowsTable } from '../../controls/ListTable';
import { NumberField, PriceField } from '../../controls/NumberFields';
import { AddButton, RemoveButton, Section } from '../../controls/Page';
import { type Bind, bindTo } from '../../controls/bind';
import { notifyError } from '../../controls/notify';
import { useFormats } from '../../controls/session';

interface Attribute {
  key: string;
  name: string;
  values: string[];
}

interface VariantsEditorProps {
  product: Product;
  savedIds: ReadonlySet<string>;
  levels: Record<string, StockLevel>;
  openingStock: Record<string, string>;
  onChange: (changes: Partial<Product>) => void;
  onOpeningStock: (openingStock: Record<string, string>) => void;
}

function attributesOf({ attributes, variants }: Product): Attribute[] {
  const onSale = variants.filter(({ archived }) => !archived);
  return attributes.map((name, index) => ({
    key: newId(),
    name,
    values: [...new Set(onSale.flatMap(({ values }) => values[index] ?? []))],
  }));
}

export function VariantsEditor({
  product,
  savedIds,
  levels,
  openingStock,
  onChange,
  onOpeningStock,
}: VariantsEditorProps): ReactElement {
  const { t } = useTranslation();
  const { number } = useFormats();
  const [attributes, setAttributes] = useState(() => attributesOf(product));

  const changeAttributes = (next: Attribute[], recombine: boolean): void => {
    const filled = next.filter(({ values }) => values.length > 0);
    try {
      const variants = recombine
        ? combineVariants(
            filled.map(({ values }) => values),
            product.variants,
            savedIds,
            newId,
          )
        : product.variants;
      onChange({ attributes: filled.map(({ name }) => name), variants });
      setAttributes(next);
    } catch (error) {
      notifyError(error);
    }
  };
  const setAttribute = (key: string, changes: Partial<Attribute>): void =>
    changeAttributes(
      attributes.map((other) => (other.key === key ? { ...other, ...changes } : other)),
      'values' in changes,
    );
  const set = (id: string, changes: Partial<Variant>): void =>
    onChange({
      variants: product.variants.map((other) => (other.id === id ? { ...other, ...changes } : other)),
    });

  const setOpening = (id: string, quantity: string | null): void => {
    const { [id]: _before, ...others } = openingStock;
    onOpeningStock(quantity ? { ...others, [id]: quantity } : others);
  };

  const column = (
    heading: string,
    cell: (variant: Variant, label: { 'aria-label': string }, bind: Bind<Variant>) => ReactElement | string,
    width?: number,
  ): ListColumn<Variant> => ({
    heading,
    width,
    cell: (variant) =>
      cell(
        variant,
        { 'aria-label': `${heading} ${variantTitle(variant)}`.trim() },
        bindTo(variant, (changes) => set(variant.id, changes)),
      ),
  });
  const hasVariants = product.variants.length > 1 || product.attributes.length > 0;
  const stockColumns = [
    column(
      t('stock.onHand'),
      ({ id }, label) =>
        levels[id] ? (
          number(levels[id].onHand)
        ) : (
          <NumberField
            {...label}
            placeholder="0"
            value={openingStock[id]}
            onChange={(quantity) => setOpening(id, quantity)}
          />
        ),
      110,
    ),
    column(
      t('fields.lowStock'),
      (_variant, label, bind) => <NumberField {...label} placeholder="0" {...bind('lowStock', '0')} />,
      110,
    ),
  ];
  const columns = [
    ...(hasVariants ? [column(t('products.variant'), (variant) => variantTitle(variant), 150)] : []),
    column(
      t(product.unit === 'kg' ? 'products.pricePerKg' : 'fields.price'),
      ({ id, price, asksPrice }, label) => (
        <PriceField
          {...label}
          placeholder={asksPrice ? t('products.asksPrice') : undefined}
          value={asksPrice ? null : price || null}
          onChange={(next) => set(id, { price: next ?? '', asksPrice: undefined })}
        />
      ),
    ),
    column(t('fields.cost'), (_variant, label, bind) => <PriceField {...label} {...bind('cost')} />),
    column(t('fields.sku'), (_variant, label, bind) => <TextField {...label} {...bind('sku')} />),
    // A scanner ends with Enter, which must not save a half-filled form.
    column(t('fields.barcode'), (_variant, label, bind) => (
      <TextField
        {...label}
        {...bind('barcode')}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    )),
    ...(product.tracksStock ? stockColumns : []),
    ...(hasVariants
      ? [
          column(
            t('products.onSale'),
            ({ id, archived }, label) => (
              <CheckField {...label} value={!archived} onChange={(isOn) => set(id, { archived: !isOn })} />
            ),
            90,
          ),
        ]
      : []),
  ];

  return (
    <Section
      title={t('products.pricesAndVariants')}
      action={
        attributes.length < 5 && (
          <AddButton
            minor
            label={t('products.addAttribute')}
            onClick={() => setAttributes([...attributes, { key: newId(), name: '', values: [] }])}
          />
        )
      }
    >
      {attributes.map(({ key, name, values }) => (
        <Group key={key} align="flex-end" gap="xs" wrap="nowrap">
          <TextField
            label={t('fields.attributes')}
            placeholder={t('products.attributeHint')}
            value={name}
            onChange={(next) => setAttribute(key, { name: next })}
          />
          <TagsInput
            flex={1}
            label={t('fields.values')}
            placeholder={t('products.valuesHint')}
            value={values}
            onChange={(next) => setAttribute(key, { values: next })}
          />
          <RemoveButton
            label={t('common.remove')}
            onClick={() =>
              changeAttributes(
                attributes.filter((other) => other.key !== key),
                true,
              )
            }
          />
        </Group>
      ))}
      <RowsTable rows={product.variants} columns={columns} />
    </Section>
  );
}
