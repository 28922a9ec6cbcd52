import { compact, fold } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { type Field, HEADINGS, type ImportKind, REQUIRED, type SheetKind } from './fields';
import { hasLostAccents } from './notices';
import { stableId } from './sheet';
import { type Recognised, headingKey, recognise } from './sources';

const ROWS_SEARCHED = 50;

const AT_THE_START = /\b(dau ky|opening)\b/;
/** Columns used only if no other fits: a pack or wholesale price, or a period's opening figure. */
const SECOND_BEST: Partial<Record<Field, RegExp>> = {
  price: /\b(thung|hop|loc|si|buon|dai ly|wholesale|case|pack|box|carton)\b/,
  stock: AT_THE_START,
  debt: AT_THE_START,
};
/** Columns that resemble the field but must never be used for it. */
const NEVER: Partial<Record<Field, RegExp>> = {
  stock: /\b(toi thieu|toi da|nho nhat|lon nhat|min|max|minimum|maximum|gia tri|value)\b/,
};
const MARKETPLACE_HEADINGS = { ...HEADINGS.marketplace, ...HEADINGS.orders };

/** How a sheet is to be read. It is guessed, and the user may correct any of it. */
export interface Mapping {
  kind: ImportKind;
  headerRow: number;
  columns: Partial<Record<Field, number>>;
  /** For these two, null means that it is detected from the file. */
  decimalMark: '.' | ',' | null;
  isDayFirst: boolean | null;
}

/** The mapping that a shop chose for some headings. */
export interface SavedMapping extends Omit<Mapping, 'kind' | 'headerRow'> {
  id: string;
}

export function mappingId(kind: ImportKind, headings: readonly string[]): string {
  return stableId(kind, ...headings);
}

/** A question mark may stand for a letter that was lost on saving: "T?n kho" is "tồn kho". */
function matcherOf(heading: string, key: string): (name: string) => boolean {
  const lost = hasLostAccents(heading) && new RegExp(`^${heading.split('?').map(compact).join('.')}$`);
  return (name) => {
    if (lost) return lost.test(name);
    return key !== '' && (name.endsWith('*') ? key.startsWith(name.slice(0, -1)) : key === name);
  };
}

function columnsAt(
  kind: SheetKind,
  { names: headings, marketplace }: Recognised,
  isFilled: (column: number) => boolean,
): Mapping['columns'] {
  const matchers = headings.map((heading) =>
    matcherOf(
      heading,
      headingKey(heading) + (kind === 'deliveries' && heading.includes('%') ? 'percent' : ''),
    ),
  );
  const hasRemark = (column: number): number => Number(/[([]/.test(headings[column] ?? ''));
  const folded = headings.map(fold);
  const columns: Mapping['columns'] = {};
  const free = new Set([...headings.keys()].toSorted((a, b) => hasRemark(a) - hasRemark(b)));
  const known = kind === 'orders' && marketplace ? MARKETPLACE_HEADINGS : HEADINGS[kind];
  for (const [field, names] of Object.entries<string>(known)) {
    const is = (patterns: typeof NEVER, column: number): number =>
      Number(patterns[field as Field]?.test(folded[column] ?? '') ?? false);
    const fits = names
      .replaceAll(' ', '')
      .split(',')
      .flatMap((name) => [...free].filter((column) => matchers[column]?.(name) && !is(NEVER, column)))
      .sort((a, b) => is(SECOND_BEST, a) - is(SECOND_BEST, b));
    // If there is a price or stock column for each of several shops, use the first that is filled in.
    const column = field === 'name' ? fits[0] : (fits.find(isFilled) ?? fits[0]);
    if (column === undefined) continue;
    columns[field as Field] = column;
    free.delete(column);
  }
  return columns;
}

export function guessColumns(kind: SheetKind, rows: SheetRows): Pick<Mapping, 'headerRow' | 'columns'> {
  const scores = rows
    .slice(0, ROWS_SEARCHED)
    .map(
      (row, at) =>
        Object.keys(columnsAt(kind, recognise(rows, at), () => true)).length +
        Math.min(row.filter(Boolean).length, 2) / 4,
    );
  const headerRow = Math.max(0, scores.indexOf(Math.max(...scores)));
  const isFilled = (column: number): boolean =>
    rows.some((row, index) => index > headerRow && Boolean(row[column]));
  return { headerRow, columns: columnsAt(kind, recognise(rows, headerRow), isFilled) };
}

export function guessMapping(kind: ImportKind, rows: SheetRows): Mapping {
  return { kind, ...guessColumns(kind, rows), decimalMark: null, isDayFirst: null };
}

/** The first required field that has no column. */
export function missingField({ kind, columns }: Mapping): Field | null {
  const groups: Field[][] = REQUIRED[kind];
  return groups.find((group) => group.every((field) => columns[field] === undefined))?.[0] ?? null;
}
