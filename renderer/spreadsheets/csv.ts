import { BYTE_ORDER_MARK, type Cell, csvLines } from '@shared/sheets/writeCsv';
import { type Reader, pagesOf } from '../books/queries/lists';
import { saveFile } from '../host/files';

const PAGE_SIZE = 500;

export function csvBlob(parts: readonly string[]): Blob {
  return new Blob([BYTE_ORDER_MARK, ...parts], { type: 'text/csv' });
}

export function saveCsv(name: string, rows: readonly (readonly Cell[])[]): Promise<void> {
  return saveFile(`${name}.csv`, csvBlob([csvLines(rows)]));
}

/** How a list is written out. One of its rows may take several lines. */
export interface CsvLayout<Row> {
  name: string;
  headings: string[];
  linesOf(this: void, row: Row): Cell[][];
}

export function layoutOf<Row>(
  name: string,
  columns: readonly [heading: string, cell: (row: Row) => Cell][],
): CsvLayout<Row> {
  return {
    name,
    headings: columns.map(([heading]) => heading),
    linesOf: (row) => [columns.map(([, cell]) => cell(row))],
  };
}

/** The whole of a list, and not only the pages that are on the screen. */
export async function listAsCsv<Row>(read: Reader<Row>, layout: CsvLayout<Row>): Promise<Blob> {
  const parts = [csvLines([layout.headings])];
  for await (const rows of pagesOf(read, PAGE_SIZE))
    parts.push(csvLines(rows.flatMap((row) => layout.linesOf(row))));
  return csvBlob(parts);
}
