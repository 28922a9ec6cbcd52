import { utils, write } from '@e965/xlsx';
import { readMainSheet } from '../../shared/sheets/readSheet';

export const readSheet = async (bytes: Uint8Array) => (await readMainSheet(bytes)).rows;

/** A workbook of these sheets, by name, in one of the library's formats. */
export function bookOf(sheets: Record<string, unknown[][]>, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return new Uint8Array(write(book, { type: 'array', bookType }));
}

export const workbookOf = (rows: unknown[][], bookType = 'xlsx') => bookOf({ One: rows }, bookType);
