import { dec, decimalsOf } from '../money/money';
import { parsePrice } from '../money/parse';
import { fold } from '../search/search';
import { bareNumber, fromExponent } from '../sheets/bareNumber';

type Mark = '.' | ',';

const PLAIN = /^-?\d{1,15}$|^-?\d{1,15}\.(\d{1,2}|\d{4,20})$/;

/** A cell's value if its decimal mark is a point, and if it is a comma. They differ only for the likes of 1.250. */
function readings(cell: string, currency: string): [point: string, comma: string] | null {
  if (PLAIN.test(cell)) return [cell, cell];
  const expanded = fromExponent(cell);
  if (expanded !== null) return [expanded, expanded];
  const text = bareNumber(cell, currency);
  const [point = null, comma = null] = (['en', 'vi'] as const).map((language) =>
    text === null ? null : parsePrice(text, 'USD', language),
  );
  return point === null || comma === null ? null : [point, comma];
}

/** The decimal mark that a cell implies for its file, if any. */
function markShownBy(cell: string, isWhole: boolean, currency: string): Mark | null {
  const marks = cell.match(/(?<=\d)[.,](?=\d)/g) as Mark[] | null;
  const last = marks?.at(-1);
  const both = last && readings(cell, currency);
  if (!marks || !last || !both) return null;
  const other = last === '.' ? ',' : '.';
  if (both[0] !== both[1]) return isWhole ? other : null;
  return marks.length > 1 && marks.every((mark) => mark === last) ? other : last;
}

function agreedMark(marks: readonly (Mark | null)[]): Mark | null {
  const shown = new Set(marks.filter((mark) => mark !== null));
  return shown.size === 1 ? ([...shown][0] ?? null) : null;
}

export interface NumberColumn {
  cells: readonly string[];
  isMoney: boolean;
}

/**
 * Parsers for a file's numeric columns. An ambiguous cell follows the user's choice, or else the other cells of its
 * column, or else the rest of the file. If none of these decides, it is `unclear` rather than guessed.
 */
export function numberReaders(
  columns: readonly NumberColumn[],
  currency: string,
  chosen: Mark | null,
): ((cell: string) => string | null)[] {
  const isWhole = ({ isMoney }: NumberColumn): boolean => isMoney && decimalsOf(currency) === 0;
  const own = columns.map((column) =>
    agreedMark([...new Set(column.cells)].map((cell) => markShownBy(cell, isWhole(column), currency))),
  );
  return columns.map((column, index) => (cell) => {
    const both = readings(cell, currency);
    if (!both || both[0] === both[1]) return both && dec(both[0]).toFixed();
    // A currency such as the đồng has no fractions, so 125.000 means a hundred and twenty-five thousand.
    if (!chosen && isWhole(column)) return dec(both[0]).abs().gt(dec(both[1]).abs()) ? both[0] : both[1];
    const mark = chosen ?? own[index] ?? agreedMark(own);
    return mark === null ? 'unclear' : both[mark === '.' ? 0 : 1];
  });
}

/** The multiplier for a column's amounts, from a heading such as "Giá bán (nghìn đồng)". */
export function scaleIn(heading: string): number {
  const remark = /[([](.*)[)\]]/.exec(fold(heading))?.[1] ?? '';
  if (/\b(trieu|millions?)\b/.test(remark)) return 1_000_000;
  return /\b(nghin|ngan|thousands?)\b|^(dvt:? ?)?(k|x? ?1[., ]?000|'000) ?(d|₫|dong|vnd)?$/.test(remark)
    ? 1000
    : 1;
}
