import { decodeText } from './decodeText';
import { readDelimited } from './delimited';
import { MAX_SHEET_BYTES, SheetError } from './sheetError';
import { readWorkbook } from './workbook';

export const ZIP = [0x50, 0x4b, 0x03, 0x04];
export const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

async function rowsOf(bytes: Uint8Array): Promise<string[][]> {
  if (startsWith(bytes, ZIP)) return readWorkbook(bytes);
  if (startsWith(bytes, COMPOUND_FILE)) {
    // An xlsx with a password is wrapped in the same container as an xls.
    const locked = new TextDecoder('utf-16le').decode(bytes).includes('EncryptedPackage');
    throw locked ? new SheetError('unreadable', 'password') : new SheetError('oldExcel', 'xls');
  }
  const text = decodeText(bytes);
  // Websites often export markup under the name .xls. The cure is the same: save it as xlsx.
  if (/^\s*<(\?xml|!doctype|html|table|meta|head|style)\b/i.test(text))
    throw new SheetError('oldExcel', 'markup');
  return readDelimited(text);
}

/**
 * Reads a CSV, TSV or xlsx file. Row `i` is the row that a spreadsheet numbers `i + 1`, so empty rows stay.
 * A row ends at its last filled cell.
 */
export async function readSheet(bytes: Uint8Array): Promise<string[][]> {
  if (bytes.length > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const rows = await rowsOf(bytes).catch((error: unknown) => {
    throw error instanceof SheetError ? error : new SheetError('unreadable', 'damaged');
  });
  rows.length = rows.findLastIndex((row) => row.length > 0) + 1;
  if (rows.length === 0) throw new SheetError('empty');
  return rows;
}
