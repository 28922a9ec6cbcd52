import type { Sheet } from './cells';
import { decodeText } from './decodeText';
import { readDelimited } from './delimited';
import { MAX_SHEET_BYTES, MAX_SHEET_ROWS, SheetError } from './sheetError';

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

export function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, ZIP) || startsWith(bytes, COMPOUND_FILE);
}

/** The workbook library is large, and loads only for a file that needs it. */
async function sheetsOf(bytes: Uint8Array): Promise<Sheet[]> {
  if (startsWith(bytes, ZIP)) return (await import('./workbook')).readArchive(bytes);
  if (startsWith(bytes, COMPOUND_FILE)) {
    // An xlsx with a password is wrapped in the same container as an xls.
    if (new TextDecoder('utf-16le').decode(bytes).includes('EncryptedPackage'))
      throw new SheetError('unreadable', 'password');
    return (await import('./workbook')).readXls(bytes);
  }
  const text = decodeText(bytes);
  if (/^\s*<(\?xml|!doctype|!--|(html|table|meta|head|style|body|div|Workbook)\b)/i.test(text))
    return /<((\w+:)?Workbook|office:document)\s[^<>]*xmlns/.test(text.slice(0, 4000))
      ? (await import('./workbook')).readXml(text)
      : (await import('./html')).readHtml(text);
  return [{ name: '', isHidden: false, rows: readDelimited(text) }];
}

/**
 * The sheets of a file that hold anything. Row `i` is the row that a spreadsheet numbers `i + 1`, so empty rows stay.
 * A row ends at its last filled cell.
 */
export async function readSheets(bytes: Uint8Array): Promise<[Sheet, ...Sheet[]]> {
  if (bytes.length > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const sheets = await sheetsOf(bytes).catch((error: unknown) => {
    if (error instanceof SheetError) throw error;
    throw new SheetError('unreadable', /password|encrypt/i.test(String(error)) ? 'password' : 'damaged');
  });
  for (const { rows } of sheets) {
    rows.length = rows.findLastIndex((row) => row.length > 0) + 1;
    if (rows.filter((row) => row.length > 0).length > MAX_SHEET_ROWS)
      throw new SheetError('tooManyRows', MAX_SHEET_ROWS);
  }
  const [first, ...others] = sheets.filter(({ rows }) => rows.length > 0);
  if (!first) throw new SheetError('empty');
  return [first, ...others];
}

function isTable({ rows }: Sheet): boolean {
  return rows.filter((row) => row.filter(Boolean).length > 2).length > 1;
}

function filledCells({ rows }: Sheet): number {
  return rows.reduce((count, row) => count + row.filter(Boolean).length, 0);
}

/** The first visible sheet that is a table, or else the fullest: a cover sheet often comes first. */
export function mainSheet(sheets: readonly [Sheet, ...Sheet[]]): Sheet {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  return visible.find(isTable) ?? visible.toSorted((a, b) => filledCells(b) - filledCells(a))[0] ?? sheets[0];
}

export interface OneSheet {
  rows: string[][];
  /** The names of the sheets that hold something and were not read. */
  otherSheets: string[];
}

export async function readMainSheet(bytes: Uint8Array): Promise<OneSheet> {
  const sheets = await readSheets(bytes);
  const main = mainSheet(sheets);
  return { rows: main.rows, otherSheets: sheets.filter((sheet) => sheet !== main).map(({ name }) => name) };
}
