import type { Variant } from '@shared/catalogue/product';
import { parseNumber, parsePrice } from '@shared/money/parse';
import type { Language } from '@shared/shop/shop';
import type { StockLevel } from '@shared/stock/stock';

export const GRID_COLUMNS = ['price', 'cost', 'sku', 'barcode', 'opening', 'lowStock'] as const;
export type GridColumn = (typeof GRID_COLUMNS)[number];

/** What the grid of variants edits. The two records are by variant id. */
export interface Grid {
  variants: Variant[];
  openingStock: Record<string, string>;
  /** Corrections of average costs. */
  costs: Record<string, string>;
}

type Levels = Record<string, StockLevel>;

export function cellOf(grid: Grid, levels: Levels, variant: Variant, column: GridColumn): string | null {
  const { id } = variant;
  if (column === 'opening') return grid.openingStock[id] ?? null;
  if (column === 'cost') return (grid.costs[id] ?? levels[id]?.average?.cost ?? variant.cost) || null;
  if (column === 'price') return variant.asksPrice ? null : variant.price || null;
  return column === 'lowStock' && variant.lowStock === '0' ? null : variant[column];
}

/** Sets one cell of the grid. The opening stock of a variant that already has a stock level cannot be changed. */
export function withCell(
  grid: Grid,
  levels: Levels,
  id: string,
  column: GridColumn,
  value: string | null,
): Grid {
  if (column === 'opening') {
    const { [id]: _before, ...others } = grid.openingStock;
    return levels[id] ? grid : { ...grid, openingStock: value ? { ...others, [id]: value } : others };
  }
  if (column === 'cost' && levels[id]?.average)
    return { ...grid, costs: { ...grid.costs, [id]: value ?? '' } };
  const changes: Partial<Variant> = {
    [column]: value ?? (column === 'cost' ? null : column === 'lowStock' ? '0' : ''),
    ...(column === 'price' && { asksPrice: undefined }),
  };
  return {
    ...grid,
    variants: grid.variants.map((other) => (other.id === id ? { ...other, ...changes } : other)),
  };
}

/** Parses a pasted cell. Text that is not a number gives an invalid value, which the field shows as an error. */
export function readCell(
  text: string,
  column: GridColumn,
  currency: string,
  language: Language,
): string | null {
  if (text === '' || column === 'sku' || column === 'barcode') return text || null;
  return (
    (column === 'price' || column === 'cost' ? parsePrice(text, currency, language) : parseNumber(text)) ??
    '?'
  );
}
