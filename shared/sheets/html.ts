import { Parser } from 'htmlparser2';
import { type Sheet, cleanRow } from './cells';
import { MAX_SHEET_CELLS, SheetError } from './sheetError';

/** Browsers cap a span at the same figure. */
const MAX_SPAN = 1000;

interface Table {
  rows: string[][];
  /** For each column, the last row that a merged cell above covers. */
  coveredTo: number[];
  /** The column of the cell that is open. */
  column: number | null;
}

function spanOf(text: string | undefined): number {
  return Math.min(MAX_SPAN, Math.max(1, Number.parseInt(text ?? '', 10) || 1));
}

/** Each table of a page is a sheet, named by its number. Websites often export such a page under the name .xls. */
export function readHtml(text: string): Sheet[] {
  const tables: Table[] = [];
  const open: Table[] = [];
  let cellCount = 0;
  const write = (more: string): void => {
    const { rows, column = null } = open.at(-1) ?? {};
    const row = rows?.at(-1);
    if (row && column !== null) row[column] += more;
  };
  const startCell = (table: Table, { colspan, rowspan }: Record<string, string>): void => {
    const row = table.rows.at(-1) ?? [];
    const before = row.length;
    while ((table.coveredTo[row.length] ?? 0) >= table.rows.length) row.push('');
    table.column = row.length;
    for (let left = spanOf(colspan); left > 0; left -= 1)
      table.coveredTo[row.push('') - 1] = table.rows.length + spanOf(rowspan) - 1;
    cellCount += row.length - before;
    if (cellCount > MAX_SHEET_CELLS) throw new SheetError('tooLarge', 'cells');
  };
  const parser = new Parser({
    onopentag(name, attributes) {
      const table = open.at(-1);
      if (name === 'table') open.push({ rows: [], coveredTo: [], column: null });
      else if (name === 'br' || name === 'p') write('\n');
      else if (name === 'tr') table?.rows.push([]);
      else if (table && (name === 'td' || name === 'th')) startCell(table, attributes);
    },
    ontext: (more) => write(more.replace(/[ \t\r\n]+/g, (gap) => (/[\t\r\n]/.test(gap) ? ' ' : gap))),
    onclosetag(name) {
      const table = open.at(-1);
      if (name === 'table') tables.push(...open.splice(-1));
      else if (table && (name === 'td' || name === 'th')) table.column = null;
    },
  });
  parser.write(text);
  if (open.length > 0) throw new SheetError('unreadable', 'damaged');
  if (tables.length === 0) throw new SheetError('unreadable', 'notASheet');
  return tables.map(({ rows }, at) => ({ name: String(at + 1), isHidden: false, rows: rows.map(cleanRow) }));
}
