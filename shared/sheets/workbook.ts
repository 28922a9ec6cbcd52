import { type CellObject, type ParsingOptions, type WorkBook, read } from '@e965/xlsx';
import { checkRepeats, checkedArchive } from './archive';
import { type Sheet, cleanRow } from './cells';
import { numberText } from './numberFormats';
import { MAX_ROW_NUMBER, MAX_SHEET_CELLS, MAX_SHEET_ROWS, SheetError } from './sheetError';

const OPTIONS: ParsingOptions = {
  dense: true,
  UTC: true,
  cellNF: true,
  cellHTML: false,
  cellText: false,
};
const ERROR_NAMES: Record<number, string> = { 7: '#DIV/0!', 15: '#VALUE!', 23: '#REF!', 29: '#NAME?' };

function cellText({ t: type, v: value, z: format, f: formula }: CellObject, from1904: boolean): string {
  if (type === 'e') return ERROR_NAMES[Number(value)] ?? '#N/A';
  // A formula that was never calculated must not pass for an empty cell.
  if (type === 'z' || value === undefined) return formula ? `=${formula}` : '';
  if (value instanceof Date)
    return value.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
  if (typeof value === 'number') return numberText(value, String(format ?? ''), from1904);
  return typeof value === 'boolean' ? String(value).toUpperCase() : value.replace(/\r\n?/g, '\n');
}

function sheetsOf({ SheetNames, Sheets, Workbook }: WorkBook): Sheet[] {
  const from1904 = Boolean(Workbook?.WBProps?.date1904);
  let cellCount = 0;
  return SheetNames.map((name, index) => {
    // The library leaves out a sheet that it cannot parse.
    if (!Sheets[name]) throw new SheetError('unreadable', 'damaged');
    const data: ((CellObject | undefined)[] | undefined)[] = Sheets[name]['!data'] ?? [];
    if (data.length > MAX_ROW_NUMBER) throw new SheetError('tooManyRows', MAX_SHEET_ROWS);
    const rows = Array.from(data, (cells = []) => {
      cellCount += cells.length;
      if (cellCount > MAX_SHEET_CELLS) throw new SheetError('tooLarge', 'cells');
      return cleanRow(Array.from(cells, (cell) => (cell ? cellText(cell, from1904) : '')));
    });
    return { name, isHidden: Boolean(Workbook?.Sheets?.[index]?.Hidden), rows };
  });
}

/** An xlsx, xlsb or ods file. */
export function readArchive(zip: Uint8Array): Sheet[] {
  const { bytes, isOpenDocument } = checkedArchive(zip);
  // Without stubs an uncalculated formula is lost. With them, each of OpenDocument's million empty rows is filled in.
  return sheetsOf(read(bytes, { ...OPTIONS, type: 'array', sheetStubs: !isOpenDocument }));
}

export function readXls(bytes: Uint8Array): Sheet[] {
  return sheetsOf(read(bytes, { ...OPTIONS, type: 'array' }));
}

/** Excel 2003 XML, or OpenDocument in one XML file. */
export function readXml(text: string): Sheet[] {
  checkRepeats(text);
  return sheetsOf(read(text.trimStart(), { ...OPTIONS, type: 'string' }));
}
