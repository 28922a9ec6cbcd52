import { Button, Group } from '@mantine/core';
import { type Product, type Variant, variantTitle } from '@shared/catalogue/product';
import { baseVariants, unitText } from '@shared/catalogue/units';
import { dec, decimalsOf } from '@shared/money/money';
import type { StockLevel } from '@shared/stock/stock';
import { type ClipboardEvent, type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { CheckField, TextField } from '../../controls/Fields';
import { Detail } from '../../controls/Figures';
import { type ListColumn, RowsTable } from '../../controls/ListTable';
import { NumberField, PriceField } from '../../controls/NumberFields';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { warn } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useSignedIn } from '../staff/signedIn';
import { GRID_COLUMNS, type Grid, type GridColumn, cellOf, readCell, withCell } from './variantGrid';

const WIDTHS: Partial<Record<GridColumn, number>> = { barcode: 150, opening: 90, lowStock: 90 };

interface VariantsTableProps {
  product: Product;
  levels: Record<string, StockLevel>;
  grid: Grid;
  onChange: (grid: Grid) => void;
}

export function VariantsTable({ product, levels, grid, onChange }: VariantsTableProps): ReactElement {
  const { t } = useTranslation();
  const { shop, language, formats } = useSession();
  const [cursor, setCursor] = useState<{ id: string; column: GridColumn } | null>(null);
  const rows = baseVariants(product);
  const seesCosts = useSignedIn().may('stock');
  const names = GRID_COLUMNS.slice(0, product.tracksStock ? undefined : -2).filter(
    (name) => seesCosts || name !== 'cost',
  );
  const hasVariants = rows.length > 1 || product.attributes.length > 0;
  const unit = unitText(product);
  const headings: Record<GridColumn, string> = {
    price: unit ? t('products.pricePer', { unit }) : t('fields.price'),
    cost: t('fields.cost'),
    sku: t('fields.sku'),
    barcode: t('fields.barcode'),
    opening: t('stock.onHand'),
    lowStock: t('fields.lowStock'),
  };

  // A SKU or barcode belongs to one variant, so those columns are never filled down.
  const [source, ...below] = rows.slice(
    Math.max(
      0,
      rows.findIndex(({ id }) => id === cursor?.id),
    ),
  );
  const filled = cursor?.column ?? 'price';
  const canFill = below.length > 0 && filled !== 'sku' && filled !== 'barcode';
  const fillDown = (): void => {
    const value = source ? cellOf(grid, levels, source, filled) : null;
    if (canFill) onChange(below.reduce((next, { id }) => withCell(next, levels, id, filled, value), grid));
  };
  useShortcuts({ 'Ctrl+D': fillDown });

  const paste = (event: ClipboardEvent, variant: Variant, first: GridColumn): void => {
    const text = event.clipboardData.getData('text').replace(/[\r\n]+$/, '');
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const pasted = text.split(/\r?\n/).map((line) => line.split('\t'));
    const [targets, columns] = [rows.slice(rows.indexOf(variant)), names.slice(names.indexOf(first))];
    if (pasted.length > targets.length || pasted.some((cells) => cells.length > columns.length))
      return warn(t('products.pasteTooLarge', { rows: targets.length, columns: columns.length }));
    let next = grid;
    for (const [row, { id }] of targets.entries()) {
      for (const [at, column] of columns.entries()) {
        const cell = pasted[row]?.[at];
        if (cell !== undefined)
          next = withCell(next, levels, id, column, readCell(cell.trim(), column, shop.currency, language));
      }
    }
    onChange(next);
  };

  const labelOf = (heading: string, variant: Variant): string => `${heading} ${variantTitle(variant)}`.trim();
  const cell = (variant: Variant, column: GridColumn): ReactElement | string => {
    const { id, asksPrice } = variant;
    const value = cellOf(grid, levels, variant, column);
    const field = {
      'aria-label': labelOf(headings[column], variant),
      onChange: (next: string | null) => onChange(withCell(grid, levels, id, column, next)),
      onFocusCapture: () => setCursor({ id, column }),
      onPaste: (event: ClipboardEvent) => paste(event, variant, column),
    };
    if (variant.isUntracked && (column === 'opening' || column === 'lowStock')) return '';
    if (column === 'opening' && levels[id]) return formats.number(levels[id].onHand);
    if (column === 'opening' || column === 'lowStock')
      return <NumberField {...field} placeholder="0" value={value} />;
    if (column === 'price' || column === 'cost')
      return (
        <PriceField
          {...field}
          placeholder={asksPrice && column === 'price' ? t('products.asksPrice') : undefined}
          value={
            value !== null && value === levels[id]?.average?.cost && column === 'cost'
              ? dec(value)
                  .toDecimalPlaces(decimalsOf(shop.currency) + 2)
                  .toFixed()
              : value
          }
        />
      );
    // A scanner ends with Enter, which must not save a half-filled form.
    return (
      <TextField
        {...field}
        value={value ?? ''}
        onKeyDown={(event) => column === 'barcode' && event.key === 'Enter' && event.preventDefault()}
      />
    );
  };
  const change = (variant: Variant, changes: Partial<Variant>): void =>
    onChange({
      ...grid,
      variants: grid.variants.map((other) => (other === variant ? { ...other, ...changes } : other)),
    });
  const check = (heading: string, field: 'archived' | 'isUntracked'): ListColumn<Variant> => ({
    heading,
    width: 70,
    cell: (variant) => (
      <CheckField
        aria-label={labelOf(heading, variant)}
        value={!variant[field]}
        onChange={(isOn) => change(variant, { [field]: !isOn })}
      />
    ),
  });
  const weight: ListColumn<Variant> = {
    heading: t('fields.weightGrams'),
    width: 90,
    cell: (variant) => (
      <NumberField
        aria-label={labelOf(t('fields.weightGrams'), variant)}
        placeholder={product.weightGrams ?? ''}
        value={variant.weightGrams ?? null}
        onChange={(weightGrams) => change(variant, { weightGrams })}
      />
    ),
  };
  const isGiven = (field: 'weightGrams' | 'isUntracked'): boolean =>
    rows.some((row) => row[field] !== undefined);

  return (
    <>
      <div className="tight-rows">
        <RowsTable
          rows={rows}
          columns={[
            ...(hasVariants ? [{ heading: t('products.variant'), width: 110, cell: variantTitle }] : []),
            ...names.map((column) => ({
              heading: headings[column],
              width: WIDTHS[column],
              cell: (variant: Variant) => cell(variant, column),
            })),
            ...(isGiven('weightGrams') ? [weight] : []),
            ...(product.tracksStock && isGiven('isUntracked')
              ? [check(t('catalogue.tracked'), 'isUntracked')]
              : []),
            ...(product.variants.length > 1 || hasVariants ? [check(t('products.onSale'), 'archived')] : []),
          ]}
        />
      </div>
      {rows.some(({ id }) => levels[id]?.average) && <Detail>{t('products.averageHint')}</Detail>}
      {rows.length > 1 && (
        <Group gap="sm">
          <Button
            size="xs"
            variant="default"
            disabled={!canFill}
            rightSection={<Shortcut keys="Ctrl+D" />}
            onClick={fillDown}
          >
            {t('products.fillDown', { column: headings[filled] })}
          </Button>
          <Detail>{t('products.pasteHint')}</Detail>
        </Group>
      )}
    </>
  );
}
