import { type CellObject, utils, write } from '@e965/xlsx';

const COLUMN_WIDTHS = { least: 10, most: 45 };

function cellOf(value: string | number): CellObject | null {
  if (value === '') return null;
  // The text format keeps a phone's zero, and a note that starts with = as text, even after the cell is edited.
  return typeof value === 'number' ? { t: 'n', v: value } : { t: 's', v: value, z: '@' };
}

/** An xlsx file of one sheet. */
export function writeWorkbook(
  sheetName: string,
  rows: readonly (readonly (string | number)[])[],
): Uint8Array<ArrayBuffer> {
  const sheet = utils.aoa_to_sheet(rows.map((row) => row.map(cellOf)));
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  // Empty rows above the headings count, since a carrier reads from a fixed row.
  sheet['!ref'] = utils.encode_range({ r: 0, c: 0 }, { r: Math.max(0, rows.length - 1), c: width - 1 });
  sheet['!cols'] = Array.from({ length: width }, (_, column) => ({
    wch: Math.min(
      COLUMN_WIDTHS.most,
      rows.reduce(
        (longest, row) => Math.max(longest, String(row[column] ?? '').length + 2),
        COLUMN_WIDTHS.least,
      ),
    ),
  }));
  const book = utils.book_new(sheet, sheetName.replace(/[\\/?*[\]:]|^'|'$/g, ' '));
  return new Uint8Array(write(book, { type: 'array', bookSST: true, compression: true }) as ArrayBuffer);
}
