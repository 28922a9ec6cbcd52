import { unzipSync } from 'fflate';
import { cleanRow } from './cells';
import { decodeText } from './decodeText';
import { formatsOf, numberText, type NumberFormat } from './numberFormats';
import { MAX_SHEET_BYTES, MAX_SHEET_CELLS, MAX_SHEET_ROWS, SheetError } from './sheetError';
import { attribute, batchesOf, elements, parseXml, textAt } from './xml';

const MAX_COLUMNS = 16_384;

interface Lookups {
  strings: string[];
  formats: NumberFormat[];
  from1904: boolean;
}

function partName(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

/** The declared size can be trusted as a bound, since no part is inflated beyond it. */
export function checkUnpackedSize(zip: Uint8Array): void {
  let total = 0;
  unzipSync(zip, {
    filter: ({ originalSize, size }) => {
      total += Math.max(originalSize, size);
      if (total > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
      return false;
    },
  });
}

/** Synchronous, because the other unzip starts workers from blob: URLs, which the CSP forbids. */
function part(zip: Uint8Array, path: string | undefined): string {
  const [bytes] = Object.values(unzipSync(zip, { filter: ({ name }) => partName(name) === path }));
  return bytes ? decodeText(bytes) : '';
}

function linksOf(zip: Uint8Array, owner: string): { id: string; type: string; path: string }[] {
  const folder = owner.slice(0, owner.lastIndexOf('/') + 1);
  const links = parseXml(part(zip, `${folder}_rels/${owner.slice(folder.length)}.rels`));
  return elements(links, 'Relationships', 'Relationship').map((link) => {
    const target = attribute(link, 'Target').replace(/^\.\//, '');
    return {
      id: attribute(link, 'Id'),
      type: attribute(link, 'Type').split('/').at(-1) ?? '',
      path: partName(target.startsWith('/') ? target : folder + target),
    };
  });
}

function richText(node: unknown): string {
  return textAt(node, 't') + textAt(node, 'r', 't');
}

async function sharedStrings(xml: string): Promise<string[]> {
  const strings: string[] = [];
  if (xml === '') return strings;
  for await (const batch of batchesOf(xml, 'sst', 'si')) {
    for (const item of batch) strings.push(richText(item));
  }
  return strings;
}

function cellText(cell: unknown, { strings, formats, from1904 }: Lookups): string {
  const type = attribute(cell, 't');
  const value = textAt(cell, 'v').trim();
  if (type === 'inlineStr') return richText(elements(cell, 'is')[0]) || value;
  if (value === '') {
    // A formula that was never calculated must not pass for an empty cell.
    const uncalculated = type !== 'str' && elements(cell, 'f').length > 0;
    return uncalculated ? `=${textAt(cell, 'f')}` : '';
  }
  switch (type) {
    case 's': {
      const text = strings[Number(value)];
      if (text === undefined) throw new SheetError('unreadable', 'damaged');
      return text;
    }
    case 'b':
      return value === '1' || value === 'true' ? 'TRUE' : 'FALSE';
    case 'd':
      return /^\d{4}-\d\d-\d\d/.exec(value)?.[0] ?? value;
    case 'str':
    case 'e':
      return value;
    default:
      return numberText(value, formats[Number(attribute(cell, 's'))], from1904);
  }
}

function cellsOf(row: unknown, lookups: Lookups): string[] {
  const cells: string[] = [];
  let column = 0;
  for (const cell of elements(row, 'c')) {
    const letters = /^[A-Z]+/.exec(attribute(cell, 'r').toUpperCase())?.[0].split('');
    column = letters?.reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0) ?? column + 1;
    if (column > MAX_COLUMNS) throw new SheetError('unreadable', 'damaged');
    const text = cellText(cell, lookups);
    if (text === '') continue;
    while (cells.length < column) cells.push('');
    cells[column - 1] = text;
  }
  return cleanRow(cells);
}

async function rowsOf(xml: string, lookups: Lookups): Promise<string[][]> {
  const rows: string[][] = [];
  let number = 0;
  let cellCount = 0;
  for await (const batch of batchesOf(xml, 'sheetData', 'row')) {
    for (const row of batch) {
      number = Number(attribute(row, 'r')) || number + 1;
      const cells = cellsOf(row, lookups);
      // Formatting alone can reach the last row of a sheet, and does not count against the limit.
      if (cells.length === 0) continue;
      if (number > MAX_SHEET_ROWS) throw new SheetError('tooManyRows', MAX_SHEET_ROWS);
      cellCount += cells.length;
      if (cellCount > MAX_SHEET_CELLS) throw new SheetError('tooLarge', 'cells');
      while (rows.length < number) rows.push([]);
      if (rows[number - 1]?.length !== 0) throw new SheetError('unreadable', 'damaged');
      rows[number - 1] = cells;
    }
  }
  return rows;
}

function isTable(rows: string[][]): boolean {
  return rows.filter((row) => row.filter(Boolean).length > 2).length > 1;
}

function filledCells(rows: string[][]): number {
  return rows.reduce((count, row) => count + row.filter(Boolean).length, 0);
}

/** Reads the first visible worksheet that is a table, or else the fullest: a cover sheet often comes first. */
export async function readWorkbook(zip: Uint8Array): Promise<string[][]> {
  checkUnpackedSize(zip);
  const path = linksOf(zip, '').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (path.endsWith('.bin')) throw new SheetError('oldExcel', 'xlsb');
  const [workbook] = elements(parseXml(part(zip, path)), 'workbook');
  if (workbook === undefined) throw new SheetError('unreadable', 'notASheet');

  const links = linksOf(zip, path);
  const linked = (wanted: string): string => part(zip, links.find(({ type }) => type === wanted)?.path);
  const lookups: Lookups = {
    strings: await sharedStrings(linked('sharedStrings')),
    formats: formatsOf(parseXml(linked('styles'))),
    from1904: ['1', 'true'].includes(attribute(elements(workbook, 'workbookPr')[0], 'date1904')),
  };
  let fullest: string[][] = [];
  for (const sheet of elements(workbook, 'sheets', 'sheet')) {
    const link = links.find(({ id }) => id === attribute(sheet, 'id'));
    if (/hidden/i.test(attribute(sheet, 'state')) || link?.type === 'chartsheet') continue;
    const rows = await rowsOf(part(zip, link?.path), lookups);
    if (isTable(rows)) return rows;
    if (filledCells(rows) > filledCells(fullest)) fullest = rows;
  }
  return fullest;
}
