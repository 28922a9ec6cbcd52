import { type WorkBook, read, utils } from '@e965/xlsx';
import { cleanRow } from './cells';
import { COMPOUND_FILE, ZIP, readSheet, startsWith } from './readSheet';
import { SheetError } from './sheetError';
import { checkUnpackedSize } from './workbook';

const MAX_COLUMNS = 300;

function open(bytes: Uint8Array, sheetRows: number): WorkBook {
  try {
    if (startsWith(bytes, ZIP)) checkUnpackedSize(bytes);
    return read(bytes, { type: 'array', sheetRows, cellFormula: false, cellHTML: false });
  } catch (error) {
    if (error instanceof SheetError) throw error;
    throw new SheetError('unreadable', /password|encrypt/i.test(String(error)) ? 'password' : 'damaged');
  }
}

/** The first rows of every visible sheet of an xlsx or xls file, or of a CSV file, which has one sheet with no name. */
export async function readSheetTops(
  bytes: Uint8Array,
  height: number,
): Promise<{ name: string; rows: string[][] }[]> {
  if (!startsWith(bytes, ZIP) && !startsWith(bytes, COMPOUND_FILE))
    return [{ name: '', rows: (await readSheet(bytes)).slice(0, height) }];
  const book = open(bytes, height);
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
