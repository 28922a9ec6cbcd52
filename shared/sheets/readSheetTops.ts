import { type WorkBook, read, utils } from '@e965/xlsx';
import { cleanRow } from './cells';
import { COMPOUND_FILE, ZIP, readSheet, startsWith } from './readSheet';
import { checkUnpackedSize } from './workbook';

const MAX_COLUMNS = 300;

/** Null for text, and for a workbook that the library cannot open. `readSheet` then reads it or says what is wrong. */
function open(bytes: Uint8Array, sheetRows: number): WorkBook | null {
  try {
    if (startsWith(bytes, ZIP)) checkUnpackedSize(bytes);
    else if (!startsWith(bytes, COMPOUND_FILE)) return null;
    return read(bytes, { type: 'array', sheetRows, cellFormula: false, cellHTML: false });
  } catch {
    return null;
  }
}

/** The first rows of every visible sheet of an xlsx or xls file, or of a CSV file, which has one sheet with no name. */
export async function readSheetTops(
  bytes: Uint8Array,
  height: number,
): Promise<{ name: string; rows: string[][] }[]> {
  const book = open(bytes, height);
  if (!book) return [{ name: '', rows: (await readSheet(bytes)).slice(0, height) }];
  return book.SheetNames.flatMap((name, index) => {
    const sheet = book.Sheets[name];
    if (!sheet?.['!ref'] || book.Workbook?.Sheets?.[index]?.Hidden) return [];
    const { r, c } = utils.decode_range(sheet['!ref']).e;
    const range = { s: { r: 0, c: 0 }, e: { r: Math.min(r, height - 1), c: Math.min(c, MAX_COLUMNS) } };
    const rows = utils.sheet_to_json<string[]>(sheet, {
      header: 1,
      range,
      raw: false,
      defval: '',
      blankrows: true,
    });
    return [{ name, rows: rows.map(cleanRow) }];
  });
}
