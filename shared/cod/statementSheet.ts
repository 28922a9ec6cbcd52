import { sumBy } from '../money/money';
import { Refusal } from '../refusal';
import { compact } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { MAX_STATEMENT_ROWS, type StatementRow, netOf } from './statement';
import { readAmount } from './statementAmount';
import { type AllColumns, type DetailColumns, type StatementColumns, withDetails } from './statementColumns';
import { type Cells, amountColumns, cellAt, listed, rowReader } from './statementFigures';
import { isLabelledTotal, looksLikeCode } from './statementFooters';
import { type Line, totalThatDiffers } from './statementTotals';

export interface StatementProblem {
  row: number;
  code: 'noReference' | 'badAmount' | 'doesNotAddUp' | 'notPaidYet';
  value: string;
}

export interface StatementReading {
  /** The rows whose figures add up. */
  rows: StatementRow[];
  /** The rows and the total that do not add up. They are imported as questions for staff. */
  doubtful: StatementRow[];
  problems: StatementProblem[];
}

/** Whether the file has to be corrected before any of it is imported. */
export function stopsImport({ code }: StatementProblem): boolean {
  return code === 'noReference' || code === 'badAmount';
}

export function requireStatementSize(rows: SheetRows): void {
  if (rows.filter((row) => row.length > 0).length > MAX_STATEMENT_ROWS)
    throw new Refusal('badStatement', { context: 'rows', limit: MAX_STATEMENT_ROWS });
}

/** Excel saves a long number as 8.41E+11, and the lost digits could match the wrong parcel. */
function referenceAt(cells: Cells, column: number | null): string {
  const cell = cellAt(cells, column);
  return /^(\d([.,]\d+)?E\+\d+|-|#N\/A|#\w+!)$/i.test(cell) ? '' : cell;
}

/** An unquoted 430,000 in a file of commas becomes two cells, and would be read as 430. */
function hasSplitAmount(cells: Cells, header: Cells, columns: AllColumns): boolean {
  const isSplit = (at: number): boolean =>
    /^[-(]?\d{1,3},\d{3}(?![\d,])/.test(cells.slice(at, at + 2).join(','));
  return header.length > 0 && cells.length > header.length && amountColumns(columns).some(isSplit);
}

/** Separates the totals from the rows, and drops empty rows, repeated page headings and the notes below the table. */
function bodyOf(rows: SheetRows, columns: AllColumns, currency: string): { lines: Line[]; totals: Line[] } {
  const referencesOf = (cells: Cells): string[] => [
    cellAt(cells, columns.tracking),
    cellAt(cells, columns.order),
  ];
  const keyOf = (cells: Cells): string => compact(cells.join(''));
  const heading = new Set(rows.slice(0, columns.headerRow + 1).map(keyOf));
  // A row that numbers the columns, as in "(1) | (2) | (3)", belongs to the heading.
  const isNumbering = (cells: Cells): boolean => cells.every((cell) => /^(\(\d[\d.]*\).*)?$/.test(cell));
  const filled = rows
    .map((cells, index) => ({ row: index + 1, cells }))
    .slice(columns.headerRow + 1)
    .filter(({ cells }) => keyOf(cells) !== '' && !heading.has(keyOf(cells)))
    .filter(({ cells }, index) => index > 0 || !isNumbering(cells));
  const totals = new Set(filled.filter(({ cells }) => isLabelledTotal(cells, referencesOf(cells))));
  const body = filled.filter((line) => !totals.has(line));
  const holdsMoney = (cell: string): boolean =>
    readAmount(cell, currency) !== null || /^[^\p{L}]*\d/u.test(cell);
  const last = body.findLastIndex(
    ({ cells }) =>
      referencesOf(cells).some(looksLikeCode) ||
      amountColumns(columns).some((column) => holdsMoney(cellAt(cells, column))),
  );
  // If no row has a code or an amount, the columns are wrong. Keep every row, so that each reports a problem.
  return { lines: last < 0 ? body : body.slice(0, last + 1), totals: [...totals] };
}

export function readStatement(
  rows: SheetRows,
  chosen: StatementColumns & Partial<DetailColumns>,
  currency: string,
): StatementReading {
  const columns = withDetails(rows, chosen);
  const statement: StatementReading = { rows: [], doubtful: [], problems: [] };
  const header = rows[columns.headerRow] ?? [];
  const { lines, totals } = bodyOf(rows, columns, currency);
  const read = rowReader(
    header,
    lines.map(({ cells }) => cells),
    columns,
    currency,
  );
  const counted: Line[] = [];
  const sofar = { collected: 0, fee: 0 };
  for (const line of lines) {
    const { row, cells } = line;
    const problem = (code: StatementProblem['code'], value: string): void =>
      void statement.problems.push({ row, code, value });
    const reading = read(cells);
    const figures = 'figures' in reading ? reading.figures : null;
    // A charge for the whole statement has a description in place of a tracking or order number.
    const [tracking = '', order = ''] = [columns.tracking, columns.order]
      .map((column) => referenceAt(cells, column))
      .map((cell) => (figures?.collected === 0 && /\s/.test(cell) && !looksLikeCode(cell) ? '' : cell));
    const hasWords = cells.some((cell) => /\p{L}{3}/u.test(cell) && readAmount(cell, currency) === null);
    const isCharge = figures?.collected === 0 && netOf(figures) !== 0 && hasWords;
    if (tracking === '' && order === '' && !isCharge) {
      const isBareTotal =
        statement.rows.length > 1 &&
        figures?.collected === sofar.collected &&
        figures.fee === sofar.fee &&
        cells.every((cell) => cell === '' || readAmount(cell, currency) !== null);
      if (!isBareTotal) problem('noReference', listed(cells));
      continue;
    }
    counted.push(line);
    if (hasSplitAmount(cells, header, columns)) problem('badAmount', listed(cells));
    else if ('unreadable' in reading) problem('badAmount', reading.unreadable);
    else if ('notPaidYet' in reading) problem('notPaidYet', reading.notPaidYet);
    else {
      const isDoubtful = reading.figures.statedNet !== undefined;
      (isDoubtful ? statement.doubtful : statement.rows).push({ row, tracking, order, ...reading.figures });
      if (isDoubtful) problem('doesNotAddUp', listed(amountColumns(columns).map((at) => cellAt(cells, at))));
      sofar.collected += reading.figures.collected;
      sofar.fee += reading.figures.fee;
    }
  }
  if (statement.problems.some(stopsImport)) return statement;
  const paidOut = sumBy([...statement.rows, ...statement.doubtful], (row) => row.statedNet ?? netOf(row));
  const total = totalThatDiffers(rows, { lines: counted, totals }, columns, { paidOut, currency });
  if (total) {
    statement.doubtful.push(total);
    statement.problems.push({
      row: total.row,
      code: 'doesNotAddUp',
      value: listed(rows[total.row - 1] ?? []),
    });
  }
  return statement;
}
