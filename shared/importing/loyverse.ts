import type { SheetRows } from '../sheets/cells';

const STORE = /\[.+\]$/;
const TAX_OR_MODIFIER = / - ".*"/;
const OPTION = /[1-3]/;
/** The columns between "Sold by weight" and "Track stock", chosen by their count. A multi-store shop has one more. */
const MIDDLES = [
  [],
  ['Cost'],
  ['Cost', 'Barcode'],
  ['Default price', 'Cost', 'Barcode'],
  ['Cost', 'Barcode'],
  ['Default price', 'Cost', 'Barcode'],
];

/**
 * Loyverse translates its headings, and keeps their order and its Y and N in every language. This gives an export's
 * columns their English names, or null if the sheet is not one.
 */
export function loyverseNames(headings: readonly string[], sample: SheetRows): string[] | null {
  const isFlag = (column: number): boolean =>
    sample.some((row) => row[column]) && sample.every((row) => /^[YN]?$/.test(row[column] ?? ''));
  const firstOfStore = headings.findIndex((heading) => STORE.test(heading));
  const own = [...headings.keys()].slice(0, Math.max(0, firstOfStore));
  const [weighed, tracked] = own.filter(isFlag);
  if (weighed === undefined || weighed < 3 || weighed > 5) return null;
  const options = own.filter((column) => OPTION.test(headings[column] ?? ''));
  if (headings[0]?.toLowerCase() !== 'handle' && options.length !== 6) return null;

  const names = headings.map((heading) => (TAX_OR_MODIFIER.test(heading) ? heading : ''));
  const give = (columns: readonly (number | undefined)[], english: readonly string[]): void =>
    columns.forEach((column, at) => {
      if (column !== undefined) names[column] = english[at] ?? '';
    });
  give(own.slice(0, weighed), ['Handle', 'SKU', 'Name', 'Category']);
  give([weighed, tracked], ['Sold by weight', 'Track stock']);
  give(
    options,
    [1, 2, 3].flatMap((number) => [`Option ${number} name`, `Option ${number} value`]),
  );
  const middle = own.slice(weighed + 1, tracked).filter((column) => !options.includes(column));
  give(middle, MIDDLES[middle.length] ?? []);
  const store = STORE.exec(headings[firstOfStore] ?? '')?.[0] ?? '';
  give(
    [...headings.keys()].filter((column) => headings[column]?.endsWith(store)),
    [...(isFlag(firstOfStore) ? ['Available for sale'] : []), 'Price', 'In stock', 'Low stock'],
  );
  return names;
}
