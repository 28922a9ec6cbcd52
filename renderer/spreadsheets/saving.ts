import { BYTE_ORDER_MARK, type Cell, csvLines } from '@shared/sheets/writeCsv';
import { type Reader, pagesOf } from '../books/queries/lists';
import { askOnce } from './SheetWorker';

const PAGE_SIZE = 500;
const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

export const EXPORT_FORMATS = ['xlsx', 'csv'] as const;

/** The data to export. `name` is the file name without its extension. */
export interface Exported {
  name: string;
  rows: readonly (readonly Cell[])[];
}

export function csvBlob(rows: Exported['rows']): Blob {
  return new Blob([BYTE_ORDER_MARK, csvLines(rows)], { type: 'text/csv' });
}

export async function workbookBlob(sheetName: string, cells: (string | number)[][]): Promise<Blob> {
  return new Blob([await askOnce('workbook', { sheetName, cells })], { type: XLSX });
}

export function exportBlob({ name, rows }: Exported, format: (typeof EXPORT_FORMATS)[number]): Promise<Blob> {
  if (format === 'csv') return Promise.resolve(csvBlob(rows));
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : Number(cell.number))));
  return workbookBlob(name.slice(0, 31), cells);
}

/** How a list is written out. One of its rows may take several lines. */
export interface ExportLayout<Row> {
  name: string;
  headings: string[];
  linesOf(this: void, row: Row): Cell[][];
}

export function layoutOf<Row>(
  name: string,
  columns: readonly [heading: string, cell: (row: Row) => Cell][],
): ExportLayout<Row> {
  return {
    name,
    headings: columns.map(([heading]) => heading),
    linesOf: (row) => [columns.map(([, cell]) => cell(row))],
  };
}

/** The whole of a list, and not only the pages that are on the screen. */
export async function wholeList<Row>(
  read: Reader<Row>,
  { name, headings, linesOf }: ExportLayout<Row>,
): Promise<Exported> {
  const pages: Cell[][][] = [[headings]];
  for await (const rows of pagesOf(read, PAGE_SIZE)) pages.push(rows.flatMap((row) => linesOf(row)));
  return { name, rows: pages.flat() };
}
