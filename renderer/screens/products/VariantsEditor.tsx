import { Group, TagsInput } from '@mantine/core';
import type { Product } from '@shared/catalogue/product';
import { combineVariants } from '@shared/catalogue/variants';
import { type ReactElement, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { newId } from '../../books/db/ids';
import { TextField } from '../../controls/Fields';
import { AddButton, RemoveButton, Section } from '../../controls/Page';
import { notifyError } from '../../controls/notify';

interface Attribute {
  key: string;
  name: string;
  values: string[];
}

interface VariantsEditorProps {
  product: Product;
  savedIds: ReadonlySet<string>;
  onChange: (changes: Partial<Product>) => void;
  /** The table of variants. */
  children: ReactNode;
}

function attributesOf({ attributes, variants }: Product): Attribute[] {
  const onSale = variants.filter(({ archived }) => !archived);
  return attributes.map((name, index) => ({
    key: newId(),
    name,
    values: [...new Set(onSale.flatMap(({ values }) => values[index] ?? []))],
  }));
}

export function VariantsEditor({ product, savedIds, onChange, children }: VariantsEditorProps): ReactElement {
  const { t } = useTranslation();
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
      {children}
    </Section>
  );
}
