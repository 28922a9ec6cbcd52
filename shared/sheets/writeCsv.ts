/** A figure, as a plain decimal. Any other cell is text. */
export interface NumberCell {
  number: string;
}

export type Cell = string | NumberCell;

/** Text that a spreadsheet would run as a formula, or would turn into a number and lose digits. */
const NOT_SAFE = /^[\s]*[=+\-@＝＋－＠]|^['\t\r]|^(0\d+|\d{12,}|\d+e\d+)$/i;

function written(cell: Cell): string {
  if (typeof cell !== 'string') return cell.number;
  const text = NOT_SAFE.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(written).join(',')}\r\n`).join('');
}

/** Without this mark, Excel reads UTF-8 as the system's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

export function figure(value: string | number | null | undefined): Cell {
  return value === null || value === undefined ? '' : { number: String(value) };
}
