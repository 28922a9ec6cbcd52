import { type Product, type Variant, variantTitle } from '@shared/catalogue/product';
import { baseVariants, unitText } from '@shared/catalogue/units';
import { blankVariant } from '@shared/catalogue/variants';
import { decimalSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { newId } from '../../books/db/ids';
import { CheckField, SelectField, TextField } from '../../controls/Fields';
import { type ListColumn, RowsTable } from '../../controls/ListTable';
import { NumberField, PriceField } from '../../controls/NumberFields';
import { AddButton, RemoveButton, Section } from '../../controls/Page';
import { bindTo } from '../../controls/bind';

type Pack = Variant & Required<Pick<Variant, 'pack'>>;

interface PacksEditorProps {
  product: Product;
  savedIds: ReadonlySet<string>;
  onChange: (changes: Partial<Product>) => void;
}

export function PacksEditor({ product, savedIds, onChange }: PacksEditorProps): ReactElement {
  const { t } = useTranslation();
  const { variants } = product;
  const bases = baseVariants(product);
  const packs = variants.filter((variant): variant is Pack => variant.pack !== undefined);
  const set = ({ id }: Pack, changes: Partial<Variant>): void =>
    onChange({ variants: variants.map((other) => (other.id === id ? { ...other, ...changes } : other)) });
  const plainPrice = ({ of, factor }: Pack['pack']): string => {
    const price = bases.find(({ id }) => id === of)?.price ?? '';
    return [price, factor].every((figure) => decimalSchema.safeParse(figure).success)
      ? dec(price).times(factor).toDecimalPlaces(6).toFixed()
      : '';
  };
  /** A pack's price is recalculated from its contents until the user types a price of their own. */
  const setPack = (row: Pack, changes: Partial<Pack['pack']>): void => {
    const pack = { ...row.pack, ...changes };
    const follows = row.price === '' || row.price === plainPrice(row.pack);
    const values = bases.find(({ id }) => id === pack.of)?.values ?? [];
    set(row, { pack, values, price: follows ? plainPrice(pack) : row.price });
  };
  const add = (): void => {
    const base =
      bases.find(({ id, archived }) => !archived && packs.every(({ pack }) => pack.of !== id)) ?? bases[0];
    const { name = '', factor = '' } = packs.some(({ pack }) => pack.of === base?.id)
      ? {}
      : { ...packs.at(-1)?.pack };
    if (!base) return;
    const pack = { of: base.id, name, factor };
    onChange({
      variants: [
        ...variants,
        { ...blankVariant(newId()), values: base.values, pack, price: plainPrice(pack) },
      ],
    });
  };
  const column = (
    heading: string,
    cell: (row: Pack, label: { 'aria-label': string }) => ReactElement,
    width?: number,
  ): ListColumn<Pack> => ({
    heading,
    width,
    cell: (row) =>
      cell(row, { 'aria-label': t('products.ofPack', { heading, number: packs.indexOf(row) + 1 }) }),
  });
  const text = (row: Pack, field: 'sku' | 'barcode'): { value: string; onChange: (value: string) => void } =>
    bindTo<Variant>(row, (changes) => set(row, changes))(field);

  return (
    <Section
      title={t('products.packs')}
      hint={packs.length === 0 ? t('products.packsHint') : undefined}
      action={<AddButton minor label={t('products.addPack')} onClick={add} />}
    >
      {packs.length > 0 && (
        <RowsTable
          rows={packs}
          columns={[
            column(t('products.packName'), (row, label) => (
              <TextField
                {...label}
                autoFocus={row.pack.name === ''}
                placeholder={t('products.packHint')}
                value={row.pack.name}
                onChange={(name) => setPack(row, { name })}
              />
            )),
            column(
              t('fields.factor') + (unitText(product) && ` (${unitText(product)})`),
              (row, label) => (
                <NumberField
                  {...label}
                  placeholder="24"
                  value={row.pack.factor || null}
                  onChange={(factor) => setPack(row, { factor: factor ?? '' })}
                />
              ),
              130,
            ),
            ...(bases.length > 1
              ? [
                  column(
                    t('products.variant'),
                    (row, label) => (
                      <SelectField
                        {...label}
                        disabled={savedIds.has(row.id)}
                        data={bases.map((base) => ({ value: base.id, label: variantTitle(base) }))}
                        value={row.pack.of}
                        onChange={(of) => setPack(row, { of })}
                      />
                    ),
                    130,
                  ),
                ]
              : []),
            column(t('fields.price'), (row, label) => (
              <PriceField
                {...label}
                value={row.price || null}
                onChange={(price) => set(row, { price: price ?? '' })}
              />
            )),
            column(t('fields.sku'), (row, label) => <TextField {...label} {...text(row, 'sku')} />),
            column(t('fields.barcode'), (row, label) => (
              <TextField
                {...label}
                {...text(row, 'barcode')}
                onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
              />
            )),
            column(
              t('products.onSale'),
              (row, label) =>
                savedIds.has(row.id) ? (
                  <CheckField
                    {...label}
                    value={!row.archived}
                    onChange={(isOn) => set(row, { archived: !isOn })}
                  />
                ) : (
                  <RemoveButton
                    label={t('common.remove')}
                    onClick={() => onChange({ variants: variants.filter((other) => other !== row) })}
                  />
                ),
              90,
            ),
          ]}
        />
      )}
    </Section>
  );
}
