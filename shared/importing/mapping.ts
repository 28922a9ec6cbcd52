import { compact } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { type Field, HEADINGS, type ImportKind, REQUIRED, type SheetKind } from './fields';

const ROWS_SEARCHED = 50;

export type Source = 'woocommerce' | 'shopify' | 'square' | 'loyverse' | 'kiotviet' | 'tillbook';

/** How a sheet is to be read. It is guessed, and the user may correct any of it. */
export interface Mapping {
  kind: ImportKind;
  headerRow: number;
  columns: Partial<Record<Field, number>>;
  /** These two are null to go by the file. */
  decimalMark: '.' | ',' | null;
  isDayFirst: boolean | null;
}

/** "Price [Main shop]" is "price", and "InvoiceNo" and "invoice_no" are both "invoiceno". */
export function headingKey(heading: string): string {
  return compact(heading.normalize('NFKC').replace(/\[.*\]|\(.*\)/g, ''));
}

const SIGNS: [Source, string[]][] = [
  ['tillbook', ['planterms']],
  ['tillbook', ['dieukhoangoi']],
  ['shopify', ['handle', 'title']],
  ['shopify', ['urlhandle', 'title']],
  ['loyverse', ['handle', 'soldbyweight']],
  ['square', ['itemname', 'variationname']],
  ['woocommerce', ['type', 'regularprice']],
  ['kiotviet', ['mahang', 'tenhang', 'loaihang']],
];

export function sourceOf(headings: readonly string[]): Source | null {
  const keys = headings.map(headingKey);
  return SIGNS.find(([, signs]) => signs.every((sign) => keys.includes(sign)))?.[0] ?? null;
}

function columnsAt(
  kind: SheetKind,
  headings: readonly string[],
  isFilled: (column: number) => boolean,
): Mapping['columns'] {
  const source = sourceOf(headings);
  // WooCommerce's "In stock?" is a yes or no, and Shopify's "Type" is what others call a category.
  const keys = headings.map((heading) =>
    /^in stock\s*\?$/i.test(heading)
      ? ''
      : source === 'shopify' && headingKey(heading) === 'type'
        ? 'category'
        : kind === 'deliveries' && heading.includes('%')
          ? `${headingKey(heading)}percent`
          : headingKey(heading),
  );
  const columns: Mapping['columns'] = {};
  const taken = new Set<number>();
  for (const [field, names] of Object.entries<string>(HEADINGS[kind])) {
    const fits = names
      .split(',')
      .flatMap((name) =>
        keys.flatMap((key, column) =>
          !taken.has(column) &&
          key !== '' &&
          (name.endsWith('*') ? key.startsWith(compact(name)) : key === compact(name))
            ? [column]
            : [],
        ),
      );
    // Of a price or a stock for each of several shops, the first that is filled in.
    const column = field === 'name' || field === 'number' ? fits[0] : (fits.find(isFilled) ?? fits[0]);
    if (column === undefined) continue;
    columns[field as Field] = column;
    taken.add(column);
  }
  return columns;
}

export function guessColumns(kind: SheetKind, rows: SheetRows): Pick<Mapping, 'headerRow' | 'columns'> {
  const scores = rows
    .slice(0, ROWS_SEARCHED)
    .map(
      (row) =>
        Object.keys(columnsAt(kind, row, () => true)).length + Math.min(row.filter(Boolean).length, 2) / 4,
    );
  const headerRow = Math.max(0, scores.indexOf(Math.max(...scores)));
  const isFilled = (column: number): boolean =>
    rows.some((row, index) => index > headerRow && Boolean(row[column]));
  return { headerRow, columns: columnsAt(kind, rows[headerRow] ?? [], isFilled) };
}

export function guessMapping(kind: ImportKind, rows: SheetRows): Mapping {
  return { kind, ...guessColumns(kind, rows), decimalMark: null, isDayFirst: null };
}

/** The first field that must have a column and has none. */
export function missingField({ kind, columns }: Mapping): Field | null {
  const groups: Field[][] = REQUIRED[kind];
  return groups.find((group) => group.every((field) => columns[field] === undefined))?.[0] ?? null;
}
